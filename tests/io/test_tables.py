"""A file as people save or type it gives the jobs of a clean one, or names the way out."""

import gzip
from fractions import Fraction
from pathlib import Path
from string import ascii_lowercase

import pytest

from minsum import InputError, Instance, Job, read
from typed_in import from_text

pytestmark = pytest.mark.usefixtures("flags")
TABLES = Path(__file__).parent / "tables"
CLEAN = "name,release,duration,weight,due\nCafé,0,1200.5,2,3000\nbind,1.25,40,0.5,\n"
JOBS = Instance(
    [
        Job(name="Café", duration="1200.5", weight=2, due_date=3000),
        Job(name="bind", release_date="1.25", duration=40, weight="0.5"),
    ]
)
HEADER, BODY = CLEAN.split("\n", 1)
EUROPEAN = CLEAN.replace(",", ";").replace(".", ",")


FORMS = {
    "clean": CLEAN,
    "byte-order mark": CLEAN.encode("utf-8-sig"),
    "utf-16": CLEAN.encode("utf-16"),
    "utf-16 without a mark": CLEAN.encode("utf-16-be"),
    "utf-32": CLEAN.encode("utf-32"),
    "western code page": CLEAN.encode("cp1252"),
    "decomposed accents": CLEAN.replace("é", "e\u0301"),
    "gzip": gzip.compress(CLEAN.encode()),
    "windows line ends": CLEAN.replace("\n", "\r\n"),
    "old mac line ends": CLEAN.replace("\n", "\r"),
    "no last line end": CLEAN.strip(),
    "tabs": CLEAN.replace(",", "\t"),
    "spaces after commas": CLEAN.replace(",", " , "),
    "decimal commas": EUROPEAN,
    "thousands points": EUROPEAN.replace("1200", "1.200").replace("3000", "3.000"),
    "thousands spaces": EUROPEAN.replace("1200", "1\u202f200"),
    "thousands commas": CLEAN.replace("1200.5", '"1,200.5"').replace("3000", '"3,000"'),
    "declared separator": "sep=;\n" + EUROPEAN,
    "title": "Week 12, press room\n\n# exported by: planner\n" + CLEAN,
    "empty rows": f"{HEADER}\n,,,,\n  \n{BODY}\n,,,,\n",
    "comment": f"{HEADER}\n# rush orders\n{BODY}",
    "starts in column B": "".join(f",{line},\n" for line in CLEAN.splitlines()),
    "index of a data frame": "".join(map(str.__add__, (",", "0,", "1,"), CLEAN.splitlines(True))),
    "row of units": f"{HEADER}\n,h,h,-,h\n{BODY}",
    "totals": CLEAN + "Total,,1240.5,2.5,\n",
    "transposed": "Plan\nname,Café,bind\nr,0,1.25\np,1200.5,40\nw,2,0.5\nd,3000,\n",
    "markdown": "```\n|"
    + f"{HEADER}\n|---|---|---|---|---|\n{BODY}".replace(",", "|")
    .replace("\nC", "\n|C")
    .replace("\nb", "\n|b")
    + "```\n",
    "aligned": "name  r     p   w  d\nCafé  0  1200.5   2  3000\nbind  1.25  40  0.5  -\n",
    "short headers": "j,rj,pj,wj,dj\n" + BODY,
    "long headers": "Job ID,Arrival,Processing Time (hours),WEIGHT,due date\n" + BODY,
    "other number forms": CLEAN.replace("1.25", "5/4")
    .replace("0.5,\n", "50%,\n")
    .replace("40", "\uff14e1"),
    "noise of a double": CLEAN.replace("1.25", "1.2500000000000002"),
    "json lines": '{"id":"Café","p":1200.5,"w":2,"d":3e3}\n{"id":"bind","r":1.25,"p":40,"w":0.5}',
    "json columns": '{"id":["Café","bind"],"r":[0,1.25],"p":[1200.5,40],"w":[2,0.5],"d":[3e3,""]}',
    "json by name": '{"Café":{"p":1200.5,"w":2,"d":3000},"bind":{"r":"1.25","p":40,"w":0.5}}',
}


@pytest.mark.parametrize("form", FORMS)
def test_a_messy_file_gives_the_jobs_of_the_clean_one(form):
    """How a table was saved must not change the jobs, nor so the certificate's digest."""
    assert from_text(FORMS[form]).digest == JOBS.digest


REFUSALS = {
    "name,duration\na,1\nb,-2\n": "row 3, column 'duration': '-2' is negative",
    "name,duration\na,-5 min\n": "row 2, column 'duration': '-5 min' is negative",
    "name,p,w\na,1,inf\n": "row 2, column 'w': 'inf' is not a finite number",
    "name,p,d\na,1,NaN\n": "row 2, column 'd': 'NaN' is not a finite number",
    "name,p\n\na,\n": "row 3, column 'p': it is empty",
    "name,p\na,10²\n": "'10²' is not a finite number",
    "name,p\na,1\nb,1\na,2\n": "row 4, column 'name': the name 'a' is repeated from row 2",
    "page,p\nx,1\nx,2\n": "row 3, column 'p': page 'x' has two sizes, 2 here and 1 in row 2",
    "name,p\na,1,5\n": "row 2: it has 3 cells where the header has 2",
    "name p w\nbig job 1 5\n": "row 2: it has 4 cells where the header has 3",
    'name,p\n"a,1\nb,2\n': "row 2: a quotation mark is never closed",
    "name;p\na;1,234\n": "could be 1234 or 1.234; say which is the decimal mark with --decimal",
    "name;p\na;1.234\n": "could be 1.234 or 1234",
    "name,Dauer\na,1\n": "among the headers 'name', 'Dauer'; .* --column duration=Dauer",
    "p,processing_time\n1,2\n": "could both be the duration; choose with --column duration=",
    "p,p\n1,2\n": "could both be the duration; rename one",
    ",a,b\np,1,x\n": "column 3, row 'p': 'x' is not a finite number",
    '[{"p": 1}, {"p": -1}]': "item 2, column 'p': '-1' is negative",
    '[{"p": 1, "p": 2}]': "has the key 'p' twice",
    '[{"p": 1},]': "line 1, column 11: a comma has nothing after it",
    '[{"p": 1, "d": NaN}]': "'NaN' is not a finite number",
    " \n": "it is empty",
    "<html><table>": "it is HTML or XML",
    b"\xd0\xcf\x11\xe0": "not a readable .xls workbook",
    b"PK\x03\x04 cut short": "not a readable .xlsx workbook",
    gzip.compress(CLEAN.encode())[:-9]: "damaged or cut short",
    bytes(range(256)): "it is not text",
    "name,p\né,1\n".encode() + b"\xe9,2\n": "line 3 is not valid UTF-8",
    "name,p\n焊接,1\n".encode("gbk"): "code page is unclear .*; pass --encoding",
}


@pytest.mark.parametrize(("content", "message"), REFUSALS.items(), ids=range(len(REFUSALS)))
def test_a_bad_or_unclear_file_is_refused_with_its_place_and_cause(content, message):
    """Nothing is guessed: the user hears where the trouble is, and what settles it."""
    with pytest.raises(InputError, match=message):
        from_text(content)


@pytest.mark.parametrize(
    ("content", "options", "expected"),
    [
        ("name;p\na;1,234\n", {"decimal": ","}, Job(name="a", duration="1.234")),
        ("name,p\na,1.234\n", {"decimal": ","}, Job(name="a", duration=1234)),
        ("name,p\n焊接,1\n".encode("gbk"), {"encoding": "gbk"}, Job(name="焊接", duration=1)),
        ("Titel\nNr,Dauer\na,1\n", {"columns": {"duration": "dauer"}}, Job(name="a", duration=1)),
        ("p,w\n1,5\n", {"columns": {"weight": ""}}, Job(name="1", duration=1)),
        ("p\n1\n-2\n", {"first": 1}, Job(name="1", duration=1)),
    ],
)
def test_an_option_settles_what_the_file_leaves_open(content, options, expected):
    """Each way out that a message offers really works."""
    assert from_text(content, **options).jobs == (expected,)


def test_the_user_hears_which_columns_were_used_and_what_is_not_modelled():
    """A schedule that ignores successors must not pass for one that respects them."""
    jobs = from_text("Job,p,Successors,Setup crew,machine,wieght,colour\na,1,,2,M1,3,red\n")
    assert "used 'Job' as name, 'p' as duration; ignored 'Successors'," in jobs.notes[0]
    causes = ["an order between jobs", "setup times", "several machines", "weight=wieght"]
    assert all(cause in warning for cause, warning in zip(causes, jobs.warnings, strict=True))


@pytest.mark.parametrize(
    ("content", "count", "warning"),
    [
        ("name,p,w\na,1,\nb,1,\n", 2, "the weight is empty in row 2 and 1 more, and taken as 1"),
        ("name,p\na,1\nb,2\nTotal,3\n", 2, "row 4 is left out"),
        ("name,p\na,1\nb,2\nTotal,7\n", 3, "row 4 is read as a job"),
        ("name,p\nGröße,1\n".encode("cp1252"), 1, "read as cp1252, which gives 'Größe'"),
        ("p,due date\n1,45352\n", 1, "a spreadsheet's day numbers"),
    ],
)
def test_a_judgement_call_comes_with_a_warning(content, count, warning):
    """Whatever the reader fills in or leaves out, it says so."""
    jobs = from_text(content)
    assert len(jobs) == count
    assert warning in jobs.warnings[0]


def test_decimals_are_exact_unless_they_are_the_noise_of_a_double():
    """Only a double that stands for a short decimal is rounded; long real figures are kept."""
    cells = [
        "0.30000000000000004",
        "0.3333333333333333",
        "1700000000.123456789",
        "0.300000000000000001",
    ]
    durations = [job.duration for job in from_text("\n".join(["p", *cells]))]
    assert durations == [Fraction(3, 10), *map(Fraction, cells[1:])]


def test_names_that_look_like_headers_or_numbers_stay_names():
    """Jobs called p and w must not turn the table on its side, nor 007 become 7."""
    jobs = from_text("name,duration\np,1\nw,2\nr,3\n007,4\n#5,5\n")
    assert jobs.names == ("p", "w", "r", "007", "#5")
    sideways = f"name,{','.join(ascii_lowercase)}\nduration{',1' * 26}\n"
    assert from_text(sideways).names == tuple(ascii_lowercase)


def test_tables_as_found_in_the_wild():
    """Camel-case JSON, one-letter headers and a transposed table are read as they are meant."""
    assert read(TABLES / "camel-case.json").jobs == (
        Job(name="0", duration=3, due_date=7),
        Job(name="1", duration=1.5, due_date=2),
        Job(name="2", duration=4),
    )
    assert read(TABLES / "short-headers.csv").jobs[1] == Job(
        name="Order 2", duration=2, release_date=3, due_date=40, weight=0.9
    )
    assert read(TABLES / "transposed.csv").jobs[1] == Job(
        name="2", duration=1, weight=7, release_date=2
    )


def test_repeated_ids_are_refused_with_ways_out_that_work():
    """Tasks that share a job's id can be told apart by joining columns, or by number."""
    path = TABLES / "repeated-ids.csv"
    with pytest.raises(InputError, match=r"row 3, .*name=job_id\+HEADER.* --column name=$"):
        read(path)
    assert read(path, columns={"name": "job_id+task_id"}).names == ("A-cut", "A-sew", "B-cut")
    assert read(path, columns={"name": ""}).names == ("1", "2", "3")
