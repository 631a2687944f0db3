"""Cells. Whatever its source, a cell is text, and an empty one is ""."""

import datetime as dt
import re
import unicodedata
from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from numbers import Number
from typing import cast

from minsum.core.numbers import MAX_DIGITS, TOO_LARGE, quotient, show


class Numeral(str):
    """A number that was stored as one, so that its point is a decimal point in any country."""

    __slots__ = ()


class Formatted(Numeral):
    """A spreadsheet's number whose format shows a `remark` beside it, such as the "h" of "24 h"."""

    remark: str


class Listed(str):
    """A list in a cell. Its `items` are kept apart, since a name may hold a separator."""

    items: tuple[str, ...]


NOT_A_NUMBER = Numeral("")
"""A data frame's mark for a missing value: empty where that is allowed, and else an error."""

_LISTED = 12
# Spreadsheets run a text that starts like this. A leading apostrophe stops them.
_FORMULA = re.compile(r"'*(?![-+][\d.]+$)[-+=@\t\r]")


def cell_of(value: object) -> str:
    """Turn a value from JSON, a workbook or Python into a cell."""
    if isinstance(value, str):
        return value if isinstance(value, Numeral) else value.strip()
    if value is None:
        return ""
    if isinstance(value, int | Fraction) and max(map(abs, value.as_integer_ratio())) >= TOO_LARGE:
        # Python refuses to write out the longest integers; this one is refused for the same cause.
        return f"1e{MAX_DIGITS}"
    if isinstance(value, Mapping):
        return f"<{len(value)} values>" if value else ""
    if isinstance(value, list | tuple | set | frozenset) or getattr(value, "ndim", 0) == 1:
        return _listed(cast("Iterable[object]", value))
    text = str(value)
    if text in ("nan", "NaN", "NaT", "<NA>"):
        return NOT_A_NUMBER
    if isinstance(value, dt.timedelta):
        return f"{show(seconds_in(value))} s"
    return Numeral(text.removesuffix(".0")) if isinstance(value, Number) else text


def _listed(values: Iterable[object]) -> str:
    items = tuple("..." if isinstance(item, list | tuple) else cell_of(item) for item in values)
    if len(items) == 1 and isinstance(items[0], Numeral):
        return items[0]
    cell = Listed("; ".join(sorted(items) if isinstance(values, set | frozenset) else items))
    cell.items = items
    return cell


def seconds_in(length: dt.timedelta) -> int | Fraction:
    return quotient(length // dt.timedelta(microseconds=1), 10**6)


def as_name(cell: str) -> str:
    """Return a name in the one Unicode spelling that all its look-alikes share."""
    return str(unicodedata.normalize("NFC", cell))


def as_names(cells: Sequence[str]) -> list[str]:
    return list(map(str if "".join(cells).isascii() else as_name, cells))


def as_text(name: str) -> str:
    """Return a name as a CSV cell that no spreadsheet takes for a formula."""
    return f"'{name}" if _FORMULA.match(name) else name


def from_text(cell: str) -> str:
    """Undo `as_text`."""
    return cell[1:] if cell[:1] == "'" and _FORMULA.match(cell) else cell


def quoted(cell: str) -> str:
    """Quote a cell for a message, cut short if it is long."""
    return repr(cell if len(cell) <= 60 else f"{cell[:57]}...")


def listing(texts: Iterable[str]) -> str:
    """Quote the first few of some cells for a message."""
    shown = [quoted(text) for text in texts if text]
    return ", ".join(shown[:_LISTED]) + (", ..." if len(shown) > _LISTED else "")
