"""Where a table ends, and what shares its sheet: other tables, notes, hidden or merged cells."""

import re
from collections.abc import Sequence
from itertools import groupby

from minsum.io.cells import listing
from minsum.io.table import Reading, Row
from minsum.io.tables.body import Body
from minsum.io.tables.choices import Chosen
from minsum.io.tables.columns import fields_in
from minsum.io.tables.expressions import positions_in
from minsum.io.tables.locating import has_values

_PROSE = re.compile(r"\S+ \S+ \S|\w: |\w \d+[-./]\d+[-./]\d")


def tell_of_rows_above(rows: Sequence[Row], reading: Reading) -> None:
    filled = [at for at, row in enumerate(rows) if any(row) and not row[0].startswith("#")]
    reading.left_out += [f"row {at + 1}: it stands above the header" for at in filled]
    entries = [at for at in filled if sum(map(bool, rows[at])) > 1 and has_values(rows[at])]
    is_headed = any(
        not has_values(rows[at - 1]) and fields_in(rows[at - 1], reading) for at in entries if at
    )
    if len(entries) > 2 or is_headed:
        span = f"rows {filled[0] + 1} to {filled[-1] + 1}"
        reading.warn(f"{span}, above the header, hold another table, which is left out")


def cut_below(body: Body, header: Row) -> None:
    """Drop repeats of the header, and whatever follows an empty row as a table of its own."""
    if header in body.rows and len(header) > 1:
        repeats = [entry for entry, row in enumerate(body.rows) if row == header]
        titles = [at - 1 for at in repeats if at and sum(map(bool, body.rows[at - 1])) == 1]
        body.leave_out(
            {*repeats, *titles}, "the header is repeated; all its tables are read as one"
        )
    rows, indices = body.rows, body.indices
    if not rows or indices[-1] - indices[0] < len(rows) or len(header) < 2:
        return
    for entry in range(1, len(rows)):
        if indices[entry] > indices[entry - 1] + 1 and _begins_something_else(body, entry):
            body.leave_out(
                range(entry, len(rows)), "after an empty row come notes or another table"
            )
            return


def _begins_something_else(body: Body, entry: int) -> bool:
    rows = body.rows
    if not body.reading.known_names.isdisjoint(rows[entry]) or not has_values(rows[entry - 1]):
        return False
    titles = 0
    while entry + titles < len(rows) and sum(map(bool, rows[entry + titles])) == 1:
        titles += 1
    if entry + titles == len(rows):
        return all(_PROSE.search("".join(row)) for row in rows[entry:])
    header, *first = rows[entry + titles : entry + titles + 2]
    return not has_values(header) and any(map(has_values, first))


def cut_beside(body: Body) -> None:
    """Drop a table that stands beside this one, beyond an empty column."""
    headers, reading = body.headers, body.reading
    if all(headers):
        return

    def is_filled(position: int) -> bool:
        return bool(headers[position]) or any(body.cells(position))

    last = max((at for at, text in enumerate(headers) if text), default=0)
    blocks = [list(run) for filled, run in groupby(range(last + 1), is_filled) if filled]
    fields = [fields_in([headers[at] for at in block], reading) for block in blocks]
    main = next((n for n, found in enumerate(fields) if found & {*reading.vocabulary.required}), 0)

    def length(block: Sequence[int]) -> int:
        return max(at for p in block for at, cell in enumerate(["-", *body.cells(p)]) if cell)

    def is_apart(index: int) -> bool:
        block, shared = blocks[index], fields[index] & fields[main]
        beyond = length(block) - length(blocks[main])
        is_keyed = index > main and len(block) > 1 and not has_values(body.cells(block[0])[:1])
        return bool(beyond > 0 or shared - {"name"} or (beyond and (shared or is_keyed)))

    # What stands to the left belongs to a table that has no names of its own.
    others = [n for n in range(len(blocks)) if n > main or (n < main and "name" in fields[main])]
    if apart := {position for index in filter(is_apart, others) for position in blocks[index]}:
        titles = listing(headers[position] for position in sorted(apart))
        reading.warn(f"the columns {titles}, beyond an empty one, are left out as another table")
        reading.left_out.append(f"columns {titles}: another table")
        body.erase(apart)


def leave_out_section_titles(body: Body, chosen: Chosen) -> None:
    """Drop the rows that are one text, merged across the names and the durations."""
    across = [at for field in ("name", "duration") for at in positions_in(chosen.get(field, ()))]
    spanning = {
        rows.start for rows, columns in body.marks.merged if all(at in columns for at in across)
    }
    if spanning and len(across) > 1:
        titles = [at for at, index in enumerate(body.indices) if index in spanning]
        body.leave_out(titles, "a cell that is merged across the table is a title")


def fill_merged(body: Body, chosen: Chosen) -> None:
    """Give a cell that is merged over several entries to each of them."""
    used = {at: field for field, expression in chosen.items() for at in positions_in(expression)}
    entry_at = {index: at for at, index in enumerate(body.indices if body.marks.merged else ())}
    filled: dict[int, list[int]] = {}
    for rows, columns in body.marks.merged:
        if rows.start not in entry_at:
            continue
        owner = entry_at[rows.start]
        below = [entry_at[index] for index in rows[1 : len(entry_at) + 1] if index in entry_at]
        for position in (at for at in used if at in columns):
            cells = body.cells(position)
            if position != columns.start and not cells[owner]:
                place = f"{body.places([owner])}, column {body.title(position)}"
                body.reading.warn(f"{place} is merged into the cell before it, and read as empty")
            elif below and cells[owner] and used[position] == "duration":
                raise body.reading.error(
                    f"{body.places([owner, *below])} share a merged cell under "
                    f"{body.title(position)}, which could be the time of each or of all; unmerge it"
                )
            elif below and cells[owner]:
                body.put(below, position, cells[owner])
                filled.setdefault(position, []).extend(below)
    for position, entries in filled.items():
        place = f"{body.places(sorted(entries))}, column {body.title(position)}"
        body.reading.warn(f"{place}: a merged cell is read as the value of each of its rows")


def tell_of_marks(body: Body, chosen: Chosen) -> None:
    """Warn of what the sheet does not show, and of formulas whose results may be wrong."""
    marks, reading = body.marks, body.reading
    for rows, state in (
        (marks.hidden_rows, "hidden or filtered out"),
        (marks.struck_rows, "struck out"),
    ):
        if rows and (entries := [at for at, index in enumerate(body.indices) if index in rows]):
            verb = "are" if entries[1:] else "is"
            advice = "copy only the wanted rows to a new sheet to leave out the others"
            reading.warn(f"{body.places(entries)} {verb} {state}, yet read; {advice}")
    for field, expression in chosen.items():
        for position in positions_in(expression) if field in reading.vocabulary.spellings else ():
            title = f"column {body.title(position)}"
            if position in marks.hidden_columns:
                reading.warn(f"{title} is hidden, yet read as the {field}")
            if position in marks.formulas and _may_be_uncalculated(body, position):
                advice = "open the workbook, recalculate and save it"
                reading.warn(f"the formulas in {title} may not have been calculated; {advice}")


def _may_be_uncalculated(body: Body, position: int) -> bool:
    rows, cells = set(body.marks.formulas[position]), body.cells(position)
    results = {cell for cell, index in zip(cells, body.indices, strict=True) if index in rows}
    is_blank = results == {"0"} or not any(cells) or any(cell[:1] == "=" for cell in results)
    return bool(results) and (is_blank or body.marks.may_be_stale)
