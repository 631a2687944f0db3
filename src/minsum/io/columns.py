"""Which column holds which field, and what to say about the others."""

import difflib
from collections.abc import Callable, Iterable

from minsum.io.cells import quoted
from minsum.io.headers import JOBS, not_modelled, split_header
from minsum.io.table import Reading, Row

Chosen = dict[str, list[int]]
"""For each field, the position of its column; several for a name that is joined from parts."""

_LISTED = 12
_ALIKE = 0.8


def fields_in(line: Row, reading: Reading) -> set[str]:
    """Return the fields that this line would give as a header."""
    asked = _asked_for(reading)
    found = {field for field, text in asked.items() if text and _positions(text, line)}
    for cell in filter(None, line):
        found.update(
            field for _, field in reading.vocabulary.meanings(cell)[:1] if field not in asked
        )
    return found


def choose_columns(headers: Row, cells: Callable[[int], Row], reading: Reading) -> Chosen:
    """Give each field its surest column, and note which were used and which ignored."""
    asked = _asked_for(reading)
    chosen: Chosen = {}
    for field, text in asked.items():
        if text:
            chosen[field] = _positions(text, headers)
            if not chosen[field] or (len(chosen[field]) > 1 and field not in ("name", "page")):
                cause = f"no single column is headed {quoted(text)}, as asked for {field}"
                raise reading.error(f"{cause}; the headers are {listing(headers)}")
    taken = {position for positions in chosen.values() for position in positions}
    ranks: dict[str, int] = {}
    for rank, position, field in sorted(
        (rank, position, field)
        for position, header in enumerate(headers)
        for rank, field in reading.vocabulary.meanings(header)
        if field not in asked
    ):
        if position in taken:
            continue
        if field not in chosen:
            chosen[field], ranks[field] = [position], rank
            taken.add(position)
        elif ranks[field] == rank and cells(position) != cells(chosen[field][0]):
            first, second = headers[chosen[field][0]], headers[position]
            if field == "name" and first != second:
                continue
            advice = "rename one" if first == second else f"choose with --column {field}=HEADER"
            raise reading.error(
                f"{quoted(first)} and {quoted(second)} could both be the {field}; {advice}"
            )
    if not chosen.keys() & set(reading.vocabulary.required):
        raise reading.error(no_required_column(headers, reading))
    if "name" not in {*chosen, *asked} and reading.vocabulary is JOBS:
        # An untitled first column holds the names, as in an exported data frame.
        untitled = next(at for at, text in enumerate(headers) if text) - 1
        if untitled >= 0 and all(names := cells(untitled)) and names:
            chosen["name"] = [untitled]
    _tell(headers, chosen, reading)
    return chosen


def no_required_column(headers: Row, reading: Reading) -> str:
    field = reading.vocabulary.required[0]
    option = "--column" if reading.vocabulary is JOBS else "--schedule-column"
    return (
        f"no column of {field}s among the headers {listing(headers)}; head one {field!r}, "
        f"or point to it with {option} {field}=HEADER"
    )


def listing(texts: Iterable[str]) -> str:
    shown = [quoted(text) for text in texts if text]
    return ", ".join(shown[:_LISTED]) + (", ..." if len(shown) > _LISTED else "")


def _asked_for(reading: Reading) -> dict[str, str]:
    asked = {}
    for key, header in (reading.options.columns or {}).items():
        if not (meanings := reading.vocabulary.meanings(str(key))):
            fields = ", ".join(reading.vocabulary.spellings)
            raise reading.error(f"--column takes one of the fields {fields}, not {key!r}")
        asked[meanings[0][1]] = "" if header is None else str(header).strip()
    return asked


def _positions(text: str, headers: Row) -> list[int]:
    """Find a header as it is typed, else by its key, else as several joined by "+"."""
    if text in headers:
        return [headers.index(text)]
    parts = text.split("+")
    if len(parts) > 1:
        found = [_positions(part.strip(), headers) for part in parts]
        return [positions[0] for positions in found] if all(found) else []
    key = split_header(text)[0]
    return [at for at, header in enumerate(headers) if key and split_header(header)[0] == key][:1]


def _tell(headers: Row, chosen: Chosen, reading: Reading) -> None:
    used = []
    for field, positions in sorted(chosen.items(), key=lambda item: item[1]):
        header = "+".join(headers[position] for position in positions)
        source = quoted(header) if header else "the untitled column"
        used.append(field if header == field else f"{source} as {field}")
    taken = {position for positions in chosen.values() for position in positions}
    ignored = [text for position, text in enumerate(headers) if text and position not in taken]
    reading.note(f"used {', '.join(used)}" + (f"; ignored {listing(ignored)}" if ignored else ""))

    absent = {
        spelling: field
        for field, tiers in reading.vocabulary.spellings.items()
        for spelling in (field, *tiers[0].split())
        if field not in chosen and field not in _asked_for(reading) and len(spelling) > 2
    }
    for header in ignored[:100]:
        key = split_header(header)[0]
        alike = difflib.get_close_matches(key, absent, n=1, cutoff=_ALIKE)
        alike += [spelling for spelling in absent if key.startswith(spelling)]
        if reading.vocabulary is JOBS and (why := not_modelled(header)):
            reading.warn(f"column {quoted(header)} {why}; it is ignored")
        elif alike:
            field = absent[alike[0]]
            advice = f"if it is the {field}, pass --column {quoted(f'{field}={header}')}"
            reading.warn(f"column {quoted(header)} is ignored; {advice}")
