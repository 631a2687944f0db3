"""The summaries, the page and the notebook view."""

import html
import re
from dataclasses import replace
from fractions import Fraction

import pytest

import minsum
from browser import BROWSER, in_browser
from installed import EXAMPLES
from minsum import Instance, Job
from minsum.report.page import as_page
from minsum.report.summaries import summarise

HOSTILE = "</script><script>document.title='run'</script><img src=x>"

# Plays a user: zooms, searches, clicks a violation and points at a bar, then notes what it saw.
VISIT = """
const seen = {}, canvas = document.querySelector("#gantt canvas");
const span = () => canvas.dataset.view.split(" ").reduce((from, to) => to - from);
const pixels = (c) => c.getContext("2d").getImageData(0, 30, c.width, c.height - 30).data;
const inked = (c) => pixels(c).some((value, at) => at % 4 == 2 && value == 0xd4);
seen.inked = [...document.querySelectorAll("canvas")].map(inked);
seen.rows = [+canvas.dataset.rows];
const whole = span();
document.querySelector("#gantt [data-zoom]").click();
seen.zoomed = span() / whole;
const search = document.querySelector("input");
search.value = "script";
search.dispatchEvent(new Event("input"));
seen.rows.push(+canvas.dataset.rows);
const box = canvas.getBoundingClientRect();
seen.tips = [];
for (let y = 0; y < box.height; y += 5) {
  canvas.dispatchEvent(new PointerEvent("pointermove", {clientX: box.x + 400, clientY: box.y + y}));
  seen.tips.push(document.getElementById("tip").textContent.split("\\n")[0]);
}
document.querySelector(".violations tr")?.click();
seen.view = canvas.dataset.view.split(" ").map(Number);
seen.title = document.title;
report(seen);
"""


@pytest.mark.skipif(BROWSER is None, reason="needs Chromium or Chrome")
def test_ten_thousand_jobs_can_be_explored_in_a_browser(tmp_path):
    """Zoom, search and the list of violations each lead to a few readable rows."""
    names = [HOSTILE if index == 2000 else f"j{index}" for index in range(10_000)]
    jobs = Instance(Job(name=name, duration=2) for name in names)
    starts = {name: 2 * index for index, name in enumerate(names)} | {"j7000": 13_999}
    seen = in_browser(as_page(minsum.audit(jobs, starts)), VISIT, tmp_path)
    assert seen["inked"] == [True]
    assert seen["zoomed"] == pytest.approx(0.5)
    assert (seen["rows"][0], seen["rows"][1] < 20) == (10_000, True)
    assert HOSTILE in seen["tips"]
    assert 13_950 < seen["view"][0] < 13_999 < seen["view"][1] < 14_050
    assert seen["title"] == "minsum: Audit of a schedule for 10000 jobs"


@pytest.mark.skipif(BROWSER is None, reason="needs Chromium or Chrome")
def test_the_paper_s_stages_are_drawn_in_a_browser(tmp_path):
    """With dates on the axis, both charts are painted and no script fails."""
    jobs = minsum.read(EXAMPLES / "jobs.csv", start="2024-03-01 08:00", unit="h")
    assert in_browser(as_page(minsum.augment(jobs)), VISIT, tmp_path)["inked"] == [True, True]


@pytest.mark.parametrize("example", ["jobs.csv", "due-dates.csv", "pages.csv"])
def test_a_page_has_its_parts_and_needs_nothing_else(example):
    """The verdict, the bound and the matching speed are there, and no address is."""
    solution = minsum.solve(EXAMPLES / example, work_limit=1)
    page = as_page(replace(solution, lower_bound=solution.cost - 1, matching_speed=Fraction(5, 4)))
    for part in (
        "above the best possible",
        f"lower bound {solution.cost - 1}",
        "matching speed 1.25",
    ):
        assert part in page
    assert not re.search(r"https?:|src=|href=|url\(|@import", page)


def test_names_stay_text_on_the_page_and_in_a_notebook():
    """A name is never markup, whether it is in a table, a message or the chart's data."""
    jobs = Instance([Job(name=HOSTILE, duration=1, due_date=0), Job(name="b", duration=1)])
    for result in (minsum.audit(jobs, {HOSTILE: 0, "b": 0}), minsum.augment(jobs)):
        for shown in (as_page(result), result._repr_html_()):
            assert "<img" not in shown
            assert html.escape(HOSTILE) in shown
        assert "<svg" in result._repr_html_()
        assert "<script" not in result._repr_html_()


@pytest.mark.parametrize(
    ("cost", "bound", "words"),
    [
        (10_301, 10_000, "at most 3.1% above"),
        (10**9 + 1, 10**9, "at most 0.0000001% above"),
        (5, 0, "not proved to be near the best"),
        (7, 7, "optimal"),
    ],
)
def test_a_verdict_never_claims_more_than_the_bound_gives(cost, bound, words):
    """A percentage after "at most" is rounded up, and only equality is called optimal."""
    findings = minsum.audit([Job(duration=1)], ["1"], check_only=True)
    assert (
        words in summarise(replace(findings, cost=cost, lower_bound=bound, best_cost=cost)).verdict
    )
