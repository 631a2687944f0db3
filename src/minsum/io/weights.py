"""Weights: numbers, shares, or money, which may be per unit of time."""

import re
from collections.abc import Sequence

from minsum.core.errors import InputError
from minsum.core.numbers import Exact, quotient
from minsum.io.cells import quoted
from minsum.io.clock import Clock
from minsum.io.headings import remark_of
from minsum.io.numerals import Numerals, is_number
from minsum.io.table import Table
from minsum.io.units import SECONDS

_SHOWN_WORDS = 8
_OF_WORTH = re.compile("prio|import|penal|cost|value|point|score|urgen")
_UNKNOWN_SCALE = re.compile(r"\b1 ?= ?(?! |low|least|min|norm|stand|default)")
_USUAL_ORDER = "lowest low minor normal standard medium high major highest urgent rush critical"


def weights_in(table: Table, numerals: Numerals, clock: Clock) -> list[Exact | None]:
    column, reading = table.columns["weight"], table.reading

    def parse(cell: str) -> Exact:
        if cell.endswith("%"):
            return quotient(numerals.read(cell[:-1].strip()), 100)
        bare = cell.strip("$€£¥ \N{NO-BREAK SPACE}")
        if not is_number(bare) and not cell.startswith("="):
            raise InputError(f"{quoted(cell)} is not a finite number; {_way_out(table, cell)}")
        return numerals.read(bare if bare and bare != cell else cell)

    weights = [*(numerals.plain_column("weight") or table.parse("weight", parse))]
    _doubt_meaning(table)
    if (per := column.heading.per or _unit_in_header(column.header)) in (None, clock.unit):
        return weights
    if per not in SECONDS or clock.unit not in SECONDS:
        advice = f"multiply with {reading.column_option('weight', f'HEADER*{column.header}')}"
        if per in SECONDS:
            advice = f"give the unit of the times with {reading.option('unit')}"
        reading.warn(f"column {quoted(column.header)} is per {per}, and taken as it is; {advice}")
        return weights
    reading.note(f"the weights count per {clock.unit}, converted from {quoted(column.header)}")
    factor = quotient(clock.seconds_per_unit, SECONDS[per or ""])
    return [None if weight is None else quotient(weight * factor, 1) for weight in weights]


def _doubt_meaning(table: Table) -> None:
    """Warn if, by its header, a larger number may not mean a job that matters more."""
    column, reading = table.columns["weight"], table.reading
    title, remark = f"column {quoted(column.header)}", column.heading.unknown or ""
    if column.heading.is_rank or _UNKNOWN_SCALE.search(remark):
        verb = "is" if column.heading.is_rank else "may be"
        reading.warn(
            f"{title} {verb} a rank, yet a larger weight matters more; "
            f"weigh each value, as in {reading.option('map', example_map(column.cells))}"
        )
    elif column.heading.key == "weight" and remark.isalpha() and not _OF_WORTH.match(remark):
        advice = f"if it is a mass, pass {reading.column_option('weight', '')}"
        reading.warn(f"{title} is read as how much each job matters; {advice}")


def _unit_in_header(header: str) -> str | None:
    """Return the "day" of "penalty/day"."""
    return remark_of(header.rpartition("/")[2]).unit if "/" in header else None


def _way_out(table: Table, cell: str) -> str:
    reading = table.reading
    if re.search(r"\d", cell[:1]):
        return f"if the column holds no weights, pass {reading.column_option('weight', '')}"
    option = reading.option("map", example_map(table.columns["weight"].cells))
    return f"weigh each word, as in {option}"


def example_map(cells: Sequence[str]) -> dict[str, dict[str, int]]:
    """Return a map for a column's values, as a pattern for the user's own."""
    usual = _USUAL_ORDER.split()

    def urgency(word: str) -> int:
        return usual.index(word.lower()) if word.lower() in usual else usual.index("normal")

    # Among ranks and codes, such as 1 or A, the first tends to matter most.
    words = sorted(set(filter(None, cells)), key=lambda word: (len(word), word))[:_SHOWN_WORDS]
    words.sort(key=urgency, reverse=True)
    return {"weight": {word: len(words) - place for place, word in enumerate(words)}}
