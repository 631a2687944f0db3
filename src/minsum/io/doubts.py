"""Times that can be read, but may not mean what they say."""

import re
from fractions import Fraction

from minsum.io.cells import quoted
from minsum.io.dates import DAY, SERIAL_DATES, Moment, Span
from minsum.io.headers import JOBS, LENGTHS
from minsum.io.headings import remarks_in
from minsum.io.table import Column, Table
from minsum.io.tables.contents import Look, look_of
from minsum.io.timeline import Timeline
from minsum.io.times import Times, Values

_FAR_BEYOND = 1000
_PLACEHOLDER = re.compile(
    r"-(1|99+)(\.0)?|.*\b(0001|1753|1899|1900)[-/ ].*|.*[./]1900|1970-01-01.*"
)


def remark_on_times(table: Table, times: Times, timeline: Timeline) -> None:
    clock = timeline.clock
    if clock.origin is not None:
        table.reading.note(f"times and costs count in {clock.unit} from {clock.show_time(0)}")
    if "due" in times.holding(Moment):
        _on_whole_days(table, times, timeline)
        _on_night_shifts(table, times)
    for field in times.values:
        if field not in LENGTHS:
            _on_day_numbers(table, times, timeline, field)
    _on_placeholders(table, timeline)
    _on_releases_before_start(table, timeline)
    _on_unknown_units(table)
    _on_unknown_zones(table, times)
    _on_durations(table, times)


def _on_whole_days(table: Table, times: Times, timeline: Timeline) -> None:
    reading, values = table.reading, timeline.values
    if reading.options.due_time or reading.options.hours:
        return
    are_days = all(cell.endswith("00:00:00") for cell in filter(None, table.columns["due"].cells))
    dues = enumerate(times.values["due"])
    if not (
        days := [at for at, t in dues if isinstance(t, Moment) and (t.is_whole_day or are_days)]
    ):
        return
    advice = f"for its end, pass {reading.option('due_time', '24:00')}"
    reading.note(f"a due date without a time of day means 00:00, the start of that day; {advice}")
    day = Fraction(DAY) / timeline.clock.seconds_per_unit
    releases = values.get("release") or [timeline.start] * len(table)
    dues_on_clock = values["due"]
    if same_day := [at for at in days if 0 <= (releases[at] or 0) - (dues_on_clock[at] or 0) < day]:
        cause = "the job is due at 00:00 on the day of its release, and so is late"
        reading.warn(f"in {table.places(same_day)}, {cause}; {advice}")


def _on_night_shifts(table: Table, times: Times) -> None:
    pairs = enumerate(zip(times.values.get("release", ()), times.values["due"], strict=False))
    if early := [
        index
        for index, (release, due) in pairs
        if isinstance(due, Moment)
        and not due.has_date
        and isinstance(release, Moment)
        and due.seconds < release.seconds
    ]:
        advice = "for the next day, write dates, or 26:00 for 02:00"
        table.reading.warn(f"the due time is before the release in {table.places(early)}; {advice}")


def _on_day_numbers(table: Table, times: Times, timeline: Timeline, field: str) -> None:
    column, source = times.values[field], table.columns[field]
    if field in times.holding(Moment) or not any(column):
        return
    filled = (time for time in column if time is not None)
    is_serial = (isinstance(t, int | Fraction) and int(t) in SERIAL_DATES for t in filled)
    may_be_dates = "date" in source.header.lower() or (timeline.clock.unit and not source.unit)
    if may_be_dates and all(is_serial):
        advice = "if they are a spreadsheet's day numbers, format them as dates"
        table.reading.warn(f"the {field} column is read as plain numbers; {advice}")
    elif (
        timeline.clock.unit not in (None, "s", "ms")
        and not source.unit
        and look_of(source.cells) is Look.TIMESTAMPS
    ):
        advice = table.reading.column_option(field, f"{source.header} (s)")
        table.reading.warn(
            f"the numbers under {quoted(source.header)} are read in {timeline.clock.unit}; if they "
            f"are seconds since 1970, pass {advice}"
        )
    elif field == "due" and not source.unit and _are_far_beyond(timeline.values):
        table.reading.warn(
            f"every number under {quoted(source.header)} lies far beyond all the work; "
            "if they are dates, write them as 2024-03-01"
        )


def _are_far_beyond(values: Values) -> bool:
    """Say whether no due date could matter, as when dates or weeks are written as numbers."""
    if (earliest := min(due for due in values["due"] if due is not None)) < 10 * _FAR_BEYOND:
        return False
    latest_release = max(filter(None, values.get("release", ())), default=0)
    return earliest > _FAR_BEYOND * (latest_release + sum(filter(None, values["duration"])))


def _on_placeholders(table: Table, timeline: Timeline) -> None:
    """Warn of what exports write for no due date, which would make a job the most urgent."""
    dues = timeline.values.get("due", [])
    # Such a date is the earliest of all, and so has become time 0.
    if (timeline.clock.origin or timeline.clock.shift) and 0 in dues:
        cell = table.columns["due"].cells[dues.index(0)]
        if _PLACEHOLDER.fullmatch(cell):
            advice = "if it stands for none, leave it empty"
            table.reading.warn(f"the due date {quoted(cell)} is read as past; {advice}")


def _on_releases_before_start(table: Table, timeline: Timeline) -> None:
    reading = table.reading
    if reading.options.start is None or timeline.now is not None or not timeline.start:
        return
    releases = enumerate(timeline.values.get("release", ()))
    if early := [at for at, time in releases if time is not None and time < timeline.start]:
        reading.warn(
            f"the release in {table.places(early)} is before {reading.option('start')}, so jobs "
            "may be planned before it; if the machine is free only from then, pass "
            f"{reading.option('now', reading.options.start)}"
        )


def _unknown_unit(column: Column, field: str) -> str | None:
    """Return the "sati" of "duration (sati)" or "duration_sati"."""
    *stem, last = column.heading.words or [""]
    is_suffix = JOBS.field_of(column.header) is None and JOBS.field_of(" ".join(stem)) == field
    return column.heading.unknown or (last if is_suffix else None)


def _on_unknown_units(table: Table) -> None:
    """Warn where two columns of plain numbers say different things about themselves."""
    columns = {f: table.columns[f] for f in ("duration", "release", "due") if f in table.columns}
    unknown = {
        f: _unknown_unit(c, f)
        for f, c in columns.items()
        if not c.unit and c.cells[:1] and c.cells[0].replace(".", "").isdigit()
    }
    said = {*unknown.values(), *(column.unit for column in columns.values())} - {None}
    if len(said) > 1 and (field := next(filter(unknown.get, unknown), None)):
        header = columns[field].header
        option = table.reading.column_option(
            field, f"{header.removesuffix(remarks_in(header)).strip()} (h)"
        )
        table.reading.warn(
            f"{unknown[field]!r} in {quoted(header)} is not a known unit, and the times are read "
            f"as all in one unit; give each column its own, as in {option}"
        )


def _on_unknown_zones(table: Table, times: Times) -> None:
    """Warn where two columns of dates name different places, such as (London) and (New York)."""
    columns = [table.columns[field] for field in times.holding(Moment)]
    said = {column.heading.zone or column.heading.unknown for column in columns} - {None}
    unknown = [c for c in columns if c.heading.unknown and not c.heading.zone]
    if len(said) > 1 and unknown:
        table.reading.warn(
            f"if {quoted(unknown[0].header)} names a time zone, it is ignored; "
            "write one as (UTC+1) or (Europe/Paris)"
        )


def _on_durations(table: Table, times: Times) -> None:
    reading, column = table.reading, table.columns["duration"]
    if column.heading.per:
        option = reading.column_option("duration", f"HEADER*{column.header}")
        cause = f"is a time per {column.heading.per}, yet is read as the whole time"
        reading.warn(f"column {quoted(column.header)} {cause}; multiply with {option}")
    spans = times.values["duration"] if "duration" in times.holding(Span) else ()
    units = {time.unit for time in spans if isinstance(time, Span)} | {column.unit}
    if units.isdisjoint(("days", "weeks")):
        return
    is_from_project = "Finish" in table.extra or any(cell.endswith("?") for cell in column.cells)
    if reading.options.hours or (is_from_project and len(units - {None}) > 1):
        reading.warn(
            f"under {quoted(column.header)}, a day is read as 24 hours of work and a week as 7 "
            "days; if working days are meant, write the durations in hours"
        )
