"""There is always a way through: options, other layouts and other formats."""

import datetime as dt
import io
import tempfile
import threading
import warnings
import zipfile

import pytest
import xlsxwriter
import xlwt

import minsum
from minsum import InputError, Job, read
from typed_in import column, from_text, warned, workbook

pytestmark = pytest.mark.usefixtures("flags")


@pytest.mark.parametrize(
    "text",
    ["5,9\n2,4\n7,8\n", "3\n5 9\n2 4\n7 8\n", "3\n5 2 7\n9 4 8\n", "5\t9\n2\t4\n7\t8\n"],
)
def test_a_table_without_a_header_is_refused_until_its_columns_are_named(text):
    """No first job is taken for a header, even where a cell matches the option."""
    for columns in (None, {"duration": "5"}):
        with pytest.raises(InputError, match=r"it has no header row.* --header duration,due$"):
            from_text(text, columns=columns)
    jobs = from_text(text, header=["duration", "due"])
    assert (jobs.duration, jobs.due, jobs.warnings) == ((5, 2, 7), (9, 4, 8), ())


def test_given_names_replace_a_header_and_must_fit():
    """A job called "work" is no header either."""
    assert from_text("Työ,Kesto\na,3\n", header="name,p").jobs == (Job(name="a", duration=3),)
    with pytest.raises(InputError, match=r"no header row.* --header name,duration$"):
        from_text("cut,3\nwork,2\n")
    with pytest.raises(InputError, match="--header names 3 columns, and it has 2"):
        from_text("a,3\n", header="name,p,d")


@pytest.mark.parametrize(
    "top",
    [
        "Job,Time (h),,Weight\n,Duration,Due,\n",
        "Job,Processing,Due,Weight\nname,time (h),time (h),\n",
        ",Hours,,\nJob,Duration,Due,Weight\n",
        "Week 7,,,\nJob,Duration (h),Due,Weight\n",
    ],
)
def test_a_header_may_take_two_rows(top):
    """The upper row's unit and the columns that it alone names are kept."""
    jobs = from_text(f"{top}a,2,5,3\n")
    assert (jobs.jobs, jobs.clock.unit) == ((Job(name="a", duration=2, due_date=5, weight=3),), "h")


@pytest.mark.parametrize(("cells", "minutes"), [([2, 15], 135), ([None, 40], 40), ([1.5, 90], 90)])
def test_hours_and_minutes_under_one_header(tmp_path, cells, minutes):
    """They add up, unless they are the same time twice."""
    rows = [["Job", "Duration"], [None, "h", "min"], ["a", *cells]]
    path = workbook(tmp_path / "a.xlsx", lambda sheet: sheet.merge_cells("B1:C1"), Plan=rows)
    assert column(read(path, unit="min")) == [minutes]


@pytest.mark.parametrize(
    ("text", "options", "due"),
    [
        ("r,p,Due date,Due time\n2027-01-04,1h,2027-01-05,5:30 pm\n", {}, 41.5),
        ("r,p,Due,\n,,date,time\n2027-01-04,1h,2027-01-05,17:30\n", {}, 41.5),
        ("r,p,on,at\n2027-01-04,1h,15.01.2027,12:00\n", {"columns": {"due": "on+at"}}, 276),
        ("r,p,lead (days)\n2027-01-04,1h,2\n", {"columns": {"due": "r+lead"}}, 48),
        ("r,p,d\n2027-01-04,1h,2027-01-05\n", {"due_time": "24:00"}, 48),
        ("r,p,d\n2027-01-04,1h,2027-01-05 00:00\n", {"due_time": dt.time(17)}, 24),
        ("r,p,d\n2027-01-04,1h,2027-01-05 00:00:00\n", {"due_time": "5 pm"}, 41),
        ("p,d\n1h,2027-01-05 09:00\n", {"now": "2027-01-04 09:00"}, 24),
    ],
)
def test_a_due_date_gets_its_time(text, options, due):
    """It may come from another column or from an option, but never replaces a given time."""
    assert column(from_text(text, **options), "due_date") == [due]


def test_the_note_on_midnight_is_only_for_dates_without_a_time():
    """24:00 is a time."""
    assert "means 00:00" in from_text("r,p,d\n2027-01-04,1h,2027-01-06\n").notes[-1]
    assert "means 00:00" not in from_text("r,p,d\n2027-01-04,1h,2027-01-06 24:00\n").notes[-1]


def test_words_and_ranks_are_mapped_to_numbers():
    """The map finds its column, ignores letter case, and leaves no word to chance."""
    text = "p,Priority\n1,RUSH\n2,normal\n"
    assert "--map weight=RUSH:2,normal:1" in warned(from_text(text))
    assert from_text(text, map={"weight": {"rush": 10, "Normal": 1}}, strict=True).weight == (10, 1)
    with pytest.raises(InputError, match="row 3, column 'Priority': 'normal' is not among"):
        from_text(text, map={"weight": {"rush": 10}})
    ranks = from_text("p,Importance (1=top)\n1,1\n1,2\n", map={"w": {1: 9, 2: "0.5"}}, strict=True)
    assert column(ranks, "weight") == [9, 0.5]
    assert column(from_text("size\nS\nL\n", map={"duration": {"s": "20 min", "l": "2 h"}})) == [
        20,
        120,
    ]


@pytest.mark.parametrize(
    ("text", "durations"),
    [
        ("job;from;to\na;1;3,5\n", [2.5]),
        ("job,Start,End\na,22:00,01:30\n", [210]),
        ("job,Beginn,Ende\na,2027-01-04 08:00,2027-01-04 09:15\n", [75]),
        ("job,Start,Finish\na,2027-01-04,2027-01-05\nb,2027-01-06,2027-01-06\n", [2, 1]),
        ("job,Start,Finish\na,2027-01-04,2027-01-06\nb,2027-01-06,2027-01-07\n", [2, 1]),
    ],
)
def test_durations_follow_from_start_and_end(text, durations):
    """A log of what ran is a table of jobs."""
    assert column(from_text(text)) == durations


def test_a_project_s_finish_includes_its_day():
    """Otherwise every task of an exported plan would be a day too short."""
    text = "id,p,Start,Finish\na,3 days,2027-01-04,2027-01-06\nb,1 day?,2027-01-07,2027-01-07\n"
    findings = minsum.audit(from_text(text, start="2027-01-04"), io.StringIO(text), check_only=True)
    assert (findings.feasible, findings.cost) == (True, 7)


def test_an_overdue_job_is_late_by_all_its_time(tmp_path):
    """Schedules still go in and out in the table's own times."""
    jobs = from_text("job,p,d\na,2 h,-90 min\nb,1 h,4 h\n")
    findings = minsum.audit(jobs, {"a": 0, "b": 2}, check_only=True)
    assert findings.cost == 3.5
    minsum.write(findings, tmp_path / "plan.csv")
    assert (tmp_path / "plan.csv").read_text().splitlines()[1] == "a,0,0,2"


def test_an_old_excel_workbook(tmp_path):
    """Its dates, lengths, formats and hidden rows count as in a new one."""
    book = xlwt.Workbook()
    sheet, style = book.add_sheet("Plan"), lambda code: xlwt.easyxf(num_format_str=code)
    for position, header in enumerate(["job", "release", "duration", "due"]):
        sheet.write(0, position, header)
    for row, duration, code in ((1, 30 / 24, "h:mm"), (2, 2, '0 "h"')):
        sheet.write(row, 0, row)
        sheet.write(row, 1, dt.datetime(2027, 1, 4, row), style("yyyy-mm-dd hh:mm"))
        sheet.write(row, 2, duration, style(code))
        sheet.write(row, 3, xlwt.Formula("B2+1"))
    sheet.row(2).hidden = True
    book.save(tmp_path / "a.xls")
    jobs = read(tmp_path / "a.xls")
    assert (jobs.names, jobs.release, jobs.duration) == (("1", "2"), (0, 60), (1800, 120))
    assert "the formulas in column 'due' may not have been calculated" in warned(jobs)
    assert "row 3 is hidden" in warned(jobs)


def open_document(rows):
    spaces = "".join(
        f' xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text")
    )
    body = f'<table:table table:name="Plan">{rows}</table:table>'
    for tag, more in (("spreadsheet", ""), ("body", ""), ("document-content", spaces)):
        body = f"<office:{tag}{more}>{body}</office:{tag}>"
    with zipfile.ZipFile(content := io.BytesIO(), "w") as package:
        package.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        package.writestr("META-INF/manifest.xml", "<manifest/>")
        package.writestr("content.xml", body)
    return content.getvalue()


def row(*cells, more=""):
    return f"<table:table-row {more}>{''.join(cells)}</table:table-row>"


def cell(shown, value=None, more=""):
    kind = '"string"' if value is None else f'"float" office:value="{value}"'
    text = f"<text:p>{shown}</text:p>"
    return f"<table:table-cell office:value-type={kind} {more}>{text}</table:table-cell>"


def test_an_open_document_spreadsheet():
    """Formats, merged cells, filters and sums count, and repeats are measured before reading."""
    rows = [
        row(cell("job"), cell("duration"), cell("weight")),
        row(cell("a"), cell("2 h", 2), cell("5", 5, 'table:number-rows-spanned="2"')),
        row(cell("b"), cell("30 min", 30), more='table:visibility="filter"'),
        row(cell("all"), cell("32", 32, 'table:formula="of:=SUM([.B2:.B3])"')),
        row("<table:table-cell/>", more='table:number-rows-repeated="1000000"'),
    ]
    jobs = from_text(open_document("".join(rows)))
    assert (jobs.duration, jobs.weight) == ((120, 30), (5, 5))
    assert "row 3 is hidden" in warned(jobs)
    with pytest.raises(InputError, match="more than the limit"):
        from_text(open_document(row(cell("1", 1), more='table:number-rows-repeated="9999999"')))


def test_a_parquet_file():
    """Single precision, lists and times keep their meaning, and a damaged file is refused."""
    polars = pytest.importorskip("polars")
    columns = {"id": ["a,b", "c"], "p": [dt.timedelta(hours=2)] * 2, "after": [[], ["a,b"]]}
    frame = polars.DataFrame(columns | {"w": polars.Series([0.1, 3], dtype=polars.Float32)})
    frame.write_parquet(content := io.BytesIO())
    assert from_text(content.getvalue(), unit="h").jobs == (
        Job(name="a,b", duration=2, weight="0.1"),
        Job(name="c", duration=2, weight=3, after=["a,b"]),
    )
    with pytest.raises(InputError, match="not a readable Parquet file"):
        from_text(content.getvalue()[:-20])


@pytest.mark.parametrize(
    ("statuses", "times"),
    [((1, 2, 3), (50, 20, 30)), ((2, 2, 3), (5, 20, 25)), ((2, 3, 1), (1, 2, 50))],
)
def test_partial_executions_count_once(statuses, times):
    """The Standard Workload Format may list an interrupted job whole, in parts, or both."""
    lines = [f"7 0 0 {t}{' -1' * 6} {s}{' -1' * 7}\n" for s, t in zip(statuses, times, strict=True)]
    assert from_text("".join(lines)).jobs == (Job(name="7", duration=50),)


@pytest.mark.parametrize(
    ("name", "code_page"),
    [
        ("Łącznik", "cp1250"),
        ("Świdnik żółty", "cp1250"),
        ("Crème brûlée", "cp1252"),
        ("Maß 5° à 3€", "cp1252"),
        ("용접 조립 절단 도장 검사 포장 출하 준비", "cp949"),
    ],
)
def test_a_code_page_is_used_if_only_its_words_are_words(name, code_page):
    """Western Europe's is not the answer to every stray byte."""
    assert from_text(f"name,p\n{name},1\n".encode(code_page)).names == (name,)


@pytest.mark.parametrize("name", ["包装", "打磨", "加工 车床"])
def test_chinese_is_not_taken_for_korean(name):
    """A few characters read as well in either."""
    with pytest.raises(InputError, match=f"code page is unclear .*gb18030 gives '{name[:2]}"):
        from_text(f"name,p\n{name},1\n".encode("gbk"))


def test_an_escape_in_a_workbook_is_undone_once(tmp_path):
    """A name may itself look like an escape."""
    with xlsxwriter.Workbook(tmp_path / "a.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["name", "p"])
        sheet.write_row(1, 0, ["lot_x0031_\x02a", 1])
    assert read(tmp_path / "a.xlsx").names == ("lot_x0031_\x02a",)


def test_reading_in_threads_leaves_the_host_s_warnings_alone(tmp_path):
    """Saving and restoring the filters in two threads at once would switch them off."""
    path = workbook(tmp_path / "a.xlsx", Plan=[["p"], *[[1]] * 300])
    read(path)
    before = [*warnings.filters]
    threads = [threading.Thread(target=read, args=[path]) for _ in range(6)]
    for step in (threading.Thread.start, threading.Thread.join):
        for thread in threads:
            step(thread)
    assert warnings.filters == before


@pytest.mark.parametrize("mode", ["w+", "w+b"])
def test_a_temporary_file_is_an_open_file(mode):
    """It only wraps one, and must not be read as a list of lines."""
    with tempfile.NamedTemporaryFile(mode) as file:
        file.write(b"name,p\na,2\n" if "b" in mode else "name,p\na,2\n")
        file.seek(0)
        assert read(file).jobs == (Job(name="a", duration=2),)
    with pytest.raises(InputError, match="not open for reading"):
        read(file)


def test_a_path_that_no_file_can_have():
    """The operating system's refusal is no `OSError`."""
    with pytest.raises(InputError, match=r"cannot read 'a\\x00b'"):
        read("a\0b")
    with pytest.raises(InputError, match=r"cannot write 'a\\x00b'"):
        minsum.write(read([{"p": 1}]), "a\0b")
