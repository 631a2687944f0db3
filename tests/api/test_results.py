"""Results show real values, as records, frames, reprs, files and headlines."""

import contextlib
import datetime as dt
import io
import pickle
from dataclasses import replace
from fractions import Fraction
from pathlib import Path

import pytest

import minsum
from minsum import Job
from minsum.report.summaries import summarise

EXAMPLES = Path(__file__).parents[2] / "examples"
HALVES = [Job(name="a", duration=1.5, weight=2, due_date=1), Job(name="b", duration=2)]


def dated(zone=""):
    times = {"release": f"2025-03-03 08:00{zone}", "due": f"2025-03-03 08:30{zone}"}
    return minsum.solve([{"name": "a", "duration": "45 min", **times}], guarantee=False)


def test_records_have_real_values():
    """No column is scaled, and a job without a due date is never late."""
    half, end = Fraction(1, 2), Fraction(3, 2)
    first, second = minsum.solve(HALVES, guarantee=False).to_records()
    assert list(first) == ["name", "machine", "start", "end", "due", "late_by", "cost"]
    assert list(first.values()) == ["a", 0, 0, end, 1, half, 1]
    assert list(second.values()) == ["b", 0, end, end + 2, None, None, 0]


@pytest.mark.parametrize("objective", ["flow", "completion", "tardiness", "throughput", None])
def test_the_costs_of_the_runs_add_up(objective):
    """That holds at any speed, and for broadcasts, which pay for the requests that they serve."""
    jobs = EXAMPLES / ("due-dates.csv" if objective else "pages.csv")
    solution = minsum.solve(jobs, objective)
    for result in (solution, solution.guarantee, minsum.audit(jobs, solution, check_only=True)):
        assert sum(row["cost"] for row in result.to_records()) == result.cost


def test_an_infeasible_schedule_has_records_too():
    """A name that no job has gets no cost."""
    findings = minsum.audit(HALVES, [{"name": "x", "start": 0, "end": 1}])
    assert [row["cost"] for row in findings.to_records()] == [None]


@pytest.mark.parametrize("zone", ["", "+02:00"])
def test_dated_jobs_give_datetimes(zone):
    """Records and frames agree, and keep the zone."""
    solution, end = dated(zone), dt.datetime.fromisoformat(f"2025-03-03 08:45{zone}")
    for found in (solution.to_records()[0]["end"], solution.to_frame()["end"][0]):
        assert (found, found.utcoffset()) == (end, end.utcoffset())


def test_a_frame_can_be_computed_with():
    """Fractions and gaps would leave columns of objects."""
    frame = minsum.solve(HALVES, guarantee=False).to_frame()
    assert [kind.kind for kind in frame.dtypes][1:] == list("iffffi")
    assert frame["end"].tolist() == [1.5, 3.5]
    assert minsum.solve([], guarantee=False).to_frame().shape == (0, 7)


def test_reprs_show_real_values():
    """The columns count in halves here, which no repr may show."""
    solution = minsum.solve(HALVES, guarantee=False)
    assert solution.schedule.end == (3, 7)
    assert "start=Fraction(3, 2), end=Fraction(7, 2)" in repr(solution.schedule)
    assert "duration=Fraction(3, 2)" in repr(solution.instance)
    assert repr(solution.certificate) == "<Certificate for tardiness, stating lower bounds [1]>"


def test_a_schedule_is_written_as_its_result_is(tmp_path):
    """It keeps its dates, also after a trip to another process, and in a notebook."""
    solution, texts = dated(), []
    for table in (solution, solution.schedule, pickle.loads(pickle.dumps(solution.schedule))):
        with contextlib.redirect_stdout(io.StringIO()) as notebook:
            minsum.write(table, "-")
        texts.append(notebook.getvalue())
    assert texts == ["name,machine,start,end\na,0,2025-03-03 08:00:00,2025-03-03 08:45:00\n"] * 3


def test_a_result_is_written_as_a_page(tmp_path):
    """Jobs have no page, and the file is then left alone."""
    page = tmp_path / "page.html"
    minsum.write(dated(), page)
    with pytest.raises(minsum.InputError, match="cannot write"):
        minsum.write(dated().instance, page)
    assert "<h1>This schedule is optimal" in page.read_text()


def test_a_certificate_reads_back(tmp_path):
    """Reading checks only its form."""
    certificate = dated().certificate
    minsum.write(certificate, tmp_path / "proof.json.gz")
    assert minsum.read_certificate(tmp_path / "proof.json.gz") == certificate
    with pytest.raises(minsum.Rejected, match="not a minsum certificate"):
        minsum.read_certificate("{}")


@pytest.mark.parametrize("start", ["2025-03-03", dt.date(2025, 3, 3)])
def test_a_date_is_no_start_for_the_search(start):
    """`read` has an argument of the same name, and the message points to it."""
    with pytest.raises(minsum.InputError, match=r"use read\(\.\.\., start="):
        minsum.solve(HALVES, start=start)


def test_the_method_that_ran_gets_the_credit():
    """For weighted tardiness `solve` uses matching, whose figures are not the paper's."""
    solution = minsum.solve(EXAMPLES / "due-dates.csv")
    facts = {fact.label: fact.meaning for fact in summarise(solution).facts}
    assert "speed 12, rounding by matching costs" in facts["Guarantee"]
    assert "paper&#x27;s method" not in solution._repr_html_()


def test_headlines_say_nothing_empty():
    """A cost of 0 needs no bound, and a bound of 0 gives no distance."""
    on_time = minsum.solve([Job(duration=1, due_date=1)], guarantee=False)
    assert summarise(on_time).verdict == "This schedule is optimal: its weighted tardiness is 0."
    verdict = summarise(replace(on_time, cost=7)).verdict
    assert verdict.endswith("not proved to be near the best: it costs 7, and its lower bound is 0.")
