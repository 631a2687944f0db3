"""The times in a table: bare numbers, lengths with a unit, or dates, brought onto one clock."""

import re
from collections.abc import Callable, Sequence
from functools import cached_property, partial
from typing import cast

from minsum.core.errors import InputError
from minsum.core.numbers import Exact, quotient
from minsum.io.cells import quoted
from minsum.io.clock import Clock
from minsum.io.dates import (
    SERIAL_DATES,
    Moment,
    Span,
    in_zone,
    minutes_and_seconds_in,
    moments_in,
    span_in,
    write_moment,
)
from minsum.io.headers import LENGTHS
from minsum.io.headings import remarks_in
from minsum.io.numerals import Numerals, plain
from minsum.io.table import Table
from minsum.io.units import SECONDS
from minsum.io.zones import (
    abbreviation_at_local,
    is_zone,
    offset_of,
    offsets_at_local,
    zone_named,
)
from minsum.toolkit.arguments import argument

Time = Exact | Span | Moment | None
Values = dict[str, list[Exact | None]]
"""Columns of times on a clock, by field."""

NOTHING = ("-", "--", "\N{EN DASH}", "\N{EM DASH}", "n/a", "na", "none", "null")
"""What people write in a cell that has no value."""

_OPTIONAL = ("due", "setup", "latest_end", "fixed_start")
_ZONE_NAME = re.compile(r"(.*\d(?: ?[ap]\.?m\.?)?) ?[ (\[]([a-z][\w/+:-]*)[)\]]?", re.IGNORECASE)
_HOURS_POINT_MINUTES = re.compile(r"(\d{1,9})(?:[.,]([0-5]\d?))?", re.ASCII)


def without_zone(text: str) -> tuple[str, str | None]:
    """Split "08:00 CET" into the time and the name of its zone."""
    match = _ZONE_NAME.fullmatch(text[:100])
    return (match[1], match[2]) if match and is_zone(match[2]) else (text, None)


class Times:
    """The columns of times in one table. Those of `LENGTHS` are lengths, the others points."""

    def __init__(self, table: Table, fields: Sequence[str], numerals: Numerals) -> None:
        self._table = table
        self._numerals = numerals
        self.is_placed = False
        self._fields = [field for field in fields if field in table.columns]
        self.values: dict[str, Sequence[Time]] = {f: self._read(f) for f in self._fields}
        self._kinds = {field: set(map(type, values)) for field, values in self.values.items()}

    def holding(self, kind: type[Span | Moment]) -> list[str]:
        """Return the fields that have a cell of this kind."""
        return [field for field in self._fields if kind in self._kinds[field]]

    def first(self, field: str, kind: type[Span | Moment]) -> int:
        return next(at for at, value in enumerate(self.values[field]) if isinstance(value, kind))

    def error(self, field: str, index: int, cause: str) -> InputError:
        cell = quoted(self._table.columns[field].cells[index])
        return self._table.error(field, index, f"{cell} {cause}")

    def change(self, field: str, changed: Callable[[Moment], Moment]) -> None:
        """Replace each distinct moment of a column."""
        times = self.values[field]
        new: dict[Time, Time] = {}
        for time in dict.fromkeys(times):
            try:
                new[time] = changed(time) if isinstance(time, Moment) else time
            except InputError as error:
                raise self.error(field, times.index(time), str(error)) from None
        self.values[field] = [new[time] for time in times]

    def place(self, timezone: str | None, *, by_headers: bool) -> None:
        """Give the dates that have no time zone that of their header, or else this one."""
        self.is_placed = True
        for field in self.holding(Moment):
            column = self._table.columns[field]
            own = column.heading.zone if by_headers else None
            if own and "/" not in own and offset_of(own) is None:
                if timezone is None:
                    cause = f"{own!r} in the header {quoted(column.header)} is not one time zone"
                    raise self._table.reading.error(f"{cause}; {self._zone_advice}")
                own = None
            if zone := own or timezone:
                self.change(field, partial(self._placed, zone=zone, is_asked=not own))

    def _placed(self, moment: Moment, zone: str, is_asked: bool = False) -> Moment:
        if moment.zone is not None or (is_asked and not moment.has_date):
            return moment
        if not moment.has_date and (east := offset_of(zone)) is not None:
            return moment._replace(seconds=moment.seconds - east, zone=east)
        before, after = offsets_at_local(int(moment.seconds), zone_named(zone))
        if before < after and not moment.is_whole_day:
            raise InputError(f"does not exist in {zone}, whose clocks skip that hour")
        if before > after:
            twice = f"{write_moment(moment, with_seconds=False)} comes twice in {zone}"
            self._table.reading.warn(f"{twice}, and is read as the first; else add its offset")
        return in_zone(moment, zone_named(zone))

    @property
    def _zone_advice(self) -> str:
        return f"name the place, as in {self._table.reading.option('timezone', 'Europe/Paris')}"

    def on(
        self, clock: Clock, field: str, bare_unit: str | None, *, counts: bool
    ) -> list[Exact | None]:
        """Return a column on the clock.

        Bare numbers are in their header's unit, else in `bare_unit`. Unless a point in time
        `counts` from time 0, it must be a date.
        """
        if clock.origin is not None and clock.origin.zone is not None and not self.is_placed:
            self.place(clock.timezone, by_headers=True)
        option = self._table.reading.option
        unit_advice = f"pass {option('unit', 'min')} or the like, or put the unit in the header"
        unit = self._table.columns[field].unit or bare_unit
        shift = 0 if field in LENGTHS else clock.shift
        factor: Exact | None = 1 if clock.unit in (None, unit) else None
        if unit in SECONDS and clock.unit in SECONDS:
            factor = quotient(SECONDS[unit or ""], clock.seconds_per_unit)
        must_be_date = field not in LENGTHS and not counts and clock.origin is not None
        if factor == 1 and not (must_be_date or shift) and not self._kinds[field] & {Span, Moment}:
            return cast("list[Exact | None]", self.values[field])

        def convert(time: Time) -> Exact | None:
            if time is None:
                return None
            if isinstance(time, Moment):
                if clock.origin is None:
                    raise InputError(
                        f"is {time.kind}, but the jobs have none; "
                        f"say when their time 0 is with {argument('start', of='read')}, "
                        f"and give their {argument('unit', of='read')}"
                    )
                if time.kind != clock.origin.kind:
                    cause = f"is {time.kind}, and another time is {clock.origin.kind}"
                    is_zoneless = time.has_date and clock.origin.has_date
                    if is_zoneless:
                        cause += f"; {self._zone_advice}"
                    elif not time.has_date:
                        joined = option(
                            "columns", {field: f"DATES+{self._table.columns[field].header}"}
                        )
                        cause += f"; if a column has its date, join them with {joined}"
                    raise InputError(cause)
                return clock.time_of(time)
            if clock.origin and must_be_date:
                raise InputError(
                    f"is not {clock.origin.kind}, as other times are; write it as one, "
                    f"or pass {option('start')} and {option('unit')} to count from there"
                )
            if isinstance(time, Span):
                if clock.unit not in SECONDS:
                    raise InputError(f"has a unit, but the jobs' times have none; {unit_advice}")
                return quotient(time.seconds, clock.seconds_per_unit) + shift
            if factor is None and time:
                if unit:
                    raise InputError(f"is in {unit}, which cannot be converted to {clock.unit}")
                if field not in LENGTHS and int(time) in SERIAL_DATES:
                    advice = f"format it as a date, or if it is none, pass {option('unit')}"
                    raise InputError(f"has no unit, and looks like a spreadsheet's day; {advice}")
                raise InputError(f"has no unit, beside dates or times that have; {unit_advice}")
            return time if factor == 1 and not shift else quotient(time * (factor or 0) + shift, 1)

        converted: list[Exact | None] = []
        try:
            converted.extend(map(convert, self.values[field]))
        except InputError as error:
            raise self.error(field, len(converted), str(error)) from None
        return converted

    def read_moment(self, cell: str) -> Moment | None:
        readings = moments_in(text := plain(cell))
        if not readings:
            text, zone = without_zone(text)
            moment = self.read_moment(text) if zone else None
            return self._named(moment, zone) if moment and zone else None
        if "" in readings:
            return readings[""]
        if (asked := self._table.reading.options.date_order) is not None:
            if asked not in readings:
                raise InputError(f"{quoted(cell)} is not a date in the order {asked}")
            return readings[asked]
        orders = [order for order in readings if order in self._orders]
        if len({readings[order] for order in orders}) == 1:
            return readings[orders[0]]
        if not orders:
            raise InputError(f"{quoted(cell)} and other dates differ in the order of day and month")
        options = " or ".join(self._table.reading.option("date_order", order) for order in orders)
        raise InputError(f"{quoted(cell)} does not show which is the day; pass {options}")

    def _named(self, moment: Moment, zone: str) -> Moment:
        """Place a moment in the zone that its cell names."""
        asked = self._table.reading.options.timezone
        if moment.zone is not None:
            return moment
        if (east := offset_of(zone)) is not None:
            return moment._replace(seconds=moment.seconds - east, zone=east)
        if "/" in zone:
            return self._placed(moment, zone)
        if (
            asked is None
            or abbreviation_at_local(int(moment.seconds), zone_named(asked)) != zone.lower()
        ):
            advice = f"write an offset such as +01:00, or {self._zone_advice}"
            raise InputError(f"{zone!r} stands for several time zones; {advice}")
        return self._placed(moment, asked)

    @cached_property
    def _orders(self) -> set[str]:
        """The orders of day, month and year in which every date of the table is valid."""
        orders = {"dmy", "mdy", "ymd"}
        for field in self._fields:
            if stated := self._table.columns[field].heading.date_order:
                orders &= {stated}
            for readings in self._table.parse(field, _readings):
                if readings and "" not in readings:
                    orders &= readings.keys()
        return orders

    def _read(self, field: str) -> Sequence[Time]:
        column = self._table.columns[field]
        if column.heading.notation != "h.mm" and (numbers := self._numerals.plain_column(field)):
            return numbers
        notation = column.heading.notation
        if field in LENGTHS and notation is None:
            notation = self._notation(field)
        return self._table.parse(field, partial(self._parse, field, notation))

    def _notation(self, field: str) -> str | None:
        """Judge from its other cells whether a column's "12:53" is minutes and seconds."""
        column, reading = self._table.columns[field], self._table.reading
        timed = [cell for cell in set(column.cells) if ":" in cell]
        short = [cell for cell in timed if cell.count(":") == 1 and cell.replace(":", "").isdigit()]
        if not short or len(short) == len(timed):
            return None
        example = f"{quoted(min(short))} under {quoted(column.header)}"
        if any("-" in cell[1:] or ("." in cell and cell.count(":") == 1) for cell in timed):
            reading.note(f"{example} is read as minutes and seconds, as Slurm writes them")
            return "m:ss"
        if any(cell.count(":") == 2 for cell in timed) and column.unit not in ("min", "s"):
            reading.warn(
                f"{example} is read as hours and minutes, though other cells have seconds; "
                f"say which it is with {self._notation_advice(field)}"
            )
        return None

    def _notation_advice(self, field: str) -> str:
        reading, header = self._table.reading, self._table.columns[field].header
        bare = header.removesuffix(remarks_in(header)).strip()
        return " or ".join(reading.column_option(field, f"{bare} ({n})") for n in ("h:mm", "mm:ss"))

    def _parse(self, field: str, notation: str | None, cell: str) -> Time:
        text, read_number = plain(cell), self._numerals.read
        if notation == "h.mm" and (match := _HOURS_POINT_MINUTES.fullmatch(text)):
            text = f"{match[1]}:{match[2] or '':0<2}"
        elif (number := self._numerals.read_if_number(cell)) is not None:
            return number
        if field in _OPTIONAL and cell.lower() in NOTHING:
            return None
        if notation == "m:ss" and (span := minutes_and_seconds_in(text)):
            return span
        unit = self._table.columns[field].unit
        is_short = unit in ("min", "s") and notation is None
        if is_short and cell.count(":") == 1 and len(cell) < 10 and "." not in cell:
            raise InputError(
                f"{quoted(cell)} under a header in {unit} could be hours and minutes, or minutes "
                f"and seconds; say which with {self._notation_advice(field)}"
            )
        moment = None if field in LENGTHS else self.read_moment(text)
        if time := moment or span_in(text, read_number):
            return time
        if cell.startswith("="):
            return read_number(cell)
        if text.startswith("-") and (span := span_in(text[1:], read_number)):
            return span._replace(seconds=-span.seconds)
        forms = "90 min or 1:30" if field in LENGTHS else "2024-03-01 08:00"
        raise InputError(f"{quoted(cell)} is not a finite number, nor a time such as {forms}")


def _readings(cell: str) -> dict[str, Moment]:
    return moments_in(plain(cell)) or moments_in(without_zone(plain(cell))[0])
