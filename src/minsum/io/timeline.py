"""The times of a table of jobs, brought onto one clock."""

from dataclasses import dataclass, replace
from itertools import pairwise

from minsum.core.errors import InputError
from minsum.core.numbers import Exact, quotient
from minsum.io.cells import quoted
from minsum.io.clock import Clock
from minsum.io.dates import DAY, Moment, Span, in_zone, span_in
from minsum.io.headers import LENGTHS
from minsum.io.numerals import Numerals, plain
from minsum.io.rules.workshop import StatedRules
from minsum.io.table import Reading, Table
from minsum.io.times import Times, Values
from minsum.io.units import SECONDS
from minsum.io.zones import zone_named

TIMES = ("duration", "release", "due", "setup", "latest_end", "fixed_start")


@dataclass(frozen=True)
class Timeline:
    """`values` has each column of times on the clock. A job without a release has `start`."""

    clock: Clock
    values: Values
    start: Exact
    now: Exact | None


def timeline_of(table: Table, times: Times, numerals: Numerals, workshop: StatedRules) -> Timeline:
    options = table.reading.options
    _time_whole_days(table, times, workshop)
    times.place(options.timezone, by_headers=_headers_differ_in_zone(table, times))
    start = _moment_asked("start", table, times)
    now = None if options.ignore_rules else _now(table, times, numerals)
    if isinstance(now, Moment) and start is None and "release" not in times.holding(Moment):
        start = now
    clock, bare_unit = _clock(table, times, start, now if isinstance(now, Moment) else None)
    values = {f: times.on(clock, f, bare_unit, counts=start is not None) for f in times.values}
    zero = clock.time_of(start) if start else 0
    if zero:
        values |= {
            field: [
                value if value is None or isinstance(given, Moment) else value + zero
                for value, given in zip(values[field], times.values[field], strict=True)
            ]
            for field in values.keys() - LENGTHS
        }
    for field in values.keys() - {"due"}:
        check_signs(table, field, values[field])
    timeline = Timeline(clock, values, zero, _on(clock, now, zero, table))
    overdue = -min(filter(None, values.get("due", ())), default=0)
    return _moved_back(timeline, overdue, table) if overdue > 0 else timeline


def now_on(clock: Clock, reading: Reading) -> Exact | None:
    """Return the option `now` for jobs that already have their clock."""
    table = Table(reading, {}, ())
    numerals = Numerals(table, (), remove_noise=True)
    now = _now(table, Times(table, (), numerals), numerals)
    if isinstance(now, Moment):
        now = clock.placed(now)
        if clock.origin is None or now.kind != clock.origin.kind or clock.time_of(now) < 0:
            cause = f"must be a time like the jobs' own, from {clock.show_time(0)} on"
            raise reading.error(f"{reading.option('now')} {cause}")
    return _on(clock, now, clock.shift, table)


def check_signs(table: Table, field: str, column: list[Exact | None]) -> None:
    text = "".join(cells := table.columns[field].cells)
    if "-" in text or not text.isascii():
        for index, value in enumerate(column):
            if value is not None and value.numerator < 0:
                raise table.error(field, index, f"{quoted(cells[index])} is negative")


def _moved_back(timeline: Timeline, overdue: Exact, table: Table) -> Timeline:
    """Let time 0 be the earliest due date, since no time of a job is negative."""
    clock = timeline.clock
    if clock.origin is None:
        clock = replace(clock, shift=overdue)
        table.reading.note(f"a job is already overdue by {clock.show_length(overdue)}")
    else:
        clock = replace(clock, origin=clock.moment_at(-overdue))
    values = {
        field: column if field in LENGTHS else [t if t is None else t + overdue for t in column]
        for field, column in timeline.values.items()
    }
    now = timeline.now
    if now is None and ("setup" in values or table.reading.options.setups is not None):
        now = timeline.start
    return Timeline(clock, values, timeline.start + overdue, now if now is None else now + overdue)


def _time_whole_days(table: Table, times: Times, workshop: StatedRules) -> None:
    """Give a due date without a time the time that the user asks for, or the end of work."""
    reading = table.reading
    asked = _moment_asked("due_time", table, times)
    if asked and (asked.has_date or asked.zone is not None or asked.seconds > DAY):
        raise InputError(f"{reading.option('due_time')} must be a time of day, such as 17:00")
    is_used = False
    for field in {"due", "latest_end"}.intersection(times.holding(Moment)):
        # A data frame has no dates without a time; its columns of days are all midnights.
        cells = filter(None, table.columns[field].cells)
        are_days = all(cell.endswith("00:00:00") for cell in cells)

        def timed(moment: Moment, are_days: bool = are_days) -> Moment:
            nonlocal is_used
            if not (moment.is_whole_day or are_days):
                return moment
            is_used = True
            if asked is None:
                end = workshop.end_of_work(moment._replace(is_whole_day=False))
                return moment if end is None else end._replace(is_whole_day=False)
            return moment._replace(seconds=moment.seconds + asked.seconds, is_whole_day=False)

        if asked or reading.options.hours:
            times.change(field, timed)
    if asked and not is_used:
        reading.note(f"{reading.option('due_time')} has no effect: no due date lacks a time")


def _headers_differ_in_zone(table: Table, times: Times) -> bool:
    """Say whether the zones in the headers matter. One that all dates share does not."""
    fields = times.holding(Moment)
    zones = {field: table.columns[field].heading.zone for field in fields}
    if not any(zones.values()):
        return False
    in_cells = any(
        isinstance(t, Moment) and t.zone is not None for f in fields for t in times.values[f]
    )
    if table.reading.options.timezone or in_cells or len({*zones.values()} - {None}) > 1:
        return True
    if bare := [table.columns[field].header for field in fields if zones[field] is None]:
        zone, option = next(filter(None, zones.values())), table.reading.option("timezone")
        table.reading.warn(f"{quoted(bare[0])} is taken to be in {zone} too; if not, pass {option}")
    return False


def _moment_asked(name: str, table: Table, times: Times) -> Moment | None:
    options = table.reading.options
    if (text := getattr(options, name)) is None:
        return None
    try:
        if (moment := times.read_moment(text)) is None:
            example = "17:00" if name == "due_time" else "2024-03-01 08:00"
            raise InputError(f"{quoted(text)} is not a date or clock time such as {example!r}")
    except InputError as error:
        raise InputError(f"{table.reading.option(name)}: {error}") from None
    if options.timezone and moment.has_date and moment.zone is None:
        return in_zone(moment, zone_named(options.timezone))
    return moment


def _now(table: Table, times: Times, numerals: Numerals) -> Exact | Span | Moment | None:
    if (text := table.reading.options.now) is None:
        return None
    try:
        number = numerals.read_if_number(text)
        span = None if ":" in text else span_in(plain(text), numerals.read)
    except InputError as error:
        raise InputError(f"{table.reading.option('now')}: {error}") from None
    return number if number is not None else span or _moment_asked("now", table, times)


def _on(clock: Clock, now: Exact | Span | Moment | None, zero: Exact, table: Table) -> Exact | None:
    option = table.reading.option
    if isinstance(now, Moment):
        return clock.time_of(now)
    if isinstance(now, Span):
        if clock.unit not in SECONDS:
            raise table.reading.error(
                f"{option('now')} has a unit, but the jobs have none; pass {option('unit')}"
            )
        now = quotient(now.seconds, clock.seconds_per_unit)
    if now is not None and now < 0:
        raise InputError(f"{option('now')} must not be negative")
    return None if now is None else now + zero


def _clock(
    table: Table, times: Times, start: Moment | None, now: Moment | None
) -> tuple[Clock, str | None]:
    """Return the clock of the jobs, and the unit of the bare numbers that state none."""
    reading, asked = table.reading, table.reading.options.unit
    dated = times.holding(Moment)
    is_released = "release" in dated or any(times.values.get("release", ()))
    if dated and start is None and not is_released:
        advice = f"add a release column of dates, or pass {reading.option('start')}"
        raise times.error(
            dated[0], times.first(dated[0], Moment), f"needs a time to count from; {advice}"
        )
    moments = [t for field in dated for t in times.values[field] if isinstance(t, Moment)]
    offsets = _change_of_offset(moments) if moments and moments[0].zone is not None else ()
    origin = None
    if moments := [*filter(None, [start]), *moments]:
        if now and now.kind != moments[0].kind:
            cause = f"{reading.option('now')} is {now.kind}, and another time is {moments[0].kind}"
            raise reading.error(f"{cause}; write both in the same form")
        first = moments[0]
        alike = (m.seconds for m in (*moments, now or first) if m.has_date == first.has_date)
        origin = Moment(min(alike), first.has_date, (offsets or moments)[0].zone)

    stated = {table.columns[field].unit for field in times.values} - {None}
    of_durations = table.columns["duration"].unit
    if not (origin or times.holding(Span) or len(stated) > 1):
        # At most one unit is named, so all the numbers share it.
        return Clock(asked or of_durations), asked or of_durations
    written = {time.unit for time in times.values["duration"] if isinstance(time, Span)}
    unit = asked or of_durations or (written.pop() if len(written) == 1 else None) or "min"
    if unit not in SECONDS:
        raise reading.error(f"{unit} have no fixed length; give the durations in another unit")
    timezone = reading.options.timezone if origin and origin.has_date else None
    return Clock(unit, origin, timezone, () if timezone else offsets[1:]), asked


def _change_of_offset(moments: list[Moment]) -> tuple[Moment, ...]:
    """Return the first date in each of two offsets, if the clocks changed once between them."""
    zones = {moment.zone for moment in moments}
    if None in zones or len(zones) != 2:
        return ()
    ordered = sorted({moment._replace(is_whole_day=False) for moment in moments})
    changes = [later for earlier, later in pairwise(ordered) if earlier.zone != later.zone]
    is_an_hour = abs((ordered[0].zone or 0) - (changes[0].zone or 0)) == 3600
    return (ordered[0], *changes) if len(changes) == 1 and is_an_hour else ()
