"""Which column holds which field. A header is a guess until the cells agree."""

import re
from collections.abc import Collection
from itertools import count, takewhile

from minsum.io.cells import listing, quoted
from minsum.io.headers import RULE_FIELDS, VAGUE
from minsum.io.numerals import is_number, roughly
from minsum.io.table import Reading, Row
from minsum.io.tables.asked import IGNORE, asked_for, mapped_words, no_required_column
from minsum.io.tables.body import Body
from minsum.io.tables.choices import Chosen, refuse_both, unused
from minsum.io.tables.contents import Look
from minsum.io.tables.durations import settle_duration
from minsum.io.tables.expressions import Expression, Operand, expression_in, positions_in
from minsum.io.tables.fitting import dimension_in, is_broadcast, is_surely_a_time, misfit
from minsum.io.units import SECONDS


def fields_in(line: Row, reading: Reading) -> set[str]:
    """Return the fields that this line would give as a header."""
    asked = asked_for(reading)
    found = {reading.vocabulary.field_of(cell) for cell in line if cell} - {*asked}
    # A number that the user calls a header may be a cell of a table without any.
    is_header = any(found) or [*filter(None, line)] == [*map(str, range(sum(map(bool, line))))]
    for field, text in asked.items():
        if text and (is_header or not is_number(text)) and expression_in(text, line):
            found.add(field)
    return {field for field in found if field and field != IGNORE}


def choose_columns(body: Body) -> Chosen:
    """Give each field its surest column among those whose cells fit it."""
    reading, asked = body.reading, asked_for(body.reading)
    chosen: Chosen = {}
    for field, text in asked.items():
        if text:
            chosen[field] = expression_in(text, body.headers)
            if not chosen[field]:
                cause = f"no column is headed {quoted(text)}, as asked for {field}"
                raise reading.error(f"{cause}; the headers are {listing(body.headers)}")
    ranks = _by_headers(body, chosen, asked)
    if reading.is_of_jobs:
        if "duration" not in asked:
            settle_duration(body, chosen, ranks.get("duration", 0))
        _by_mapped_words(body, chosen, asked)
        if "weight" in ranks and (dimension := dimension_in(body)):
            _doubt_weight(body, positions_in(chosen["weight"])[0], dimension)
    if not chosen.keys() & set(reading.vocabulary.required):
        raise reading.error(no_required_column(body.headers, reading))
    if "name" not in {*chosen, *asked} and reading.is_of_jobs:
        # An untitled first column holds the names, as in an exported data frame.
        untitled = next(at for at, text in enumerate(body.headers) if text) - 1
        if untitled >= 0 and all(names := body.cells(untitled)) and names:
            chosen["name"] = (Operand(untitled),)
    return chosen


def name_by_slurm_id(body: Body, chosen: Chosen) -> None:
    """Name jobs by their ids where their names repeat, as those of one script or array do."""
    keys = [heading.key for heading in body.headings]
    if "JobID" not in body.headers and "JOBID" not in body.headers:
        return
    for position in positions_in(chosen.get("name", ())):
        is_guess = "name" not in asked_for(body.reading) and keys[position] in ("name", "jobname")
        if is_guess and len(set(body.cells(position))) < len(body.rows):
            chosen["name"] = (Operand(keys.index("jobid")),)


def _by_headers(body: Body, chosen: Chosen, asked: Collection[str]) -> dict[str, int]:
    reading, ranks = body.reading, dict[str, int]()
    free = set(unused(body, chosen))
    # In `due=release+lead time`, the release is still the release.
    free.update(
        position
        for field, expression in chosen.items()
        for position in positions_in(expression if field not in ("name", IGNORE) else ())
        if expression[1:] and is_surely_a_time(body.headers[position])
    )
    guesses = sorted(
        (rank, position, field)
        for position in free
        for rank, field in reading.vocabulary.meanings(body.headers[position])
        if field not in asked
    )
    for rank, position, field in guesses:
        # Only beside another due date is a deadline a hard one.
        is_soft = field == "latest_end" and rank >= VAGUE and "due" not in chosen
        is_barred = field in RULE_FIELDS and is_broadcast(body)
        if position not in free or is_soft or is_barred or misfit(body, position, field, rank):
            continue
        if field not in chosen:
            chosen[field], ranks[field] = _with_smaller_units(body, position), rank
            free -= {position, *takewhile(body.continued.__contains__, count(position + 1))}
        elif len(chosen[field]) == 1:
            first = positions_in(chosen[field])[0]
            if joined := _date_and_time(body, field, first, position):
                chosen[field] = joined
                free.remove(position)
            elif ranks[field] == rank and body.cells(position) != body.cells(first):
                refuse_both(body, field, first, position)
    return ranks


def _date_and_time(body: Body, field: str, first: int, second: int) -> Expression:
    """Join a date with its time of day."""
    if field in ("name", "page", "weight"):
        return ()
    by_look = {body.look(first): first, body.look(second): second}
    if by_look.keys() == {Look.DATES, Look.CLOCK_TIMES}:
        is_bare = all(
            ":" not in c or c.endswith(" 00:00:00") for c in body.cells(by_look[Look.DATES])
        )
        return (Operand(by_look[Look.DATES]), Operand(by_look[Look.CLOCK_TIMES])) if is_bare else ()
    return ()


def _with_smaller_units(body: Body, position: int) -> Expression:
    """Return a column, and those that continue it, unless they state the same amount again."""
    positions = [position, *takewhile(body.continued.__contains__, count(position + 1))]

    def minutes(at: int) -> list[int]:
        unit = SECONDS.get(body.headings[at].unit or "", 1)
        return [round((roughly(cell) or 0) * unit / 60) for cell in body.cells(at)]

    is_twice = len(positions) == 2 and minutes(positions[0]) == minutes(positions[1])
    return tuple(map(Operand, positions[:1] if is_twice else positions))


def _doubt_weight(body: Body, position: int, dimension: str) -> None:
    if body.headings[position].key in ("weight", "wt", "w"):
        option = body.reading.column_option("weight", "")
        body.reading.warn(
            f"column {body.title(position)} is read as how much each job matters, though it stands "
            f"beside {quoted(dimension)}; if it is a mass, pass {option}"
        )


def _by_mapped_words(body: Body, chosen: Chosen, asked: Collection[str]) -> None:
    """Find the column of a field that has none by the words that the user maps for it."""
    reading = body.reading
    for field, words in mapped_words(reading).items():
        if field in chosen or field in asked or field not in reading.vocabulary.spellings:
            continue
        free = unused(body, chosen)
        found = [at for at in free if words.keys() & map(str.casefold, set(body.cells(at)))]
        ranks = [at for at in found if re.search("prio|urgen|rank", body.headings[at].key)]
        if len(ranks or found) != 1:
            raise reading.error(
                f"{reading.option('map')} gives words for the {field}, but no single column has "
                f"them; point to it with {reading.column_option(field)}"
            )
        chosen[field] = (Operand((ranks or found)[0]),)
