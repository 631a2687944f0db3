"""From a table to jobs."""

import re
import unicodedata
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace
from itertools import repeat
from typing import Any, cast

from minsum.core.errors import InputError, RuleError
from minsum.core.model import Job
from minsum.core.numbers import Exact, show
from minsum.io.cells import NOT_A_NUMBER, as_name, as_names, quoted
from minsum.io.clock import LoadedInstance
from minsum.io.doubts import remark_on_times
from minsum.io.numerals import Numerals
from minsum.io.predecessors import predecessors_in
from minsum.io.rules.workshop import StatedRules
from minsum.io.table import Table
from minsum.io.tables.sheets import tell_of_unused_sheets
from minsum.io.timeline import TIMES, check_signs, timeline_of
from minsum.io.times import NOTHING, Times, Values
from minsum.io.weights import weights_in

_YES = ("yes", "y", "true", "t", "1", "1.0", "x", "ja", "j", "oui", "si", "sí", "✓", "✔")
_NO = ("no", "n", "false", "f", "0", "0.0", "nein", "non", *NOTHING)


def jobs_in(table: Table) -> LoadedInstance:
    reading = table.reading
    workshop = StatedRules(reading)
    numerals = Numerals(table, (*TIMES, "weight"), remove_noise=True)
    times = Times(table, TIMES, numerals)
    timeline = timeline_of(table, times, numerals, workshop)
    clock, values = timeline.clock, timeline.values
    if "weight" in table.columns:
        values["weight"] = weights_in(table, numerals, clock)
        check_signs(table, "weight", values["weight"])

    names = _names(table)
    columns = zip(
        names,
        _filled(table, "duration", values, None),
        _filled(table, "release", values, timeline.start),
        _filled(table, "weight", values, 1),
        values.get("due") or repeat(None),
        _pages(table, values["duration"]),
        strict=False,
    )
    own_rules = _rules_of_jobs(table, values, names)
    remark_on_times(table, times, timeline)
    with _placing_errors(table, names, InputError):
        jobs = [
            Job(
                name=name,
                duration=duration,
                release_date=release,
                weight=weight,
                due_date=due,
                page=page,
            )
            for name, duration, release, weight, due, page in columns
        ]
        for index, own in enumerate(own_rules):
            jobs[index] = replace(jobs[index], **own)
    headers = {field: column.header for field, column in table.columns.items()}
    with _placing_errors(table, names, RuleError):
        rules = workshop.rules(jobs, clock, timeline.now)
    tell_of_unused_sheets(reading)
    remarks = reading.notes, reading.warnings
    rest: dict[str, Any] = {
        "units": {field: c.unit for field, c in table.columns.items() if c.unit and field in TIMES},
        "extra": table.extra,
        "left_out": reading.left_out,
        "ignored_rules": reading.ignored_rules,
    }
    with _placing_errors(table, names, InputError):
        return LoadedInstance(jobs, clock, headers, *remarks, **rest | rules)


@contextmanager
def _placing_errors(table: Table, names: Sequence[str], kind: type[InputError]) -> Iterator[None]:
    """Add the file to an error of the core, and for a name or a rule its row and column."""
    try:
        yield
    except kind as error:
        _refuse_repeats(table, names)
        if isinstance(error, RuleError) and error.field in table.columns and error.job in names:
            raise table.error(error.field, names.index(error.job), str(error)) from None
        raise table.reading.error(str(error)) from None


def _rules_of_jobs(
    table: Table, values: Values, names: Sequence[str]
) -> Iterator[Mapping[str, Any]]:
    """Yield each job's keywords for the workshop's rules."""
    columns: dict[str, Sequence[object]] = {
        field: values[field] for field in ("setup", "latest_end", "fixed_start") if field in values
    }
    if "family" in table.columns:
        columns["family"] = table.parse("family", lambda c: None if c in NOTHING else as_name(c))
        _tell_of_look_alikes(table)
    if "after" in table.columns:
        columns["after"] = predecessors_in(table, names)
    if "unbroken" in table.columns:
        columns["unbroken"] = table.parse("unbroken", _yes_or_no)
    rows = zip(*columns.values(), strict=True)
    return ({f: v for f, v in zip(columns, row, strict=True) if v is not None} for row in rows)


def _tell_of_look_alikes(table: Table) -> None:
    """Warn of families such as "Red" and "red", between which there would be a changeover."""
    spellings: dict[str, str] = {}
    for cell in dict.fromkeys(as_names(table.columns["family"].cells)):
        key = re.sub(r"[\s._-]", "", unicodedata.normalize("NFKC", cell).casefold())
        if key and (other := spellings.setdefault(key, cell)) != cell:
            table.reading.warn(f"{quoted(other)} and {quoted(cell)} are read as two families")
            return


def _yes_or_no(cell: str) -> bool:
    if (word := cell.lower().rstrip(".")) not in (*_YES, *_NO):
        raise InputError(f"{quoted(cell)} is neither yes nor no")
    return word in _YES


def _filled(table: Table, field: str, values: Values, default: Exact | None) -> Sequence[Exact]:
    """Return a column with its default in the empty cells, which the user is told of."""
    if field not in values:
        return [default or 0] * len(table)
    cells = table.columns[field].cells
    if all(cells):
        return cast("Sequence[Exact]", values[field])
    empty = [index for index, value in enumerate(values[field]) if value is None]
    for index in empty:
        if cells[index] is NOT_A_NUMBER:
            raise table.error(field, index, "it is missing or NaN, not a finite number")
        if default is None:
            raise table.error(field, index, "it is empty, and every job needs a duration")
    taken = "1" if field == "weight" else "the start"
    table.reading.warn(f"the {field} is empty in {table.places(empty)}, and taken as {taken}")
    return [(default or 0) if value is None else value for value in values[field]]


def _names(table: Table) -> list[str]:
    if "name" not in table.columns:
        return [str(position) for position in range(1, len(table) + 1)]
    reading, cells = table.reading, table.columns["name"].cells
    names = as_names(cells)
    if not all(names):
        names = [name or str(position) for position, name in enumerate(names, start=1)]
        if any(cells):
            empty = [index for index, cell in enumerate(cells) if not cell]
            reading.warn(f"the name is empty in {table.places(empty)}; its position is used")
    return names


def _refuse_repeats(table: Table, names: Sequence[str]) -> None:
    if len(set(names)) < len(names):
        reading = table.reading
        seen: dict[str, int] = {}
        again = next(at for at, name in enumerate(names) if seen.setdefault(name, at) != at)
        header, option = table.columns["name"].header or "HEADER", reading.column_option
        advice = f"number the jobs with {option('name', '')}"
        if table.extra:
            joined = option("name", f"{header}+HEADER")
            advice = (
                f"choose another column with {option('name')}, join two with {joined}, or {advice}"
            )
        cause = (
            f"the name {quoted(names[again])} is repeated from {table.place(seen[names[again]])}"
        )
        raise table.error("name", again, f"{cause}; {advice}")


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
