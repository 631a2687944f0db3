"""Nothing that could change the answer is dropped quietly."""

import io
import re

import pytest
import xlsxwriter
from openpyxl.styles import Font

import minsum
from minsum import InputError, read
from minsum.io.schedules import read_schedule
from typed_in import column, from_text, warned, workbook

pytestmark = pytest.mark.usefixtures("flags")

ROWS = [["job", "duration", "due"], ["a", 4, 9], ["b", 2, None], ["c", 7, 20]]


@pytest.mark.parametrize(
    ("header", "cell", "advice"),
    [
        ("Promised", "2027-01-06", "--column due=Promised"),
        ("Need by", "6 Jan", '--column "due=Need by"'),
        ("Target (h)", "12", "due=Target"),
        ("Created", "1700000000", "--column release=Created"),
        ("Toimitus", "20270106", "--column ignore=Toimitus"),
        ("Drying", "2 h", "lengths of time"),
        ("Fertig", "17:00", "holds times"),
        ("", "12", "give it a header"),
    ],
)
def test_an_unused_column_of_times_is_warned_of(header, cell, advice):
    """It may be the due date, under a header in any language."""
    assert advice in warned(from_text(f"job,duration,{header}\na,1,{cell}\n"))


def test_a_warning_can_be_settled_and_else_is_an_error_if_strict():
    """A pipeline can insist on a table without doubts, and get one without editing it."""
    text = "job,duration,Printed,Checked,customer,qty\na,1,2027-01-06,08:00,Ana,4\n"
    with pytest.raises(InputError, match=r"with --strict, a warning is an error:\n.*'Printed'"):
        from_text(text, strict=True)
    jobs = from_text(text, strict=True, columns={"ignore": "Printed+Checked"})
    assert list(jobs.extra) == ["Printed", "Checked", "customer", "qty"]


@pytest.mark.parametrize(
    ("text", "names", "warning"),
    [
        ("job,p\na,1\n\nStock\nitem,count\nink,4\n", "a", "row 4 and 2 more are left out"),
        ("job,p\na,1\n\nAsk Ana before you start\n", "a", "row 4 is left out"),
        ("job,p\na,1\n\nWeek 2\njob,p\nb,4\n", "ab", "the header is repeated"),
        ("job,p\nx,1\n\njob,p,d\na,4,9\n", "a", "rows 1 to 2, above the header"),
        ("job,p,,colour,weight\na,1,,red,9\nb,2,,,\n", "ab", "'colour', 'weight', beyond an"),
        ("item,stock,,job,p\nink,4,,a,1\noil,2,,,\n", "a", "'item', 'stock', beyond an"),
        ("job,p,,order,due\na,1,,x,9\n", "a", "^$"),
        ("job,p,,job,p\na,1,,x,9\n,,,y,2\n", "a", "left out as another table"),
        ('{"jobs": [{"id": "a", "p": 1}], "holidays": [3]}', "a", "it holds 'holidays'"),
        ("job,p,,due,w\na,1,,4,9\n\nb,2,,,\n", "ab", "^[^\n]*weight is empty[^\n]*$"),
    ],
)
def test_a_second_table_is_told_from_the_first(text, names, warning):
    """Its rows are no jobs, and its columns no fields, but the user hears of it."""
    jobs = from_text(text)
    assert "".join(jobs.names) == names
    assert re.search(warning, warned(jobs))


def hide_row(sheet):
    sheet.row_dimensions[3].hidden = True


def strike_row(sheet):
    sheet["A4"].font = Font(strike=True)


def hide_column(sheet):
    sheet.column_dimensions["C"].hidden = True


@pytest.mark.parametrize(
    ("change", "dues", "warning"),
    [
        (hide_row, [9, None, 20], "row 3 is hidden or filtered out, yet read"),
        (strike_row, [9, None, 20], "row 4 is struck out"),
        (lambda sheet: sheet.merge_cells("A3:C3"), [9, 20], "merged across the table is a title"),
        (hide_column, [9, None, 20], "column 'due' is hidden"),
        (lambda sheet: sheet.merge_cells("C2:C3"), [9, 9, 20], "row 3, column 'due': a merged"),
        (lambda sheet: sheet.merge_cells("B3:C3"), [9, None, 20], "merged into the cell before"),
    ],
)
def test_what_a_sheet_hides_or_merges_is_warned_of(tmp_path, change, dues, warning):
    """The user sees another table than the one that is stored."""
    jobs = read(workbook(tmp_path / "a.xlsx", change, Plan=ROWS))
    assert column(jobs, "due_date") == dues
    assert warning in warned(jobs)


def test_a_duration_that_is_merged_over_jobs_is_refused(tmp_path):
    """It may be the time of each or of both."""
    path = workbook(tmp_path / "a.xlsx", lambda sheet: sheet.merge_cells("B2:B3"), Plan=ROWS)
    with pytest.raises(InputError, match="row 2 and 1 more share a merged cell"):
        read(path)


def test_other_sheets_are_named(tmp_path):
    """A table on another sheet is a warning until the user names the sheet, and prose a note."""

    def hide(sheet):
        sheet.sheet_state = "hidden"
        sheet.parent.active = 1

    sheets = {"Old": ROWS, "Plan": ROWS[:2], "Rush": [["x", "y"], ["d", 1]], "Help": [["Ask"]]}
    path = workbook(tmp_path / "a.xlsx", hide, **sheets)
    jobs = read(path)
    assert re.findall(r"sheet '(\w+)' holds a table", warned(jobs)) == ["Old", "Rush"]
    assert "sheet 'Plan': the sheet 'Help' is left out" in jobs.notes[-1]
    assert not read(path, sheet="Plan").warnings
    assert len(read(path, sheet="old")) == 3


def test_formulas_that_were_never_calculated(tmp_path):
    """A library stores 0 for each, which is no due date. Results that it was given are read."""

    def saved(result):
        with xlsxwriter.Workbook(path := tmp_path / "a.xlsx") as book:
            sheet = book.add_worksheet()
            sheet.write_row(0, 0, ["p", "d"])
            sheet.write(1, 0, 3)
            sheet.write_formula(1, 1, "=A2*2", value=result)
        return path

    with pytest.raises(
        InputError, match=r"row 2, column 'd': '=A2\*2' is a formula that was never"
    ):
        read(saved(0))
    assert column(read(saved(0), columns={"due": "p*2"}), "due_date") == [6]
    assert column(read(saved(6)), "due_date") == [6]


JOBS = "job,r,p\na,2027-01-04 08:00,2 h\nb,2027-01-04 08:00,1 h\n"


@pytest.mark.parametrize(
    "headers", ["actual_start_date,actual_end_date", "Beginn,Ende", "Inicio,Fin"]
)
def test_a_schedule_s_times_are_read_under_their_usual_headers(headers):
    """Read as a bare order, an overlap would pass as feasible."""
    rows = "a,2027-01-04 08:00,2027-01-04 10:00\nb,2027-01-04 09:00,2027-01-04 10:00\n"
    findings = minsum.audit(from_text(JOBS), io.StringIO(f"job,{headers}\n{rows}"), check_only=True)
    assert [violation.kind for violation in findings.violations] == ["overlap"]


@pytest.mark.parametrize(
    "cells", [("2027-01-04 09:00", "2027-01-04 08:00"), ("2", "1"), ("1:00", "0:00")]
)
def test_a_schedule_with_unused_times_or_positions_is_no_bare_order(cells):
    """Only the user can say that the column means nothing."""
    jobs, text = from_text(JOBS), "job,Alku\na,{}\nb,{}\n".format(*cells)
    with pytest.raises(InputError, match=r"column 'Alku' holds .* --schedule-column start=$"):
        read_schedule(io.StringIO(text), jobs)
    assert read_schedule(io.StringIO(text), jobs, columns={"start": ""}).names == ["a", "b"]


@pytest.mark.parametrize(
    ("text", "names"),
    [
        ("job,Processing order\na,2\nb,1\n", ["b", "a"]),
        (",job,customer,qty\n0,b,Ana,7\n1,a,Bo,3\n", ["b", "a"]),
        (JOBS, ["a", "b"]),
    ],
)
def test_an_order_may_have_positions_or_describe_its_jobs(text, names):
    """The jobs' own table, sorted by hand, is still an order."""
    assert read_schedule(io.StringIO(text), from_text(JOBS)).names == names


def test_a_schedule_with_planned_and_actual_starts_says_which_it_read():
    """The other column may be the one that was meant."""
    text = "job,Planned start,Actual start\na,0,0\n"
    plan = read_schedule(io.StringIO(text), from_text("job,p\na,1\n"))
    assert '--schedule-column "start=Actual start"' in plan.warnings[0]


@pytest.mark.parametrize(
    "text", ["job,start,Loppu\na,0,5\n", "job,pos,Alku\na,1,5\n", "job,day\na,Mon\n"]
)
def test_a_schedule_s_other_columns_that_may_time_it_are_warned_of(text):
    """An end that is passed over would hide a run of the wrong length."""
    assert "is ignored" in read_schedule(io.StringIO(text), from_text("job,p\na,1\n")).warnings[0]
