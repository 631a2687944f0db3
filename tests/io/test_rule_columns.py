"""The columns that state a workshop's rules."""

import io

import pytest

import minsum
from minsum import InputError, Job
from minsum.io.options import ReadOptions
from minsum.io.reading import read_with
from typed_in import column, from_text, warned

TABLE = """Job,Duration (min),Release,Product family,Changeover (h),Must follow,Due,Deadline,Must start on,Unbroken
a,30,2027-01-04 08:00,red,0.5,,2027-01-04 09:00,2027-01-04 12:00,,yes
b,20,2027-01-04 08:00,,,a,,-,2027-01-04 10:00,
c,10,2027-01-04 08:00,red,-,"a, b",,,,No
"""  # noqa: E501


def test_the_rules_are_read_under_their_common_headers():
    """Each has the table's unit and clock, and beside a due date a deadline is hard."""
    assert from_text(TABLE, strict=True).jobs == (
        Job(
            name="a",
            duration=30,
            family="red",
            setup=30,
            due_date=60,
            latest_end=240,
            unbroken=True,
        ),
        Job(name="b", duration=20, after=["a"], fixed_start=120),
        Job(name="c", duration=10, family="red", after=["a", "b"]),
    )


def test_a_deadline_alone_stays_a_due_date():
    """That is how it was released."""
    assert from_text("p,deadline\n1,5\n").jobs == (Job(name="1", duration=1, due_date=5),)
    assert from_text("p,d,deadline\n1,4,5\n", columns={"due": ""}).rules is None


@pytest.mark.parametrize(
    ("text", "after"),
    [
        ('job,p,after\n"x, y",1,\nz,1,\nw,1,"x, y; z"\n', ("x, y", "z")),
        ('ID,Task Name,p,Predecessors\n1,x,1,\n2,z,1,\n3,w,1,"1FS,2"\n', ("x", "z")),
        ("job,p,pred\n1,1,\n2,1,0\n3,1,1;2.0\n", ("1", "2")),
        ("Task,p,Predecessors\nx,1,\nz,1,1\n", ("x",)),
        ('[{"id": 1, "p": 1}, {"id": 2, "p": 1, "depends_on": [1]}]', ("1",)),
    ],
)
def test_predecessors_are_names_or_a_plan_s_ids(text, after):
    """A name may hold the separator."""
    assert column(from_text(text), "after")[-1] == after


@pytest.mark.usefixtures("flags")
@pytest.mark.parametrize(
    ("header", "field", "cells", "cause"),
    [
        ("Predecessors", "after", ("", "z"), "'z' is not among the jobs"),
        ("Predecessors", "after", ("", "b"), "the predecessors form a cycle"),
        ("Predecessors", "after", ("", "1SS+2 days"), "'1SS.2 days' cannot be kept"),
        ("Setup", "setup", ("1", "long"), "'long' is not a finite number"),
        ("Setup", "setup", ("1", "-1"), "'-1' is negative"),
        ("Latest end", "latest_end", ("9", "soon"), "'soon' is not a finite number"),
        ("Unbroken", "unbroken", ("x", "maybe"), "'maybe' is neither yes nor no"),
    ],
)
def test_an_unreadable_rule_names_its_cell_and_can_be_ignored(header, field, cells, cause):
    """Without the rule, the table gives the jobs that it gave before rules were read."""
    text = "job,p,{}\na,1,{}\nb,2,{}\n".format(header, *cells)
    with pytest.raises(InputError, match=f"row 3, column '{header}': {cause}.* --column {field}=$"):
        from_text(text)
    plain = from_text("job,p\na,1\nb,2\n")
    assert from_text(text, columns={field: ""}, strict=True) == plain
    ignoring = read_with(io.StringIO(text), ReadOptions(ignore_rules=True))
    assert (ignoring, ignoring.ignored_rules) == (plain, (f"the column {header!r}",))


def test_augment_and_broadcast_ignore_the_rules_with_a_warning():
    """Neither can keep them."""
    for source in (io.StringIO(TABLE), from_text(TABLE)):
        jobs = minsum.augment(source, "flow").instance
        assert jobs.rules is None
        assert "ignored here" in warned(jobs)
    requests = from_text("page,size,setup\nx,1,5\n")
    assert requests.rules is None
    assert "'setup' states a rule" in warned(requests)


def test_an_error_in_python_names_the_keyword():
    """A flag is of no use there."""
    with pytest.raises(InputError, match=r"pass read\(\.\.\., columns=\{'after': ''\}\)$"):
        from_text("p,after\n1,z\n")
