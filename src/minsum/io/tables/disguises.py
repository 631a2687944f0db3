"""Dates and times of day that look like numbers: 20260313, 13.03, 0830."""

import datetime as dt
import re
from collections.abc import Sequence
from contextlib import suppress
from math import gcd

from minsum.core.errors import InputError
from minsum.io.cells import quoted
from minsum.io.dates import local_datetime, moments_in
from minsum.io.table import Reading
from minsum.io.tables.contents import are_packed_dates

_DAY_AND_MONTH = re.compile(r"(\d\d?)(?:([-/])(\d\d?)|(\.)(\d\d|\d(?=\.))(\.?))", re.ASCII)
_HOUR_AND_MINUTE = re.compile(r"([01]\d|2[0-4])[0-5]\d", re.ASCII)


def undisguised(header: str, cells: Sequence[str], reading: Reading) -> Sequence[str]:
    """Return a column of points in time, for which no unit is stated, in a plain form."""
    if are_packed_dates(cells):
        reading.note(f"column {quoted(header)} is read as dates: year, month and day")
        return [_unpacked(cell) for cell in cells]
    if not any(cells):
        return cells
    if all(map(_HOUR_AND_MINUTE.fullmatch, filter(None, cells))):
        if padded := next((cell for cell in cells if cell.startswith("0")), None):
            advice = f"if it is a time of day, write {padded[:2]}:{padded[2:]}"
            reading.warn(f"{quoted(padded)} under {quoted(header)} is read as a number; {advice}")
    elif all(map(_DAY_AND_MONTH.fullmatch, filter(None, cells))):
        return _with_years(header, cells, reading)
    return cells


def _unpacked(cell: str) -> str:
    time = f" {cell[8:10]}:{cell[10:12]}:{cell[12:] or '00'}" if cell[8:] else ""
    return f"{cell[:4]}-{cell[4:6]}-{cell[6:8]}{time}" if cell.strip("0") else ""


def _with_years(header: str, cells: Sequence[str], reading: Reading) -> Sequence[str]:
    pairs = {cell: [*map(int, re.findall(r"\d+", cell))] for cell in dict.fromkeys(cells) if cell}
    example = next(iter(pairs))
    orders = [
        order
        for order, step in (("dmy", 1), ("mdy", -1))
        if all(
            1 <= day <= 31 and 1 <= month <= 12
            for day, month in (p[::step] for p in pairs.values())
        )
        and (order == "dmy" or "." not in example)
    ]
    if not orders:
        return cells
    if not any(_is_no_number(cell, pair) for cell, pair in pairs.items()):
        if "date" in header.lower() or "." in example:
            advice = "if it is a day and a month, add the year"
            reading.warn(f"{quoted(example)} under {quoted(header)} is read as a number; {advice}")
        return cells
    cause = f"column {quoted(header)} holds days without a year, such as {quoted(example)}"
    if (start := _start(reading)) is None:
        raise reading.error(
            f"{cause}; add it, or give a date near them with {reading.option('start')}"
        )
    if reading.options.date_order in orders:
        orders = [reading.options.date_order or ""]
    if len(orders) > 1:
        either = " or ".join(reading.option("date_order", order) for order in orders)
        raise reading.error(f"{cause}, which does not show which is the day; pass {either}")
    reading.note(f"{cause}; each is taken in the year that puts it nearest to the start")
    step = 1 if orders == ["dmy"] else -1
    dates = {cell: _nearest(start, pair[::step]) or cell for cell, pair in pairs.items()}
    return [dates.get(cell, "") for cell in cells]


def _is_no_number(cell: str, pair: Sequence[int]) -> bool:
    """Say whether nobody would write a decimal or a fraction like this."""
    is_padded = cell.startswith("0") or "/0" in cell
    return is_padded or "-" in cell or cell.endswith(".") or ("/" in cell and gcd(*pair) > 1)


def _start(reading: Reading) -> dt.datetime | None:
    with suppress(InputError):
        for moment in moments_in(reading.options.start or reading.options.now or "").values():
            return local_datetime(moment) if moment.has_date else None
    return None


def _nearest(start: dt.datetime, day_and_month: Sequence[int]) -> str | None:
    dates = []
    for year in range(start.year - 1, start.year + 2):
        with suppress(ValueError):
            dates.append(dt.date(year, day_and_month[1], day_and_month[0]))
    return str(min(dates, key=lambda date: abs(date - start.date()))) if dates else None
