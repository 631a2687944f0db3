"""Which column holds which field. A header is a guess until the cells agree."""

import re
from collections.abc import Collection
from itertools import count, takewhile

from minsum.core.errors import InputError
from minsum.io.cells import listing, quoted
from minsum.io.headers import JOBS, RULE_FIELDS, SCHEDULE, VAGUE
from minsum.io.headings import PIECE
from minsum.io.numerals import is_number, roughly
from minsum.io.table import Reading, Row
from minsum.io.tables.body import Body
from minsum.io.tables.contents import AMOUNTS, POINTS, Look, sample_of
from minsum.io.tables.expressions import Expression, Operand, expression_in, positions_in
from minsum.io.units import SECONDS

Chosen = dict[str, Expression]

IGNORE = "ignore"
"""Stands where a field would, for columns that the user has seen and does not want."""

_QUANTITY = re.compile(
    r"(order|job|batch|lot|planned|open|total|remaining)?(qty|quantity|quantities|pieces|pcs|units"
    r"|parts|items|count|amount|menge|anzahl|stückzahl|quantité|cantidad|quantità|数量)"
    r"(ordered|required|open)?|(lot|batch)size|(no|number)of(pieces|parts|units|items)"
)
_DIMENSIONS = ("width", "height", "depth", "thickness", "diameter")
_ABOUT_TIME = re.compile(
    r"time|durat|elapsed|hours|minutes|dauer|zeit|durée|duree|temps|duraci|duraç|tiempo|tempo|tijd"
    r"|czas|время|длительн|时间|時間|工时"
)
_OTHER_TIME = re.compile(
    r"set ?up|changeover|rüst|wait|lead|slack|late|tard|early|start|begin|end\b|finish|due|arriv"
    r"|complet|turnaround|response|flow|queue|idle|stamp|zone|submi|creat|release|ready|cost|unit"
)


def asked_for(reading: Reading) -> dict[str, str]:
    """Return the text that the user gave for each field; "" means that it has no column."""
    asked = {}
    for key, header in (reading.options.columns or {}).items():
        field = IGNORE if key == IGNORE else field_named(str(key), "columns", reading)
        if field in reading.vocabulary.spellings or field == IGNORE:
            asked[field] = "" if header is None else str(header).strip()
    return asked


def field_named(key: str, option: str, reading: Reading) -> str:
    vocabulary = JOBS if reading.is_of_jobs else reading.vocabulary
    if (field := vocabulary.field_of(key)) is None:
        fields = ", ".join(vocabulary.spellings)
        raise reading.error(f"{reading.option(option)} takes the fields {fields}, not {key!r}")
    return field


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


def start_and_end(line: Row) -> Expression:
    """Return the expression `end-start`, if the line has both."""
    ranked = sorted((m, at) for at, cell in enumerate(line) for m in SCHEDULE.meanings(cell))
    first = {field: at for (_, field), at in reversed(ranked) if len(line[at]) > 1}
    has_both = {"start", "end"} <= first.keys()
    return (Operand(first["end"]), Operand(first["start"], "-")) if has_both else ()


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
            _settle_duration(body, chosen, ranks.get("duration", 0))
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


def unused(body: Body, chosen: Chosen) -> list[int]:
    taken = {position for expression in chosen.values() for position in positions_in(expression)}
    return [position for position in range(len(body.headers)) if position not in taken]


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
                _refuse_both(body, field, first, position)
    return ranks


def is_surely_a_time(header: str) -> bool:
    return any(r < VAGUE and f in ("release", "duration", "due") for r, f in JOBS.meanings(header))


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


def _refuse_both(body: Body, field: str, first: int, second: int) -> None:
    one, other = body.headers[first], body.headers[second]
    if field == "name" and one != other:
        return
    advice = f"choose with {body.reading.column_option(field)}"
    if one == other:
        advice = "rename one"
    elif len({body.heading(first).unit, body.heading(second).unit} - {None}) == 2:
        advice += f", or add them with {body.reading.column_option(field, f'{one}+{other}')}"
    if field in RULE_FIELDS:
        advice += f", or ignore both with {body.reading.column_option(field, '')}"
    raise body.reading.error(
        f"{quoted(one)} and {quoted(other)} could both be the {field}; {advice}"
    )


def is_broadcast(body: Body) -> bool:
    if "page" in (asked := asked_for(body.reading)):
        return bool(asked["page"])
    fields = enumerate(map(JOBS.field_of, body.headers))
    pages = (position for position, field in fields if field == "page")
    return any(any(body.cells(at)) and not _counts_pages(body, at) for at in pages)


def _doubt_weight(body: Body, position: int, dimension: str) -> None:
    if body.headings[position].key in ("weight", "wt", "w"):
        option = body.reading.column_option("weight", "")
        body.reading.warn(
            f"column {body.title(position)} is read as how much each job matters, though it stands "
            f"beside {quoted(dimension)}; if it is a mass, pass {option}"
        )


def _counts_pages(body: Body, position: int) -> bool:
    """Tell a print shop's "pages" from the pages that a broadcast's requests ask for."""
    is_of_jobs = any(heading.key.startswith(("job", "order", "due")) for heading in body.headings)
    return (
        body.headings[position].key == "pages"
        and is_of_jobs
        and body.look(position) is Look.NUMBERS
    )


def dimension_in(body: Body) -> str | None:
    """Return a header which shows that the table describes things, with lengths and weights."""
    pairs = zip(body.headers, body.headings, strict=True)
    return next((header for header, heading in pairs if heading.key in _DIMENSIONS), None)


def misfit(body: Body, position: int, field: str, rank: int) -> str | None:
    """Return why a column cannot be the field that its header suggests."""
    heading = body.heading(position)
    if field == "page" and _counts_pages(body, position):
        return "holds numbers of pages"
    if field in ("name", "page", "family", "after", "machine"):
        return None
    is_of_page = field == "duration" and is_broadcast(body)
    # After a sure header, "mm" may well be minutes.
    is_minutes = field == "duration" and heading.measure == "mm" and rank < VAGUE
    if heading.measure and not (is_of_page or is_minutes):
        return f"is in {heading.measure}"
    if (
        field == "duration"
        and heading.key in ("length", "size")
        and not (heading.unit or is_of_page)
    ):
        if heading.unknown:
            return f"is in {heading.unknown}"
        if dimension := dimension_in(body):
            return f"stands beside {quoted(dimension)}"
    if field == "weight" and heading.is_rank and field not in mapped_words(body.reading):
        return "is a rank, in which a smaller number matters more"
    if rank < VAGUE or field in mapped_words(body.reading):
        return None
    look = body.look(position)
    if field == "duration" and look not in (*AMOUNTS, Look.EMPTY):
        return f"holds {look.value}"
    is_new_guess = rank > VAGUE + 1 and look is Look.WORDS
    return f"holds {look.value}" if is_new_guess or (field == "weight" and look in POINTS) else None


def _settle_duration(body: Body, chosen: Chosen, rank: int) -> None:
    reading, headers = body.reading, body.headers
    rivals = [at for at in unused(body, chosen) if _may_be_duration(body, at)]
    if "duration" not in chosen:
        if expression := start_and_end(headers):
            chosen["duration"] = expression
            return
        raise _no_duration(body, rivals)
    position = positions_in(chosen["duration"])[0]
    rivals = [at for at in rivals if body.cells(at) != body.cells(position)]
    if rank >= VAGUE and rivals:
        _refuse_both(body, "duration", position, rivals[0])
    if rank >= VAGUE and _are_times_of_day(body, position):
        option = reading.column_option("duration", headers[position])
        reading.warn(
            f"column {body.title(position)} is read as lengths of time, though it looks like "
            f"times of day; to confirm that, pass {option}"
        )
    if (per := body.heading(position).per) and len(chosen["duration"]) == 1:
        chosen["duration"] = (
            Operand(_quantity(body, chosen, position, per)),
            Operand(position, "*"),
        )


def _may_be_duration(body: Body, position: int) -> bool:
    heading = body.heading(position)
    text = " ".join(heading.words)
    is_known = JOBS.field_of(body.headers[position]) == "duration"
    if not heading.key or heading.measure or (_OTHER_TIME.search(text) and not is_known):
        return False
    is_named = bool(is_known or heading.unit or _ABOUT_TIME.search(text))
    return body.look(position) is Look.LENGTHS or (is_named and body.look(position) in AMOUNTS)


def _are_times_of_day(body: Body, position: int) -> bool:
    sample = sample_of(body.cells(position))
    is_rising = len(sample) > 1 and sample == sorted(sample) and sample[0] >= "05"
    return is_rising and all(re.fullmatch(r"[012]\d:\d\d(:\d\d)?", cell) for cell in sample)


def is_quantity(body: Body, position: int) -> bool:
    is_named = _QUANTITY.fullmatch(body.headings[position].key)
    return bool(is_named) and body.look(position) in (Look.NUMBERS, Look.EMPTY)


def _quantity(body: Body, chosen: Chosen, position: int, per: str) -> int:
    """Return the column that says how often a time per piece is needed."""
    found = [
        at
        for at in unused(body, chosen)
        if (per == PIECE and is_quantity(body, at))
        or body.headings[at].key in (f"{per}s", f"{per}es")
    ]
    if len(found) == 1:
        return found[0]
    header, option = body.headers[position], body.reading.column_option
    raise body.reading.error(
        f"column {quoted(header)} is a time per {per}, and no single column says how many; "
        f"multiply with {option('duration', f'HEADER*{header}')}, or if it is the whole time, "
        f"pass {option('duration', header)}"
    )


def _no_duration(body: Body, candidates: list[int]) -> InputError:
    reading, causes = body.reading, []
    for position, header in enumerate(body.headers):
        for rank, field in JOBS.meanings(header):
            if field == "duration" and (why := misfit(body, position, field, rank)):
                causes.append(f"{quoted(header)} {why}")
    if not causes and not candidates:
        return reading.error(no_required_column(body.headers, reading))
    named = listing(body.headers[at] for at in candidates)
    header = body.headers[candidates[0]] if len(candidates) == 1 else "HEADER"
    if len(candidates) == 1 and body.heading(candidates[0]).per == PIECE:
        quantities = (text for at, text in enumerate(body.headers) if is_quantity(body, at))
        header = f"{next(quantities, 'HEADER')}*{header}"
    return reading.error(
        f"no column of durations among the headers {listing(body.headers)}"
        + (f" ({'; '.join(causes)})" if causes else "")
        + (f"; {named} could be it" if candidates else "")
        + f"; point to it with {reading.column_option('duration', header)}"
    )


def no_required_column(headers: Row, reading: Reading) -> str:
    field = reading.vocabulary.required[0]
    if text := asked_for(reading).get(field):
        cause = f"no column is headed {quoted(text)}, as asked for {field}"
        return f"{cause}; the headers are {listing(headers)}"
    return (
        f"no column of {field}s among the headers {listing(headers)}; head one {field!r}, "
        f"or point to it with {reading.column_option(field)}"
    )


def mapped_words(reading: Reading) -> dict[str, dict[str, object]]:
    """Return, for each field, what the user's words stand for."""
    return {
        field_named(str(key), "map", reading): {
            str(word).strip().casefold(): value for word, value in words.items()
        }
        for key, words in (reading.options.map or {}).items()
    }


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
