"""Whatever a file holds, the answer is a result or an `InputError`."""

import io
import json
from contextlib import suppress

from hypothesis import given, settings
from hypothesis import strategies as st

import minsum
from minsum.report.page import as_page
from minsum.report.terminal import as_text

HEADERS = ["name", "p", "r", "d", "w", "page", "start", "end", "machine", "p (h)", "seq", "x", ""]
CELLS = [
    *(
        "a",
        "b",
        "",
        "0",
        "1",
        "-1",
        "1,234",
        "1.5",
        "1/0",
        "1e99",
        "1e-99",
        ".",
        "5%",
        "Total",
        "-",
    ),
    *("1:30", "25:00", "1h", "P.D", "1.2.3 h", "9999-12-31 23:59", "0001-01-01T00:00+14", "1/2/03"),
    *("# a", '"', "'=", "[", "\0", "h", "²", "٣"),
]
LINES = st.lists(st.lists(st.sampled_from(CELLS), max_size=4), max_size=4)
TABLES = st.builds(
    lambda header, lines, separator: "\n".join(map(separator.join, [header, *lines])),
    st.lists(st.sampled_from(HEADERS), max_size=3).map(lambda more: ["name", *more]),
    LINES,
    st.sampled_from(",;\t "),
)
DOCUMENTS = st.recursive(
    st.sampled_from([*CELLS, None, True, 1, 0.5]),
    lambda inner: (
        st.lists(inner, max_size=3)
        | st.dictionaries(st.sampled_from([*HEADERS, "jobs", "columns", "data"]), inner, max_size=3)
    ),
    max_leaves=6,
).map(json.dumps)
OPTIONS = st.sampled_from([{}, {"unit": "h"}, {"unit": "min", "start": "2024-03-01"}])


@settings(max_examples=250)
@given(TABLES | DOCUMENTS, OPTIONS)
def test_no_file_crashes_a_reader_or_the_report(text, options):
    """Odd cells in odd places are where a traceback would come from."""
    jobs = minsum.read([{"name": "a", "p": 1, "d": 0}], **options)
    for attempt in (
        lambda: minsum.audit(jobs, io.StringIO(text), check_only=True),
        lambda: minsum.audit(minsum.read(io.StringIO(text), **options), ["a"], check_only=True),
    ):
        with suppress(minsum.InputError):
            findings = attempt()
            assert "feasible" in as_text(findings)
            assert "feasible" in as_page(findings)
