"""A row that sums up others is no job, and a job that equals a sum is one."""

import pytest

from minsum import read
from typed_in import from_text, warned, workbook

ABOVE = "job,duration,due\ncut,4,9\nsew,2,8\npack,5,20\n"
JOBS = ("cut", "sew", "pack")
SUMMARIES = {
    **{
        label: f"{ABOVE}{label},11,\n"
        for label in (
            "Total time:",
            "TOTAL (3 orders)",
            "合計",
            "Общий итог",
            "Yhteensä",
            "Press total",
            "All jobs",
            "ჯამი",
        )
    },
    "no label": f"{ABOVE},11,\n",
    "a label in another column": "no,job,p\n1,cut,4\n2,sew,2\n3,pack,5\nSum,,11\n",
    "an unknown label over two sums": "job,p,qty\ncut,4,10\nsew,2,30\npack,5,5\nJami,11,45\n",
    "at the top": "job,p,d\nTotal,11,\ncut,4,9\nsew,2,8\npack,5,20\n",
    "subtotals": "job,p\ncut,4\nsew,2\nSubtotal A,6\npack,5\nSubtotal B,5\nGrand total,11\n",
    "subtotals without labels": "job,p\ncut,4\nsew,2\n,6\npack,5\n,11\n",
    "groups under their sums": "job,p,d\nOne,6,\ncut,4,9\nsew,2,8\nTwo,8,\npack,5,9\nship,3,9\n",
    "statistics": f"{ABOVE}Total,11,\nAverage,3.67,\nMax,5,\n",
    "lengths": "job,p\ncut,1:30\nsew,0:45\npack,2 h\nTotal hours,4:15\n",
    "decimal commas": "job;p\ncut;1,5\nsew;2,25\npack;1\n;4,75\n",
    "per piece": "job,qty,time each\ncut,4,1\nsew,2,7\npack,5,3\n,11,\n",
    "an outline": "Name,Duration,Outline Level\nMake,5,1\ncut,4,2\nsew,2,2\npack,5,1\n",
    "a breakdown": "WBS,Name,Duration\n1,Make,5\n1.1,cut,4\n1.2,sew,2\n2,pack,5\n",
    "Slurm's steps": "JobID|JobName|Elapsed\n7|cut|00:04:00\n7.bat+|batch|00:04:00\n"
    "7.0|x|00:03:00\n8_1|sew|00:02:00\n8_1.extern|extern|00:02:00\n9|pack|00:05:00\n",
}


@pytest.mark.parametrize("case", SUMMARIES)
def test_a_row_that_sums_up_others_is_left_out_with_a_warning(case):
    """Scheduled as a job, it would double the work."""
    jobs = from_text(SUMMARIES[case])
    assert jobs.names == (*JOBS, "ship")[: 3 + ("ship" in SUMMARIES[case])]
    assert "left out" in warned(jobs)
    assert jobs.left_out[0].startswith("row ")


@pytest.mark.parametrize(
    ("text", "is_doubted"),
    [
        ("job,p,w\nJ1,1,1\nJ2,2,1\nJ3,4,1\nJ4,7,3\n", False),
        ("p\n1\n2\n3\n", False),
        ("job,p\n1,5\n1.1,2\n1.2,3\n", False),
        (f"{ABOVE}Total rebuild,3,30\n", False),
        (f"{ABOVE}Max,9,\n", False),
        (f"{ABOVE}Max,5,12\n", False),
        ("job,p\ncut,4\nsew,2\npress,6\npack,1\n", False),
        ("job,p,w,d\ncut,4,1,9\nsew,2,1,9\npack,5,1,9\nship,11,3,30\n", True),
        (f"{ABOVE}ship,11,30\n", True),
        (f"{ABOVE}rework,11,\n", True),
        (f"{ABOVE}Total rebuild,11,30\n", True),
    ],
)
def test_a_job_that_happens_to_equal_a_sum_stays(text, is_doubted):
    """Where it could be a total in an unknown language, the user is told."""
    jobs = from_text(text)
    assert len(jobs) == text.count("\n") - 1
    assert ("is read as a job" in warned(jobs)) == is_doubted


def test_a_formula_shows_a_total_whatever_its_label(tmp_path):
    """It needs no stored result either. A sum along a row is a job's own duration."""
    rows = [
        ["job", "duration"],
        ["cut", 4],
        ["sew", 2],
        ["Jami", "=SUBTOTAL(9,B2:B3)"],
        ["pack", 5],
    ]
    assert read(workbook(tmp_path / "a.xlsx", Plan=rows)).names == JOBS
