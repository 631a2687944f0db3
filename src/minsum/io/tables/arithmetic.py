"""A column computed from several: a product, a sum, a date with a time, or end minus start."""

from collections.abc import Sequence
from dataclasses import replace

from minsum.core.errors import InputError
from minsum.core.numbers import Exact, quotient, show
from minsum.io.cells import Numeral
from minsum.io.dates import DAY, Moment, Span, write_moment
from minsum.io.headings import Heading
from minsum.io.numerals import Numerals
from minsum.io.table import Column, Table
from minsum.io.times import Time, Times
from minsum.io.units import SECONDS


def computed(header: str, operators: Sequence[str], parts: Table) -> Column:
    """Return the column whose cells are those of `parts`, each after its operator."""
    names, columns = [*parts.columns], [*parts.columns.values()]
    times = Times(parts, names, Numerals(parts, names, remove_noise=True))
    if "-" in operators:
        times.place(parts.reading.options.timezone, by_headers=False)
    values = [
        [_with_unit(value, column, operator) for value in times.values[name]]
        for name, column, operator in zip(names, columns, operators, strict=True)
    ]
    if operators == ["+", "-"] and _has_inclusive_ends(values[1], values[0]):
        parts.reading.warn(f"in {header!r}, the day of each end counts as a whole day of work")
        values[0] = [_later(end, DAY) if isinstance(end, Moment) else end for end in values[0]]
    results: list[Time] = []
    try:
        results.extend(_evaluate(operators, row) for row in zip(*values, strict=True))
    except InputError as error:
        whole = replace(parts, columns={"": Column(header, ())})
        raise whole.error("", len(results), str(error)) from None

    unit = None
    if any(isinstance(result, Span) for result in results):
        written = (result.unit for result in results if isinstance(result, Span) and result.unit)
        unit = next(written, parts.reading.options.unit or "min")
    zone = next((column.heading.zone for column in columns if column.heading.zone), None)
    # Money per day stays so when it is multiplied, and a time per piece does not.
    per = next((c.heading.per for c in columns if c.heading.per in SECONDS and not unit), None)
    cells = [_cell(result, unit) for result in results]
    return Column(header, cells, unit, Heading(zone=zone, per=per))


def _with_unit(value: Time, column: Column, operator: str) -> Time:
    if value is None or isinstance(value, Span | Moment):
        return value
    if operator == "/" and (per := column.heading.per or column.unit) in SECONDS and per:
        # Dividing by pieces per hour is multiplying by hours per piece.
        return Span(quotient(SECONDS[per], value), per) if value else 0
    if column.unit and column.unit not in SECONDS:
        raise InputError(f"{column.header!r} is in {column.unit}, which have no fixed length")
    return Span(value * SECONDS[column.unit], column.unit) if column.unit else value


def _has_inclusive_ends(starts: Sequence[Time], ends: Sequence[Time]) -> bool:
    """Say whether dates without times are a first and a last day, as in a project plan."""
    if not ends or not all(isinstance(t, Moment) and t.is_whole_day for t in (*starts, *ends)):
        return False
    is_one_day = any(start == end for start, end in zip(starts, ends, strict=True))
    return is_one_day or set(starts).isdisjoint(ends)


def _evaluate(operators: Sequence[str], row: Sequence[Time]) -> Time:
    terms: list[tuple[str, Time]] = []
    for operator, value in zip(operators, row, strict=True):
        if operator in "+-":
            terms.append((operator, value))
        else:
            terms[-1] = terms[-1][0], _product(terms[-1][1], operator, value)
    filled = [term for term in terms if term[1] is not None]
    if len(filled) < len(terms) and (not filled or {*operators} != {"+"}):
        return None
    total = filled[0][1]
    for operator, term in filled[1:]:
        total = _sum(total, term) if operator == "+" else _difference(total, term)
    return total


def _as_length(value: Time) -> Time:
    is_clock_time = isinstance(value, Moment) and not value.has_date
    return Span(value.seconds, None) if isinstance(value, Moment) and is_clock_time else value


def _product(left: Time, operator: str, right: Time) -> Time:
    left, right = _as_length(left), _as_length(right)
    if left is None or right is None:
        return None
    if isinstance(left, Moment) or isinstance(right, Moment):
        raise InputError("a date cannot be multiplied")
    if isinstance(right, Span):
        if isinstance(left, Span):
            raise InputError("two lengths of time cannot be multiplied")
        return Span(left * right.seconds, right.unit)
    if operator == "/":
        if right == 0:
            raise InputError("it divides by 0")
        right = quotient(1, right)
    return Span(left.seconds * right, left.unit) if isinstance(left, Span) else left * right


def _sum(left: Time, right: Time) -> Time:
    if isinstance(right, Moment) and right.has_date:
        left, right = right, left
    if isinstance(left, Moment) and left.has_date:
        if isinstance(right, Span):
            return _later(left, right.seconds)
        if isinstance(right, Moment) and not right.has_date:
            return _later(left, right.seconds)._replace(zone=right.zone or left.zone)
        raise InputError("only a time of day, or a length with a unit, can be added to a date")
    left, right = _as_length(left), _as_length(right)
    if isinstance(left, Span) and isinstance(right, Span):
        units = [unit for unit in (left.unit, right.unit) if unit]
        return Span(left.seconds + right.seconds, min(units, key=SECONDS.__getitem__, default=None))
    return _number(left) + _number(right)


def _difference(end: Time, start: Time) -> Time:
    if isinstance(end, Moment) and isinstance(start, Moment):
        if end.kind != start.kind:
            raise InputError(f"the one is {end.kind}, and the other {start.kind}")
        length = end.seconds - start.seconds
        # A clock time before its start lies on the next day.
        length += DAY * (length < 0 and not end.has_date)
        return Span(length, "days" if start.is_whole_day and length % DAY == 0 else None)
    if isinstance(start, Span):
        return _sum(end, Span(-start.seconds, start.unit))
    return _number(end) - _number(start)


def _number(value: Time) -> Exact:
    if value is None or isinstance(value, Span | Moment):
        raise InputError("one part has a unit and another has none; put it in brackets after both")
    return value


def _later(moment: Moment, seconds: Exact) -> Moment:
    return moment._replace(seconds=moment.seconds + seconds, is_whole_day=False)


def _cell(result: Time, unit: str | None) -> str:
    if isinstance(result, Moment):
        text = write_moment(result, with_seconds=True) or "beyond the calendar"
        return text[:10] if result.is_whole_day else text
    if isinstance(result, Span):
        result = quotient(result.seconds, SECONDS[unit or "s"])
    return "" if result is None else Numeral(show(result))
