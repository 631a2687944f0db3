"""The times in a table: bare numbers, lengths with a unit, or dates, brought onto one clock."""

from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import cast

from minsum.core.errors import InputError
from minsum.core.numbers import Exact, quotient
from minsum.io.cells import quoted
from minsum.io.clock import Clock
from minsum.io.dates import SERIAL_DATES, Moment, Span, moments_in, span_in
from minsum.io.numerals import Numerals, plain
from minsum.io.table import Table
from minsum.io.units import SECONDS

Time = Exact | Span | Moment | None

_NO_DUE_DATE = ("-", "--", "\N{EN DASH}", "\N{EM DASH}", "n/a", "na", "none", "null")
_UNIT_ADVICE = "pass --unit (such as --unit min), or put the unit in the header"


class Times:
    """The columns of times in one table. A "duration" is a length; the others are points."""

    def __init__(self, table: Table, fields: Sequence[str], numerals: Numerals) -> None:
        self._table = table
        self._numerals = numerals
        self._fields = [field for field in fields if field in table.columns]
        self.values: Mapping[str, Sequence[Time]] = {
            field: numerals.plain_column(field) or self._parse(field) for field in self._fields
        }
        self._kinds = {field: set(map(type, values)) for field, values in self.values.items()}

    def holding(self, kind: type[Span | Moment]) -> list[str]:
        """Return the fields that have a cell of this kind."""
        return [field for field in self._fields if kind in self._kinds[field]]

    def first(self, field: str, kind: type[Span | Moment]) -> int:
        return next(at for at, value in enumerate(self.values[field]) if isinstance(value, kind))

    def error(self, field: str, index: int, cause: str) -> InputError:
        cell = quoted(self._table.columns[field].cells[index])
        return self._table.error(field, index, f"{cell} {cause}")

    def on(
        self, clock: Clock, field: str, bare_unit: str | None, *, counts: bool
    ) -> list[Exact | None]:
        """Return a column on the clock.

        Bare numbers are in their header's unit, else in `bare_unit`. Unless a point in time
        `counts` from time 0, it must be a date.
        """
        unit = self._table.columns[field].unit or bare_unit
        factor: Exact | None = 1 if clock.unit in (None, unit) else None
        if unit in SECONDS and clock.unit in SECONDS:
            factor = quotient(SECONDS[unit or ""], clock.seconds_per_unit)
        must_be_date = field != "duration" and not counts and clock.origin is not None
        if factor == 1 and not must_be_date and not self._kinds[field] & {Span, Moment}:
            return cast("list[Exact | None]", self.values[field])

        def convert(time: Time) -> Exact | None:
            if time is None:
                return None
            if isinstance(time, Moment):
                if clock.origin is None:
                    raise InputError(
                        f"is {time.kind}, but the jobs have none; "
                        "say when their time 0 is with --start, and give their --unit"
                    )
                if time.kind != clock.origin.kind:
                    raise InputError(f"is {time.kind}, and another time is {clock.origin.kind}")
                return clock.time_of(time)
            if clock.origin and must_be_date:
                raise InputError(
                    f"is not {clock.origin.kind}, as other times are; write it as one, "
                    "or pass --start and --unit to count from there"
                )
            if isinstance(time, Span):
                if clock.unit not in SECONDS:
                    raise InputError(f"has a unit, but the jobs' times have none; {_UNIT_ADVICE}")
                return quotient(time.seconds, clock.seconds_per_unit)
            if factor is None and time:
                if unit:
                    raise InputError(f"is in {unit}, which cannot be converted to {clock.unit}")
                if field != "duration" and int(time) in SERIAL_DATES:
                    advice = "format it as a date, or if it is none, pass --unit"
                    raise InputError(f"has no unit, and looks like a spreadsheet's day; {advice}")
                raise InputError(f"has no unit, beside dates or times that have; {_UNIT_ADVICE}")
            return time if factor == 1 else quotient(time * (factor or 0), 1)

        converted: list[Exact | None] = []
        try:
            converted.extend(map(convert, self.values[field]))
        except InputError as error:
            raise self.error(field, len(converted), str(error)) from None
        return converted

    def read_moment(self, cell: str) -> Moment | None:
        readings = moments_in(plain(cell))
        if not readings or "" in readings:
            return readings.get("")
        if (asked := self._table.reading.options.date_order) is not None:
            if asked not in readings:
                raise InputError(f"{quoted(cell)} is not a date in the order {asked}")
            return readings[asked]
        orders = [order for order in readings if order in self._orders]
        if len({readings[order] for order in orders}) == 1:
            return readings[orders[0]]
        if not orders:
            raise InputError(f"{quoted(cell)} and other dates differ in the order of day and month")
        options = " or ".join(f"--date-order {order}" for order in orders)
        raise InputError(f"{quoted(cell)} does not show which is the day; pass {options}")

    @cached_property
    def _orders(self) -> set[str]:
        """The orders of day, month and year in which every date of the table is valid."""
        orders = {"dmy", "mdy", "ymd"}
        for field in self._fields:
            for readings in self._table.parse(field, lambda cell: moments_in(plain(cell))):
                if readings and "" not in readings:
                    orders &= readings.keys()
        return orders

    def _parse(self, field: str) -> list[Time]:
        unit = self._table.columns[field].unit

        def parse(cell: str) -> Time:
            if (number := self._numerals.read_if_number(cell)) is not None:
                return number
            if field == "due" and cell.lower() in _NO_DUE_DATE:
                return None
            if cell.count(":") == 1 and unit in ("min", "s"):
                raise InputError(
                    f"{quoted(cell)} under a header in {unit} could be hours and minutes, or "
                    "minutes and seconds; write all three, as in 0:01:30, or a number"
                )
            moment = None if field == "duration" else self.read_moment(cell)
            if time := moment or span_in(plain(cell), self._numerals.read):
                return time
            if cell.startswith("="):
                return self._numerals.read(cell)
            if cell.startswith("-") and span_in(plain(cell[1:]), self._numerals.read):
                raise InputError(f"{quoted(cell)} is negative")
            forms = "90 min or 1:30" if field == "duration" else "2024-03-01 08:00"
            raise InputError(f"{quoted(cell)} is not a finite number, nor a time such as {forms}")

        return self._table.parse(field, parse)
