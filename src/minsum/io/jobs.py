"""From a table to jobs."""

from collections.abc import Sequence
from fractions import Fraction

from minsum.core.errors import InputError
from minsum.core.model import Job
from minsum.core.numbers import Exact, quotient, show
from minsum.io.cells import NOT_A_NUMBER, as_name, as_names, quoted
from minsum.io.clock import Clock, LoadedInstance
from minsum.io.dates import DAY, SERIAL_DATES, Moment, Span
from minsum.io.numerals import Numerals
from minsum.io.table import Table
from minsum.io.times import Times
from minsum.io.units import SECONDS

_TIMES = ("duration", "release", "due")


def jobs_in(table: Table) -> LoadedInstance:
    numerals = Numerals(table, (*_TIMES, "weight"), remove_noise=True)
    times = Times(table, _TIMES, numerals)
    start = _start(table, times)
    clock, bare_unit = _clock(table, times, start)
    values = {
        field: times.on(clock, field, bare_unit, counts=start is not None) for field in times.values
    }
    if start is not None and clock.time_of(start):
        values = _counted_from(start, clock, times, values)
    if "weight" in table.columns:
        values["weight"] = _weights(table, numerals)
    for field, column in values.items():
        _check_signs(table, field, column)

    names, pages = _names(table), _pages(table, values["duration"])
    columns = zip(
        names,
        _filled(table, "duration", values, None),
        _filled(table, "release", values, clock.time_of(start) if start else 0),
        _filled(table, "weight", values, 1),
        values.get("due") or [None] * len(table),
        pages,
        strict=True,
    )
    _remark_on_dates(table, times, clock)
    jobs = (
        Job(
            name=name,
            duration=duration,
            release_date=release,
            weight=weight,
            due_date=due,
            page=page,
        )
        for name, duration, release, weight, due, page in columns
    )
    reading = table.reading
    headers = {field: column.header for field, column in table.columns.items()}
    try:
        return LoadedInstance(jobs, clock, headers, reading.notes, reading.warnings)
    except InputError as error:
        raise reading.error(str(error)) from None


def _start(table: Table, times: Times) -> Moment | None:
    if (text := table.reading.options.start) is None:
        return None
    try:
        if start := times.read_moment(text):
            return start
        raise InputError(f"{quoted(text)} is not a date or clock time such as '2024-03-01 08:00'")
    except InputError as error:
        raise InputError(f"--start: {error}") from None


def _clock(table: Table, times: Times, start: Moment | None) -> tuple[Clock, str | None]:
    """Return the clock of the jobs, and the unit of the bare numbers that state none."""
    asked = table.reading.options.unit
    dated = times.holding(Moment)
    if dated == ["due"] and start is None and not any(times.values.get("release", ())):
        cause = "needs a time to count from; add a release column of dates, or pass --start"
        raise times.error("due", times.first("due", Moment), cause)
    moments = [t for field in dated for t in times.values[field] if isinstance(t, Moment)]
    origin = None
    if moments := [start, *moments] if start else moments:
        alike = (moment.seconds for moment in moments if moment.has_date == moments[0].has_date)
        origin = moments[0]._replace(seconds=min(alike))

    stated = {table.columns[field].unit for field in times.values} - {None}
    of_durations = table.columns["duration"].unit
    if not (origin or times.holding(Span) or len(stated) > 1):
        # At most one unit is named, so all the numbers share it.
        return Clock(asked or of_durations), asked or of_durations
    written = {time.unit for time in times.values["duration"] if isinstance(time, Span)}
    unit = asked or of_durations or (written.pop() if len(written) == 1 else None) or "min"
    if unit not in SECONDS:
        raise table.reading.error(
            f"{unit} have no fixed length; give the durations in another unit"
        )
    return Clock(unit, origin), asked


def _counted_from(
    start: Moment, clock: Clock, times: Times, values: dict[str, list[Exact | None]]
) -> dict[str, list[Exact | None]]:
    """Move the points that count from `start`, where some date lies before it."""
    shift = clock.time_of(start)
    return values | {
        field: [
            value if value is None or isinstance(given, Moment) else value + shift
            for value, given in zip(values[field], times.values[field], strict=True)
        ]
        for field in values.keys() - {"duration"}
    }


def _weights(table: Table, numerals: Numerals) -> list[Exact | None]:
    def parse(cell: str) -> Exact:
        if cell.endswith("%"):
            return quotient(numerals.read(cell[:-1].strip()), 100)
        bare = cell.strip("$€£¥ \N{NO-BREAK SPACE}")
        return numerals.read(bare if bare and bare != cell else cell)

    return [*(numerals.plain_column("weight") or table.parse("weight", parse))]


def _check_signs(table: Table, field: str, column: Sequence[Exact | None]) -> None:
    for index, value in enumerate(column):
        if value is not None and value.numerator < 0:
            cell = quoted(table.columns[field].cells[index])
            advice = "; leave it empty for no due date" if field == "due" else ""
            raise table.error(field, index, f"{cell} is negative{advice}")


def _filled(
    table: Table, field: str, values: dict[str, list[Exact | None]], default: Exact | None
) -> list[Exact]:
    """Return a column with its default in the empty cells, which the user is told of."""
    if field not in values:
        return [default or 0] * len(table)
    cells = table.columns[field].cells
    empty = [index for index, value in enumerate(values[field]) if value is None]
    for index in empty:
        if cells[index] is NOT_A_NUMBER:
            raise table.error(field, index, "it is missing or NaN, not a finite number")
        if default is None:
            raise table.error(field, index, "it is empty, and every job needs a duration")
    if empty:
        taken = "1" if field == "weight" else "the start"
        table.reading.warn(f"the {field} is empty in {_places(table, empty)}, and taken as {taken}")
    return [(default or 0) if value is None else value for value in values[field]]


def _places(table: Table, indices: Sequence[int]) -> str:
    return table.place(indices[0]) + (f" and {len(indices) - 1} more" if indices[1:] else "")


def _names(table: Table) -> list[str]:
    if "name" not in table.columns:
        return [str(position) for position in range(1, len(table) + 1)]
    cells = table.columns["name"].cells
    names = [name or str(position) for position, name in enumerate(as_names(cells), start=1)]
    if any(cells) and (empty := [index for index, cell in enumerate(cells) if not cell]):
        table.reading.warn(f"the name is empty in {_places(table, empty)}; its position is used")
    if len(set(names)) < len(names):
        seen: dict[str, int] = {}
        again = next(at for at, name in enumerate(names) if seen.setdefault(name, at) != at)
        header = table.columns["name"].header or "HEADER"
        raise table.error(
            "name",
            again,
            f"the name {quoted(names[again])} is repeated from {table.place(seen[names[again]])}; "
            f"choose another column with --column name=HEADER, join two with "
            f"--column {quoted(f'name={header}+HEADER')}, or number the jobs with --column name=",
        )
    return names


def _pages(table: Table, durations: Sequence[Exact | None]) -> list[str | None]:
    if "page" not in table.columns:
        return [None] * len(table)
    pages = table.parse("page", as_name)
    first: dict[str, int] = {}
    for index, (page, size) in enumerate(zip(pages, durations, strict=True)):
        if page is not None and size is not None:
            earlier = first.setdefault(page, index)
            if (other := durations[earlier] or 0) != size:
                sizes = f"{show(size)} here and {show(other)} in {table.place(earlier)}"
                raise table.error("duration", index, f"page {quoted(page)} has two sizes, {sizes}")
    return pages


def _remark_on_dates(table: Table, times: Times, clock: Clock) -> None:
    reading = table.reading
    if clock.origin is not None:
        reading.note(f"times and costs count in {clock.unit} from {clock.show_time(0)}")
    dues = [time for time in times.values.get("due", ()) if isinstance(time, Moment)]
    if dues and all(due.has_date and (due.seconds + (due.zone or 0)) % DAY == 0 for due in dues):
        reading.note("a due date without a time of day means 00:00, the start of that day")
    if dues and not dues[0].has_date:
        pairs = enumerate(zip(times.values.get("release", ()), times.values["due"], strict=False))
        if early := [
            index
            for index, (release, due) in pairs
            if isinstance(release, Moment)
            and isinstance(due, Moment)
            and due.seconds < release.seconds
        ]:
            advice = "for the next day, write dates, or 26:00 for 02:00"
            reading.warn(f"the due time is before the release in {_places(table, early)}; {advice}")
    for field in times.values.keys() - {"duration"}:
        column = times.values[field]
        is_serial = (isinstance(t, int | Fraction) and int(t) in SERIAL_DATES for t in column)
        source = table.columns[field]
        may_be_dates = "date" in source.header.lower() or (clock.unit and not source.unit)
        if column and may_be_dates and all(is_serial):
            advice = "if they are a spreadsheet's day numbers, format them as dates"
            reading.warn(f"the {field} column is read as plain numbers; {advice}")
