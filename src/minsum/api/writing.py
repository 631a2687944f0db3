"""`write`: jobs, a schedule, a result's page or a certificate, to a file."""

from os import PathLike

from minsum.auditing.findings import Audit
from minsum.core.certificate import Certificate
from minsum.core.errors import InputError
from minsum.core.model import Instance
from minsum.core.schedule import Schedule
from minsum.io.certificates import dump_certificate
from minsum.io.writing import put, suffix_of, write_jobs, write_schedule
from minsum.report.page import as_page
from minsum.results import Guarantee, Solution, setting_of

_PAGE_SUFFIXES = (".html", ".htm")


def write(
    table: Instance | Schedule | Solution | Guarantee | Audit | Certificate,
    path: str | PathLike[str],
    *,
    details: bool = False,
) -> None:
    """Write jobs, a schedule, or the schedule of a result, in the form that the extension names.

    The forms are .xlsx, .json, .tsv and, for any other name, CSV. For a result, .html is its
    report. A further .gz packs the file, and "-" is CSV on standard output. A result's schedule
    is in dates if its jobs were. A certificate is always written as JSON.

    `details` adds each run's due date, lateness, cost and setup, and the table's own columns.
    A workbook always has them.
    """
    if not isinstance(path, str | PathLike):
        raise InputError(f"write takes the path of a file, not a {type(path).__name__}")
    if isinstance(table, Certificate):
        put(path, dump_certificate(table).encode())
    elif isinstance(table, Instance):
        write_jobs(table, path)
    elif isinstance(table, Schedule):
        write_schedule(table, setting_of(table), path, details=details)
    elif not isinstance(table, Solution | Guarantee | Audit):
        raise InputError(f"write takes jobs, a schedule or a result, not a {type(table).__name__}")
    elif suffix_of(path) in _PAGE_SUFFIXES:
        put(path, as_page(table).encode(errors="backslashreplace"))
    else:
        write(table.schedule, path, details=details)
