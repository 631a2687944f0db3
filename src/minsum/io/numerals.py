"""Numbers as people write them: 1,5 and 1.234,5 and 1 234.5, read exactly."""

import json
import re
from collections.abc import Iterable, Sequence
from fractions import Fraction
from functools import cached_property, lru_cache

from minsum.core.errors import InputError
from minsum.core.numbers import MAX_DIGITS, Exact, exact
from minsum.io.cells import Numeral, quoted
from minsum.io.table import Table

_ASCII = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)} | str.maketrans(
    "\u2212\u00a0\u202f\u2009\u3000\u2019", "-    '"
)
_LEADING = re.compile(r"[-+]?[\d.,' ]*\d", re.ASCII)
_SHORT_DECIMALS = re.compile(r"(?:\d++(?:\.\d++)?+ )*+", re.ASCII)
_NOT_PLAIN = re.compile(r",|\.\d{3}\.")
_EXPONENT = r"(?P<exponent>[eE][-+]?\d+)?"
_STYLES = {
    mark: re.compile(
        rf"(?P<whole>[-+]?(\d*|[1-9]\d{{0,2}}(?P<gap>[{other}' ])(\d{{2,3}}(?P=gap))*\d{{3}}))"
        rf"(\{mark}(?P<part>\d*))?{_EXPONENT}",
        re.ASCII,
    )
    for mark, other in (".,", ",.")
}
_RATIO = re.compile(r"[-+]?\d+/\d*[1-9]\d*", re.ASCII)
_SHOWN_DIGITS = 15
_NOISE_FREE_DIGITS = 12


def plain(cell: str) -> str:
    """Replace full-width digits, typographic minus signs and no-break spaces."""
    return cell if cell.isascii() else cell.translate(_ASCII)


def without_noise(text: str) -> str:
    """Return "0.3" for "0.30000000000000004": a double that stands for a much shorter decimal."""
    if len(text) <= _SHOWN_DIGITS + 1 or "." not in text:
        return text
    value = float(text)
    shown = f"{value:.{_SHOWN_DIGITS}g}"
    is_a_double = text in (repr(value), f"{value:.17g}")
    return (
        shown if is_a_double and float(shown) == float(f"{value:.{_NOISE_FREE_DIGITS}g}") else text
    )


@lru_cache(maxsize=1024)
def _short_decimal(text: str) -> Exact:
    whole, _, part = text.partition(".")
    return Fraction(int(whole + part), 10 ** len(part)) if part.strip("0") else int(whole)


def _integers(cells: Sequence[str]) -> list[int]:
    """The JSON parser is much quicker than `int`, but refuses leading zeros."""
    try:
        numbers: list[int] = json.loads(f"[{','.join(cells)}]")
    except ValueError:
        numbers = list(map(int, cells))
    return numbers


def _readings(text: str) -> dict[str, str]:
    """Return the text in plain notation under each decimal mark that it is valid with."""
    found = {}
    for mark, style in _STYLES.items():
        if (match := style.fullmatch(text)) and (match["whole"].strip("+-") or match["part"]):
            whole = match["whole"].replace(match["gap"] or " ", "")
            part = f".{match['part']}" if match["part"] else ""
            found[mark] = whole + part + (match["exponent"] or "")
    return found


def is_number(cell: str) -> bool:
    text = plain(cell)
    return len(text) <= 3 * MAX_DIGITS and bool(_RATIO.fullmatch(text) or _readings(text))


def roughly(cell: str) -> float | None:
    """Return about what a number is, for a guess. A lone comma or point is a decimal mark."""
    if not is_number(cell):
        return None
    if "/" in (text := plain(cell)):
        above, below = map(float, text.split("/"))
        return above / below
    return min(map(float, _readings(text).values()), key=abs)


class Numerals:
    """Reads the numbers of one table, whose other cells settle what 1,234 means."""

    def __init__(self, table: Table, fields: Iterable[str], *, remove_noise: bool) -> None:
        self._table = table
        self._fields = [field for field in fields if field in table.columns]
        self._remove_noise = remove_noise
        self._told_of_noise = False

    def plain_column(self, field: str) -> Sequence[Exact] | None:
        """Read a column quickly if it holds only plain numbers, as a large one does."""
        cells = self._table.columns[field].cells
        digits, longest = "".join(cells), max(map(len, cells), default=0)
        if not (digits.isascii() and all(cells)) or longest > MAX_DIGITS:
            return None
        if digits.isdigit():
            return _integers(cells)
        if longest > _SHOWN_DIGITS or " " in digits or not self._is_plain:
            return None
        if not _SHORT_DECIMALS.fullmatch(" ".join(cells) + " "):
            return None
        return list(map(_short_decimal, cells))

    @cached_property
    def _is_plain(self) -> bool:
        """Whether nothing suggests that a point separates thousands."""
        if self._table.reading.options.decimal == "," or self._table.separator == ";":
            return False
        columns = (" ".join(self._table.columns[field].cells) for field in self._fields)
        return not any(map(_NOT_PLAIN.search, columns))

    def read(self, cell: str) -> Exact:
        if (number := self.read_if_number(cell)) is None:
            if cell.startswith("="):
                raise InputError(
                    f"{quoted(cell)} is a formula that was never calculated; open the workbook, "
                    "recalculate and save it, to store the result"
                )
            raise InputError(f"{quoted(cell)} is not a finite number")
        return number

    def read_if_number(self, cell: str) -> Exact | None:
        asked = None if isinstance(cell, Numeral) else self._table.reading.options.decimal
        text = plain(cell)
        if len(text) > 3 * MAX_DIGITS:
            raise InputError(f"{quoted(cell)} is longer than a number of {MAX_DIGITS} digits")
        if _RATIO.fullmatch(text):
            return exact(Fraction(text))
        if not (readings := _readings(text)):
            return None
        mark = "." if isinstance(cell, Numeral) else asked or self._mark_for(cell, readings)
        if mark not in readings:
            raise InputError(f"{quoted(cell)} is not a number with the decimal mark {mark!r}")
        return exact(self._as_shown(readings[mark]))

    def _mark_for(self, cell: str, readings: dict[str, str]) -> str:
        if len(set(readings.values())) == 1:
            return next(iter(readings))
        if len(self._marks_seen) == 1:
            return next(iter(self._marks_seen))
        if "." in cell and not self._marks_seen and self._table.separator != ";":
            return "."
        either = " or ".join(self._table.reading.option("decimal", mark) for mark in ".,")
        raise InputError(
            f"{quoted(cell)} could be {readings['.']} or {readings[',']}; "
            f"say which is the decimal mark with {either}"
        )

    @cached_property
    def _marks_seen(self) -> set[str]:
        """The decimal marks of the cells that can be read in only one way."""
        marks: set[str] = set()
        for field in self._fields:
            for cell in set(self._table.columns[field].cells):
                number = None if isinstance(cell, Numeral) else _LEADING.match(plain(cell))
                if number and not cell.isdigit() and len(readings := _readings(number[0])) == 1:
                    marks.update(readings)
        return marks

    def _as_shown(self, text: str) -> str:
        shown = without_noise(text) if self._remove_noise else text
        if shown != text and not self._told_of_noise:
            self._told_of_noise = True
            self._table.reading.note(f"read {text} as {shown}, the way a spreadsheet shows it")
        return shown
