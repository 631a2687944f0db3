"""From chosen columns to the cells of each field, with all that the table says about them."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace

from minsum.core.errors import InputError
from minsum.io.cells import Formatted, cell_of, listing, quoted
from minsum.io.headers import POINT_FIELDS
from minsum.io.headings import remark_of
from minsum.io.numerals import is_number
from minsum.io.table import Column, Table
from minsum.io.tables.arithmetic import computed
from minsum.io.tables.asked import IGNORE, mapped_words
from minsum.io.tables.body import Body
from minsum.io.tables.choices import Chosen
from minsum.io.tables.disguises import undisguised, with_day_numbers_as_dates
from minsum.io.tables.expressions import Expression, Operand, written

_TEXTS = {"name": "-", "page": "-", "family": "-", "after": ";", "machine": "-"}
"""The fields that hold text, each with what joins several columns."""
_SLURM_TIMES = re.compile(
    r"TIME(_LIMIT|_LEFT)?|Elapsed|Timelimit|(Total|User|System|Ave)CPU|CPUTime"
)


def table_of(body: Body, chosen: Chosen, units: Mapping[int, int], separator: str | None) -> Table:
    table = Table(body.reading, {}, body.numbers(), body.noun, separator)
    words, columns = mapped_words(body.reading), {}
    for field, expression in chosen.items():
        if field == IGNORE:
            continue
        operands = [_column(body, field, operand, units) for operand in expression]
        if field in words:
            operands[0] = _mapped(replace(table, columns={field: operands[0]}), field, words[field])
        columns[field] = (
            operands[0] if len(operands) == 1 else _joined(body, table, field, expression, operands)
        )
    points = {f: c for f, c in columns.items() if f in POINT_FIELDS and body.reading.may_have_dates}
    return replace(table, columns=columns | with_day_numbers_as_dates(points, body.reading))


def _joined(
    body: Body, table: Table, field: str, expression: Expression, operands: list[Column]
) -> Column:
    header = written(expression, body.headers)
    if field in _TEXTS:
        rows = zip(*(operand.cells for operand in operands), strict=True)
        return Column(header, [_TEXTS[field].join(filter(None, row)) for row in rows])
    named = {str(index): operand for index, operand in enumerate(operands)}
    return computed(
        header, [operand.operator for operand in expression], replace(table, columns=named)
    )


def _column(body: Body, field: str, operand: Operand, units: Mapping[int, int]) -> Column:
    if (position := operand.position) is None:
        return Column(operand.constant, [operand.constant] * len(body.rows))
    header = body.headers[position]
    cells: Sequence[str] = body.cells(position)
    if field in _TEXTS:
        return Column(header, cells)
    heading = operand.said.over(body.heading(position))
    if field != "weight" and not operand.said.unit:
        own = _own_units(body, position, units)
        if len(distinct := {unit for unit, cell in zip(own, cells, strict=False) if cell}) > 1:
            pairs = zip(cells, own, strict=True)
            cells = [f"{cell} {unit}" if unit and is_number(cell) else cell for cell, unit in pairs]
        elif unit := next(iter(distinct), None):
            if heading.unit not in (None, unit):
                body.reading.warn(f"column {quoted(header)} is read in {unit}, as its cells say")
            heading = replace(heading, unit=unit)
    if field in POINT_FIELDS and not heading.unit and body.reading.may_have_dates:
        cells = undisguised(header, cells, body.reading)
    if _SLURM_TIMES.fullmatch(header) and _is_from_slurm(body) and not heading.notation:
        heading = replace(heading, notation="m:ss")
    return Column(header, cells, heading.unit, heading)


def _own_units(body: Body, position: int, units: Mapping[int, int]) -> Sequence[str | None]:
    """Return the unit of each cell, if a column of units or number formats give any."""
    if position in units:
        cells = body.cells(units[position])
        named = {cell: remark_of(cell).unit for cell in set(cells)}
        return [named[cell] for cell in cells]
    if not body.marks.has_formats:
        return ()
    cells = body.cells(position)
    return [remark_of(c.remark).unit if isinstance(c, Formatted) else None for c in cells]


def _is_from_slurm(body: Body) -> bool:
    return not {"JOBID", "JobID", "JobIDRaw", "JobName", "PARTITION"}.isdisjoint(body.headers)


def _mapped(table: Table, field: str, words: Mapping[str, object]) -> Column:
    """Replace the user's words. A number stands for itself, unless numbers are mapped too."""
    maps_numbers = any(map(is_number, words))

    def value_of(cell: str) -> str:
        if cell.casefold() in words:
            return cell_of(words[cell.casefold()])
        if cell[0].isdigit() and not maps_numbers:
            return cell
        cause = f"{quoted(cell)} is not among the words of {table.reading.option('map')}"
        raise InputError(f"{cause}, which are {listing(words)}")

    column = table.columns[field]
    cells = [cell or "" for cell in table.parse(field, value_of)]
    return replace(
        column, cells=cells, heading=replace(column.heading, is_rank=False, unknown=None)
    )
