"""The page as a planner uses it: on paper, on a phone, and with a workshop's rules."""

import json
import re
import shutil
import subprocess

import pytest

import minsum
from browser import BROWSER, in_browser, printed
from minsum.report.page import as_page
from minsum.report.terminal import as_text

HOURS = "Mon-Fri 08:00-12:00,12:30-16:30"

# Finds whatever sticks out of the page, or is too small to read once its chart has been scaled.
MEASURE = """
const edge = document.documentElement.clientWidth;
const parts = [...document.querySelectorAll("td, h1, canvas, text, .day")];
const shown = parts.filter((it) => it.getClientRects().length);
const box = (it) => it.getBoundingClientRect();
report({
  width: edge,
  outside: shown.filter((it) => box(it).right > edge || box(it).left < 0).map((it) => it.outerHTML),
  smallest: Math.min(...shown.filter((it) => it.matches("text")).map((it) => box(it).height), 99),
  late: shown.filter((it) => it.matches(".late-by")).length,
});
"""


def week(count=40, hours=HOURS, name="order-{:02}", **options):
    """Return the audit of an order in which all but the first few jobs are late."""
    rows = [
        {
            "name": name.format(index),
            "duration (min)": 100,
            "family": ["paper", "film"][index // 2 % 2],
            "setup (min)": 20,
            "release": "2027-03-01 08:00",
            "due": "2027-03-01",
        }
        for index in range(count)
    ]
    jobs = minsum.read(rows, hours=hours, **options)
    return minsum.audit(jobs, jobs.names, check_only=True)


def rows_of(page, day):
    """Return the kind, the left edge and the width of each bar in a day's row of the chart."""
    row = re.search(rf"<b>{day}</b><div>(.*?)</div>", page)[1]
    bars = re.findall(r'class="([a-z ]+)" style="left:([\d.]+)%;width:([\d.]+)%', row)
    return sorted((float(left), float(width), kind) for kind, left, width in bars)


def test_the_run_list_comes_first_and_names_the_late_jobs():
    """Then come the charts, and last the figures. No chart speaks of other speeds."""
    page = as_page(week(5))
    assert re.findall('<section id="(.*?)"', page) == ["runs", "days", "gantt", "figures"]
    assert "Late: order-04 (16 h 50 min)." in page
    last = re.findall(r'<tr class="late">(.*?)</tr>', page)
    assert [re.sub("(<.*?>)+", "|", row) for row in last] == [
        "|5|order-04|paper|20 min|16:10|Tue 2 Mar 09:20|16:30|16 h 50 min|pauses|"
    ]


def test_a_day_s_row_has_its_runs_setups_and_breaks():
    """The row is the eight hours from 08:00, and the second setup ends just before lunch."""
    bars = rows_of(as_page(week(4)), "Mon 1 Mar")
    minutes = [(round(4.8 * left), round(4.8 * width), kind) for left, width, kind in bars]
    assert minutes == [
        (0, 20, "setup"),
        (20, 100, "run"),
        (120, 100, "run"),
        (220, 20, "setup"),
        (240, 30, "break"),
        (270, 100, "run"),
        (370, 100, "run"),
    ]


def test_a_night_shift_is_one_row():
    """It stands under the day on which it begins."""
    page = as_page(week(4, hours="Mon-Fri 22:00-06:00"))
    assert re.findall(r'<div class="day"><b>(.*?)</b>', page) == ["Mon 1 Mar"]


def test_the_axis_follows_daylight_saving():
    """After the clocks go forward, its labels are an hour further on."""
    page = as_page(week(120, timezone="Europe/Paris"))
    axis = json.loads(re.search('id="data">(.*?)</script>', page)[1])["axis"]
    assert axis["changes"] == [[(26 * 24 + 18) * 60, 3600]]


def test_warnings_are_shown_and_no_flag_is():
    """The reader of a page or a notebook has no command line, and did not see standard error."""
    jobs = [{"name": "a", "duration": 5, "weight": None}, {"name": "b", "duration": 1, "weight": 1}]
    findings = minsum.audit(jobs, ["a", "b"], workers=1)
    for shown in (as_page(findings), findings._repr_html_()):
        assert "Warning: the jobs: the weight is empty" in shown
        assert "--out" not in shown
    assert "A better schedule" in as_page(findings)
    assert "--out writes the better" in as_text(findings)


def test_records_carry_the_setups():
    """Only the first job of a family's batch has one."""
    assert [record["setup"] for record in week(4).to_records()] == [20, 0, 20, 0]


@pytest.mark.skipif(not (BROWSER and shutil.which("pdftotext")), reason="needs Chromium, poppler")
def test_every_run_is_printed(tmp_path):
    """That holds for a list so long that it scrolls on a screen."""
    command = ["pdftotext", "-layout", printed(as_page(week(120)), tmp_path), "-"]
    text = subprocess.check_output(command, encoding="utf-8").partition("Day by day")[0]
    assert re.findall(r"^ *\d+ +(order-\d+)", text, re.MULTILINE) == [*week(120).instance.names]


@pytest.mark.skipif(BROWSER is None, reason="needs Chromium or Chrome")
@pytest.mark.parametrize("has_rules", [True, False])
def test_nothing_is_clipped_or_tiny_on_a_phone(tmp_path, has_rules):
    """At 390 pixels, with long names, each lateness and the speed chart's labels can be read."""
    findings = week(6, hours=HOURS, name="{}" + "_a_very_long_name" * 4)
    if not has_rules:
        findings = minsum.solve([{"duration": 10**7, "due": 1}] * 2, guarantee=False, workers=1)
    seen = in_browser(as_page(findings), MEASURE, tmp_path, width=390)
    assert (seen["outside"], seen["late"]) == ([], 2)
    assert seen["width"] <= 390
    assert seen["smallest"] >= 11
