"""A table of breaks: rows of start and end, or whole dates."""

import re
from collections.abc import Iterable, Mapping, Sequence
from os import PathLike

from minsum.core.errors import InputError
from minsum.core.numbers import Exact
from minsum.io.cells import quoted
from minsum.io.clock import Clock
from minsum.io.dates import DAY, Moment, moments_in
from minsum.io.headers import Vocabulary
from minsum.io.numerals import Numerals, is_number, plain
from minsum.io.rules.hours import Stretch
from minsum.io.rules.sides import Side, cell_at, unit_of
from minsum.io.table import Column, Row, Table
from minsum.io.times import Times

BREAKS = Vocabulary(
    "breaks",
    {
        "start": ("starts starttime startdate breakstart begin from firstday von beginn",),
        "end": ("ends endtime enddate breakend finish stop to until till lastday bis ende",),
        "date": ("dates datum", "day days", "holiday holidays closed break breaks"),
        "duration": ("length dauer", "minutes hours"),
    },
    required=("start", "date"),
)

_FORMS = "write rows of start and end, or whole dates"
_MIDNIGHT = re.compile(r"[ T]00:00(:00)?$")


class _Overnight(str):
    """An end that stands beside its break's date, but falls on the next day."""

    __slots__ = ()


def as_rows(breaks: object) -> object:
    """Turn a Python list of pairs and dates into records. Other values stay as they are."""
    if isinstance(breaks, str | bytes | PathLike | Mapping) or hasattr(breaks, "read"):
        return breaks
    if hasattr(breaks, "columns") or not isinstance(breaks, Iterable):
        return breaks
    items = list(breaks)
    if any(isinstance(item, Mapping) for item in items):
        return items
    return [
        item if isinstance(item, Iterable) and not isinstance(item, str) else [item]
        for item in items
    ]


def breaks_in(side: Side, clock: Clock) -> list[Stretch]:
    """Return the breaks on the jobs' clock, as far as they lie after time 0."""
    if (table := _table(side)) is None:
        return []
    fields = list(table.columns)
    times = Times(table, fields, Numerals(table, fields, remove_noise=True))
    if clock.origin and clock.origin.has_date:
        _refuse_clock_times(times, side)
    asked = side.reading.options.start
    zero = clock.time_of(clock.placed(at)) if asked and (at := times.read_moment(asked)) else 0
    on = {field: times.on(clock, field, clock.unit, counts=bool(asked)) for field in fields}

    def point(field: str, index: int) -> Exact | None:
        if (time := on[field][index]) is None or isinstance(times.values[field][index], Moment):
            return time
        return time + zero

    def end_of(index: int, start: Exact) -> Exact:
        first, last = times.values["start"][index], times.values["end"][index]
        if isinstance(last, Moment) and last.is_whole_day:
            return _a_day_after(last, clock)
        if isinstance(last, Moment) and isinstance(table.columns["end"].cells[index], _Overnight):
            return _a_day_after(last, clock)
        is_midnight = isinstance(first, Moment) and first.has_date and _local(first) % DAY == 0
        # A data frame writes a single day as two equal midnights.
        if (end := point("end", index)) is not None and not (is_midnight and end == start):
            return end
        if "duration" in on and (length := on["duration"][index]) is not None:
            return start + length
        if is_midnight and isinstance(first, Moment):
            return _a_day_after(first, clock)
        raise times.error("start", index, f"has no end, and is no whole date; {_FORMS}")

    breaks = []
    for index in range(len(table)):
        if (start := point("start", index)) is None:
            raise table.error("start", index, f"it is empty; {_FORMS}")
        if (end := end_of(index, start)) < start:
            raise times.error("start", index, "is after the break's end")
        breaks.append((max(start, 0), end))
    ends = times.values["end"]
    has_days = any(isinstance(end, Moment) and end.is_whole_day for end in ends)
    count = f"read {len(breaks)} break{'s' * (len(breaks) != 1)}"
    side.reading.note(count + ("; an end without a time includes its day" if has_days else ""))
    return [(start, end) for start, end in breaks if start < end]


def _refuse_clock_times(times: Times, side: Side) -> None:
    for index, start in enumerate(times.values["start"]):
        if isinstance(start, Moment) and not start.has_date:
            advice = f"a break of every day is a gap in {side.reading.option('hours')}"
            raise times.error("start", index, f"has no date; {advice}")


def _local(moment: Moment) -> Exact:
    return moment.seconds + (moment.zone or 0)


def _a_day_after(moment: Moment, clock: Clock) -> Exact:
    return clock.time_of(clock.placed(Moment(_local(moment) + DAY, True)))


def _table(side: Side) -> Table | None:
    """Return the columns "start" and "end", and "duration" if there is one."""
    if (found := _header(side)) is None:
        return None
    top, header, fields = found
    rows = list(side.filled(top))
    cells = {field: [cell_at(row, at) for _, row in rows] for field, at in fields.items()}
    blank = [""] * len(rows)
    for position, title in enumerate(header):
        if position not in fields.values() and rows and _is_dated(cell_at(rows[0][1], position)):
            advice = "if it holds the starts or the ends, head it 'start' or 'end'"
            side.reading.warn(f"column {quoted(title)} is ignored; {advice}")
    if "date" in cells and ("start" not in cells or any(map(_is_time, cells["date"]))):
        pairs = zip(cells["date"], cells.get("start", blank), cells.get("end", blank), strict=True)
        both = [_on_date(*parts) for parts in pairs]
        cells |= {"start": [start for start, _ in both], "end": [end for _, end in both]}
        fields.setdefault("start", fields["date"])
    columns = {}
    for field in ("start", "end", *{"duration"}.intersection(fields)):
        title = cell_at(header, fields.get(field))
        unit = None if fields.get(field) == fields.get("date") else unit_of(title)
        columns[field] = Column(title or field, cells.get(field, blank), unit)
    numbers = [side.number(index) for index, _ in rows]
    return Table(side.reading, columns, numbers, separator=side.grid.separator)


def _header(side: Side) -> tuple[int, Row, dict[str, int]] | None:
    """Return the header's index, its cells, and where each field stands. It may be left out."""
    named = None
    for index, row in side.top():
        if timed := [at for at, cell in enumerate(row) if _is_time(cell)]:
            if named and {named[2].get("start"), named[2].get("date")} & {*timed}:
                return named
            widest = max((cells for _, cells in side.top()), key=lambda it: sum(map(_is_time, it)))
            timed = [at for at, cell in enumerate(widest) if _is_time(cell)]
            if len(timed) > 2:
                raise side.error(index, "head the columns, as in 'start,end' or 'date,start,end'")
            if named and "start" in named[2]:
                return named
            return index - 1, [], dict(zip(("start", "end"), timed, strict=False))
        fields = side.fields_in(row)
        if fields.keys() & {"start", "date"} and (named is None or len(fields) >= len(named[2])):
            named = index, row, fields
    if named is None and side.top():
        raise side.reading.error(f"it has no times; {_FORMS}")
    return named


def _is_time(cell: str) -> bool:
    return is_number(cell) or _is_dated(cell)


def _is_dated(cell: str) -> bool:
    try:
        return bool(_readings(cell))
    except InputError:
        return True


def _readings(cell: str) -> Sequence[Moment]:
    return list(moments_in(plain(cell)).values())


def _on_date(date: str, start: str, end: str) -> tuple[str, str]:
    """Join a date with the clock times beside it."""
    day = _MIDNIGHT.sub("", date)
    first, last = map(_clock_time, (start, end))
    if last is not None:
        end = (_Overnight if last < (first or 0) else str)(f"{day} {end}")
    return start or date if first is None else f"{day} {start}", end


def _clock_time(cell: str) -> Exact | None:
    try:
        return next((time.seconds for time in _readings(cell) if not time.has_date), None)
    except InputError:
        return None
