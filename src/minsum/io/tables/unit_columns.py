"""Columns whose cells say what another column's numbers are in: "h", "min/pc", "kg"."""

import re
from dataclasses import replace

from minsum.io.headers import JOBS, LENGTHS, POINT_FIELDS
from minsum.io.headings import remark_of
from minsum.io.tables.body import Body
from minsum.io.tables.choices import Chosen, unused
from minsum.io.tables.contents import sample_of
from minsum.io.tables.expressions import positions_in
from minsum.io.tables.fitting import is_quantity

_UNIT_HEADER = re.compile(r"(.*?)(units?(ofmeasure)?|uom|einheit|unité|unidad|unità|单位)")
_OF_THINGS = ("length", "size", "weight")


def heed_measures(body: Body) -> None:
    """Let "mm" or "kg" in a column of units count as if the measured column's header said it."""
    keys = [heading.key for heading in body.headings]
    for position, key in enumerate(keys):
        if not (header := _UNIT_HEADER.fullmatch(key)):
            continue
        owner = keys.index(header[1]) if header[1] and header[1] in keys else position - 1
        if owner >= 0 and keys[owner] in _OF_THINGS and header[1] in ("", keys[owner]):
            measures = (remark_of(cell).measure for cell in sample_of(body.cells(position)))
            if measure := next((m for m in measures if m not in (None, "pcs", "pieces")), None):
                body.headings[owner] = replace(body.headings[owner], measure=measure)


def unit_columns(body: Body, chosen: Chosen) -> dict[int, int]:
    """Return, for each column of times whose units stand in another column, that column."""
    timed = {
        position: field
        for field, expression in chosen.items()
        for position in positions_in(expression)
        if field in (*LENGTHS, *POINT_FIELDS) and not is_quantity(body, position)
    }
    found: dict[int, int] = {}
    for position in unused(body, chosen):
        header = _UNIT_HEADER.fullmatch(body.headings[position].key)
        if not (header or position - 1 in timed) or not _holds_units(body, position):
            continue
        named = JOBS.field_of(header[1]) if header else None
        if header and header[1] != "time" and named:
            owners = [at for at, field in timed.items() if field == named]
        elif position - 1 in timed:
            owners = [position - 1]
        else:
            owners = [at for at, field in timed.items() if field == "duration"]
        found |= dict.fromkeys(owners, position)
    return found


def _holds_units(body: Body, position: int) -> bool:
    sample = sample_of(body.cells(position))
    # "m" and "s" alone are more often metres and sizes.
    is_clear = any(len(cell) > 1 or cell in "hH" for cell in sample)
    return is_clear and all(remark_of(cell).unit for cell in sample)


def rate_in_units(body: Body, chosen: Chosen, position: int) -> str | None:
    """Return the piece of "min/pc", if a column of units says that of these durations."""
    if (units := unit_columns(body, chosen).get(position)) is None:
        return None
    rates = {remark_of(cell).per for cell in set(body.cells(units)) if cell}
    if len(rates) > 1:
        raise body.reading.error(
            f"by column {body.title(units)}, not all under {body.title(position)} are whole times, "
            "nor all times per piece; write each job's whole time"
        )
    return rates.pop()
