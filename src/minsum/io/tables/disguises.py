"""Dates and times of day that look like numbers: 20260313, 13.03, 0830, 46400.3333333333."""

import datetime as dt
import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from math import gcd

from minsum.core.errors import InputError
from minsum.io.cells import quoted
from minsum.io.dates import SERIAL_DATES, local_datetime, moments_in
from minsum.io.table import Column, Reading
from minsum.io.tables.contents import are_packed_dates

_DAY_AND_MONTH = re.compile(r"(\d\d?)(?:([-/])(\d\d?)|(\.)(\d\d|\d(?=\.))(\.?))", re.ASCII)
_DAY_NUMBER = re.compile(r"\d{5}([.,]\d{1,15})?", re.ASCII)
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


def with_day_numbers_as_dates(columns: Mapping[str, Column], reading: Reading) -> dict[str, Column]:
    """Return the columns that hold a spreadsheet's day numbers, as dates.

    Only a time of day gives them away: nobody types 46400.3333333333, which is 08:00.
    """
    found = {
        field: column
        for field, column in columns.items()
        if not column.unit
        and any(column.cells)
        and all(map(_is_day_number, filter(None, column.cells)))
    }
    cells = (cell for column in found.values() for cell in column.cells)
    if (example := next((cell for cell in cells if len(cell) > 11), None)) is None:
        return {}
    reading.note(f"read {example} as {_dated(example)}, the way a spreadsheet counts days")
    return {
        f: replace(c, cells=[cell and _dated(cell) for cell in c.cells]) for f, c in found.items()
    }


def _is_day_number(cell: str) -> bool:
    if not _DAY_NUMBER.fullmatch(cell) or int(cell[:5]) not in SERIAL_DATES:
        return False
    minutes = float(cell.replace(",", ".")) * 1440
    return abs(minutes - round(minutes)) < 0.001


def _dated(cell: str) -> str:
    minutes = round(float(cell.replace(",", ".")) * 1440)
    moment = dt.datetime(1899, 12, 30) + dt.timedelta(minutes=minutes)
    return str(moment.date()) if cell.isdigit() else moment.isoformat(" ", "minutes")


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
