"""What all spreadsheets share: a cell as it shows, and a formula that sums up its column."""

import datetime as dt
import io
import re
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from functools import lru_cache

from minsum.core.errors import InputError
from minsum.core.numbers import show
from minsum.io.cells import Formatted, Numeral, cell_of, seconds_in
from minsum.io.files import too_large
from minsum.io.headings import remark_of
from minsum.io.limits import MAX_BYTES
from minsum.io.table import Reading

_LITERAL = re.compile(r'"([^"]*)"|\\(.)|\[[^\]]*\]|[_*].|General|([^\d#?.,;%@])', re.IGNORECASE)
_NOT_A_CODE = re.compile(r'"[^"]*"|\\.|\[(?![hms]+\])[^\]]*\]', re.IGNORECASE)
_SUMMING = re.compile(r"\b(sum|subtotal|aggregate|average|sumif|sumproduct)\(", re.IGNORECASE)
_REFERENCE = re.compile(r"(?<![\w!])\$?([A-Z]{1,3})\$?(\d+)(?![\w(])")
_LONGEST_LENGTH = dt.timedelta(days=1000)


def shown(value: object, number_format: str = "", day_zero: dt.datetime | None = None) -> str:
    """Return a cell. A spreadsheet stores a length of time as a date, counted from `day_zero`."""
    if value is None:
        return ""
    if isinstance(value, int | float) and not isinstance(value, bool):
        text = f"{value:.15g}" if isinstance(value, float) else cell_of(value)
        return with_remark(text, _remark_in(number_format))
    if isinstance(value, dt.datetime):
        codes = _NOT_A_CODE.sub("", number_format).lower()
        if day_zero and "y" not in codes and ":" in codes and value - day_zero < _LONGEST_LENGTH:
            # Day numbers count a 29 February 1900, which the calendar lacks.
            is_before_leap_day = day_zero.year == 1899 and value < dt.datetime(1900, 3, 1)
            return shown(value - day_zero - dt.timedelta(days=is_before_leap_day))
        if value.time() == dt.time() and "h" not in codes:
            return str(value.date())
    if isinstance(value, dt.timedelta) and value >= dt.timedelta():
        minutes, seconds = divmod(seconds_in(value), 60)
        return f"{minutes // 60}:{minutes % 60:02}:{'0' * (seconds < 10)}{show(seconds)}"
    return cell_of(value)


def with_remark(number: str, remark: str) -> str:
    if not remark:
        return Numeral(number)
    cell = Formatted(number)
    cell.remark = remark
    return cell


@lru_cache(maxsize=1024)
def _remark_in(number_format: str) -> str:
    """Return the "h" of `0.0 "h"`."""
    literals = _LITERAL.findall(number_format.partition(";")[0])
    return telling("".join(map("".join, literals)))


@lru_cache(maxsize=1024)
def telling(text: str) -> str:
    """Return a text that stands beside a number if it says what the number counts, and else ""."""
    remark = remark_of(text := text.strip())
    return text if remark.unit or remark.per or remark.measure else ""


def sums_up_column(formula: str, column: str) -> bool:
    """Say whether a formula only adds up other cells of its own column, such as "B"."""
    if "!" in formula:
        return False
    if re.search(r"^=subtotal\(\d+,\w*\[[^@]", formula, re.IGNORECASE):
        return True
    references = _REFERENCE.findall(formula)
    is_own = len(references) > 1 and all(letters == column for letters, _ in references)
    is_addition = not _REFERENCE.sub("", formula).strip("=+ ")
    return is_own and (is_addition or bool(_SUMMING.match(formula.lstrip("=+"))))


@contextmanager
def reading_a(kind: str, reading: Reading) -> Iterator[None]:
    """Report whatever a library raises on a damaged file as a fault of that file."""
    try:
        yield
    except (InputError, MemoryError, KeyboardInterrupt):
        raise
    except BaseException as error:  # a library in Rust reports a panic as no `Exception`
        cause = str(error).partition("\n")[0] or type(error).__name__
        raise reading.error(f"it is not a readable {kind} ({cause})") from None


def open_package(data: bytes, reading: Reading) -> zipfile.ZipFile:
    package = zipfile.ZipFile(io.BytesIO(data))
    if sum(part.file_size for part in package.infolist()) > MAX_BYTES:
        raise too_large(f"{reading.label}, once unpacked,", MAX_BYTES)
    return package
