"""Details say what each run means, and whatever is written reads back the same."""

import io

import openpyxl
import pytest

import minsum
from minsum import InputError, Instance, Job

TABLE = """name,duration,due,weight,family,setup,Customer,Qty,Zip,Start,cost
a,1.5,2,2,red,1,=Acme,5,007,x,3.5
b,2,,1,blue,0.5,Bolt,7,010,y,
"""


@pytest.fixture(scope="module")
def findings():
    return minsum.audit(io.StringIO(TABLE), ["a", "b"], check_only=True)


def test_details_follow_the_schedules_own_columns(findings, tmp_path):
    """A code keeps its zeros, and a column of the table never passes for one of the schedule."""
    minsum.write(findings, path := tmp_path / "out.csv", details=True)
    assert path.read_text().splitlines() == [
        "name,machine,start,end,due,late by,cost,setup,family,"
        "Customer,Qty,Zip,job's Start,job's cost",
        "a,0,1,2.5,2,0.5,1,1,red,'=Acme,5,007,x,3.5",
        "b,0,3,5,,,0,0.5,blue,Bolt,7,010,y,",
    ]


@pytest.mark.parametrize("ending", ["csv", "json", "xlsx"])
def test_a_schedule_with_details_reads_back(findings, tmp_path, ending):
    """The further columns are ignored."""
    minsum.write(findings, path := tmp_path / f"out.{ending}", details=True)
    again = minsum.audit(findings.instance, path, check_only=True)
    assert (list(again.schedule), again.cost) == (list(findings.schedule), findings.cost)


def test_a_workbook_always_has_details(findings, tmp_path):
    """Its numbers are numbers, so that a planner can add them up."""
    minsum.write(findings, path := tmp_path / "out.xlsx")
    first = dict(zip(*list(openpyxl.load_workbook(path).active.values)[:2], strict=True))
    assert [first[key] for key in ("late by", "Qty", "Zip", "Customer")] == [0.5, 5, "007", "=Acme"]


def test_a_workbook_never_cuts_a_name(tmp_path):
    """The longest that a cell holds reads back, and a longer one leaves the old file."""
    jobs = Instance([Job(name="x" * 32_767, duration=1), Job(name="a_x0041_b", duration=1)])
    minsum.write(jobs, path := tmp_path / "jobs.xlsx")
    with pytest.raises(InputError, match="longer than the 32,767"):
        minsum.write(Instance([Job(name="x" * 32_768, duration=1)]), path)
    assert minsum.read(path) == jobs


@pytest.mark.parametrize("ending", ["csv", "json", "xlsx"])
def test_jobs_keep_their_rules(tmp_path, ending):
    """The rules of the whole workshop fit only the one-file form, and are never dropped."""
    jobs = [
        Job(name="a, b", duration=2, family="red", setup=0.5, latest_end=9, unbroken=True),
        Job(name="c", duration=1, fixed_start=0),
        Job(name="d", duration=1, after=["a, b", "c"]),
    ]
    minsum.write(Instance(jobs), path := tmp_path / f"jobs.{ending}")
    assert minsum.read(path) == Instance(jobs)
    whole = Instance(jobs, breaks=[(4, 5)])
    if ending == "json":
        minsum.write(whole, path)
        assert minsum.read(path) == whole
    else:
        with pytest.raises(InputError, match="no place for setups, breaks"):
            minsum.write(whole, path)


def test_an_overdue_table_keeps_its_own_time_0(tmp_path):
    """Inside, time 0 moves back to the earliest due date."""
    solution = minsum.solve([{"name": "a", "duration": 2, "due": -3}], guarantee=False)
    assert list(solution.to_records()[0].values()) == ["a", 0, 0, 2, -3, 5, 5]
    minsum.write(solution, path := tmp_path / "out.csv", details=True)
    assert path.read_text().splitlines()[1] == "a,0,0,2,-3,5,5"
    minsum.write(solution.instance, path)
    assert minsum.read(path) == solution.instance
