"""Input past a limit is refused by the command, under a cap on memory and processor time."""

import gzip
import io
import os
import re
import zipfile

import openpyxl
import pytest

from installed import run
from minsum.io.limits import MAX_BYTES, MAX_CERTIFICATE_BYTES, MAX_ROWS

resource = pytest.importorskip("resource")
MEBIBYTE = 2**20


def capped():
    resource.setrlimit(resource.RLIMIT_DATA, (600 * MEBIBYTE,) * 2)
    resource.setrlimit(resource.RLIMIT_CPU, (20, 20))


def gzip_bomb(path):
    path.write_bytes(gzip.compress(bytes(MEBIBYTE)) * 10_000)


def huge_file(path, size=MAX_BYTES):
    with path.open("wb") as file:
        file.truncate(size + 1)


def workbook_with(path, sheet_parts):
    openpyxl.Workbook().save(empty := io.BytesIO())
    with (
        zipfile.ZipFile(empty) as source,
        zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as target,
    ):
        for name in source.namelist():
            with target.open(name, "w") as part:
                part.writelines(sheet_parts if "sheet1" in name else [source.read(name)])


def sheet(rows, prologue=b""):
    space = b"http://schemas.openxmlformats.org/spreadsheetml/2006/main"
    return [
        prologue,
        b'<worksheet xmlns="%s"><sheetData>%s</sheetData></worksheet>' % (space, rows),
    ]


LAUGHS = b'<!DOCTYPE a [<!ENTITY e0 "ha">%s]>' % b"".join(
    b'<!ENTITY e%d "%s">' % (level + 1, b"&e%d;" % level * 10) for level in range(9)
)
FAR_CELLS = b"".join(
    b'<row r="%d"><c r="XFD%d"><v>1</v></c></row>' % (n, n) for n in range(1, 9999)
)
ATTEMPTS = {
    "exponent": ("p\n1e999999999\n", "row 2, column 'p': .* 100 digits"),
    "exponent in json": ('[{"p": 1e999999999}]', "item 1, column 'p': .* 100 digits"),
    "digits": ('[{"p": ' + "9" * 10**6 + "}]", "longer than a number of 100 digits"),
    "denominators": ("p\n" + "".join(f"1/{n}\n" for n in range(1, 999)), "common denominator"),
    "nesting": ("[" * 10**6, "nested deeper than the limit of 32"),
    "closed nesting": ('[{"p": 1, "x": ' + "[" * 40 + "]" * 40 + "}]", "nested deeper"),
    "rows": ("p\n" + "1\n" * (MAX_ROWS + 1), "limit of 3,000,000 rows"),
    "columns": ("p" + ",x" * 20_000 + "\n1\n", "limit of 16,384 columns"),
    "size": (huge_file, "larger than the limit of 256 MiB"),
    "gzip bomb": (gzip_bomb, "once unpacked, is larger"),
    "workbook bomb": (lambda path: workbook_with(path, [bytes(MEBIBYTE)] * 257), "once unpacked"),
    "entities": (lambda path: workbook_with(path, sheet(b"&e9;", LAUGHS)), "not a readable"),
    "far row": (lambda path: workbook_with(path, sheet(b'<row r="9999999999"/>')), "rows"),
    "far cells": (lambda path: workbook_with(path, sheet(FAR_CELLS)), "limit of 30,000,000 cells"),
}


@pytest.mark.parametrize("attempt", ATTEMPTS)
def test_input_past_a_limit_is_refused(tmp_path, attempt):
    """A small file must not be able to take the machine's memory or hang the command."""
    content, message = ATTEMPTS[attempt]
    path = tmp_path / "jobs"
    path.write_text(content) if isinstance(content, str) else content(path)
    environment = os.environ | {"OPENBLAS_NUM_THREADS": "1"}
    done = run("verify", path, "no certificate", preexec_fn=capped, env=environment)
    assert done.returncode == 2
    assert re.search(message, done.stderr), done.stderr


def test_a_certificate_has_a_limit_too(tmp_path):
    """A stranger's certificate is measured before it is read."""
    huge_file(path := tmp_path / "proof.json", MAX_CERTIFICATE_BYTES)
    done = run("verify", "-", path, input="p\n1\n", preexec_fn=capped)
    assert done.returncode == 2
    assert "larger than the limit of 1024 MiB" in done.stderr
