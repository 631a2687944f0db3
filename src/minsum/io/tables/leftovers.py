"""The columns that no field uses. One that could change the answer is never dropped quietly."""

import difflib
import re
from collections.abc import Collection

from minsum.io.cells import listing, quoted
from minsum.io.headers import JOBS, RULE_FIELDS, SCHEDULE
from minsum.io.numerals import roughly
from minsum.io.tables.asked import IGNORE, asked_for
from minsum.io.tables.body import Body
from minsum.io.tables.choices import Chosen, unused
from minsum.io.tables.contents import AMOUNTS, POINTS, Look, sample_of
from minsum.io.tables.expressions import positions_in, written
from minsum.io.tables.fitting import is_broadcast, is_surely_a_time, misfit
from minsum.io.units import unit_named
from minsum.io.weights import example_map

EXAMINED_COLUMNS = 100

_ALIKE = 0.8
_ASKS_FOR = (
    (r"^(pred|preced|depend|prereq|after$|blockedby)", "after", "an order between jobs"),
    (r"setup|changeover|rüst", "setup", "setup times"),
    (r"^(hard)?deadline|^latest(?!start)", "latest_end", "a hard deadline"),
    (r"^(succ(?!ess(ful)?$)|before$)", None, "an order between jobs, from the other end"),
    (r"^(machine|resource|processor|workcent|station)", None, "several machines"),
    (r"preempt", None, "preemption"),
    (r"earliness", None, "a cost of earliness"),
    (r"^latest", None, "a latest start"),
)
_HINTS = {
    "due": r"due|ship|promis|requir|need|by$|target|deliver|deadline|commit|f.llig|termin|liefer",
    "release": r"submi|creat|order|receiv|arriv|open|avail|ready|earliest|eingang|request",
}
_ABOUT_WEIGHT = re.compile(r"penal|fee$|fine$|urgen|weight|gewicht|poids|peso|cost|profit|critical")
_ABOUT_TIME = re.compile(r"(?<!up)date|time|duration|elapsed|zeit|datum|fecha|heure|hora")
_ABOUT_THINGS = re.compile(r"qty|quantit|pieces|price|cost|amount|prio|customer|late|tard|wait")


def tell_of_columns(body: Body, chosen: Chosen, units: Collection[int]) -> list[int]:
    """Note which columns were used, warn of others that matter, and return those."""
    reading, used = body.reading, []
    for field, expression in sorted(chosen.items(), key=lambda item: positions_in(item[1])):
        header = written(expression, body.headers)
        source = quoted(header) if header else "the untitled column"
        used += [field if header == field else f"{source} as {field}"] * (field != IGNORE)
    used += [f"{body.title(position)} as units" for position in sorted(set(units))]
    doubtful = [
        at
        for at in unused(body, chosen)[:EXAMINED_COLUMNS]
        if at not in units and (body.headers[at] or any(body.cells(at)))
    ]
    ignored = sorted([*doubtful, *positions_in(chosen.get(IGNORE, ()))])
    titles = listing(body.headers[position] for position in ignored)
    reading.note(f"used {', '.join(used)}" + (f"; ignored {titles}" if titles else ""))
    reading.left_out += [f"column {body.title(position)}" for position in ignored]
    for position in doubtful:
        judge = _doubt_about_jobs if reading.is_of_jobs else _doubt_about_schedule
        if doubt := judge(body, chosen, position) or _misspelling(body, chosen, position):
            reading.warn(f"column {body.title(position)} {doubt}")
    return ignored


def _advice(body: Body, field: str, position: int) -> str:
    if not (header := body.headers[position]):
        return "give it a header"
    if field == "weight" and (body.heading(position).is_rank or body.look(position) is Look.WORDS):
        option = body.reading.option("map", example_map(body.cells(position)))
        return f"to use it, weigh each of its values, as in {option}"
    return f"if it is the {field}, pass {body.reading.column_option(field, header)}"


def _doubt_about_jobs(body: Body, chosen: Chosen, position: int) -> str | None:
    reading, header, heading = body.reading, body.headers[position], body.heading(position)
    asked = asked_for(reading)
    for rank, field in JOBS.meanings(header):
        if asked.get(field) == "":
            return None
        if field in RULE_FIELDS and (reading.options.ignore_rules or is_broadcast(body)):
            is_rule = field != "family" and any(body.cells(position))
            reading.ignored_rules += [f"the column {quoted(header)}"] * is_rule
            return "states a rule of the workshop, which is ignored here" if is_rule else None
        if field not in chosen and (why := misfit(body, position, field, rank)):
            return f"{why}, so it is not taken for the {field}; {_advice(body, field, position)}"
    for pattern, rule, demand in _ASKS_FOR:
        if re.search(pattern, heading.key):
            if rule is None:
                return f"asks for {demand}, which minsum does not model; it is ignored"
            return f"may ask for {demand}, and is ignored; {_advice(body, rule, position)}"
    if heading.key.startswith("prio") and "weight" not in asked:
        if body.look(position) is not Look.NUMBERS or heading.is_rank:
            return f"is not taken for a weight; {_advice(body, 'weight', position)}"
        return (
            "is not taken for a weight, as 1 may be the highest or the lowest priority; if larger "
            f"is more important, pass {reading.column_option('weight', header)}, and else weigh "
            f"each value, as in {reading.option('map', example_map(body.cells(position)))}"
        )

    look, missing = body.look(position), JOBS.spellings.keys() - chosen.keys() - asked.keys()
    is_weighty = _ABOUT_WEIGHT.search(heading.key) or heading.is_rank
    if is_weighty and "weight" in missing and look is not Look.EMPTY and not heading.measure:
        return f"is ignored; {_advice(body, 'weight', position)}"
    hinted = [field for field, hint in _HINTS.items() if re.search(hint, heading.key)]
    is_timed = heading.unit or _ABOUT_TIME.search(heading.key) or "due" in hinted[:1]
    is_twin = is_surely_a_time(header) and not heading.measure
    if look in (*POINTS, Look.LENGTHS) or ((is_timed or is_twin) and look in AMOUNTS):
        if hinted and asked.get(hinted[0]) == "":
            return None
        what = "times" if look is Look.NUMBERS else look.value
        if guesses := [field for field in hinted if field in missing]:
            return f"holds {what}, and is ignored; {_advice(body, guesses[0], position)}"
        return f"holds {what}, and is ignored; {_how_to_settle(body, position)}"
    if not header and position > 0 and look is Look.NUMBERS:
        return "holds numbers, and is ignored; give it a header"
    if re.search("units?$|uom|einheit", heading.key) and look is Look.WORDS:
        units = (unit_named(cell) for cell in sample_of(body.cells(position)) if cell != "m")
        if is_timed or any(units):
            return "may hold units of time, and is ignored; write them in the cells, as in 2 h"
    return None


def _how_to_settle(body: Body, position: int) -> str:
    if not (header := body.headers[position]):
        return "give it a header"
    option = body.reading.column_option
    return f"use it with {option('FIELD', header)}, or confirm with {option(IGNORE, header)}"


def _misspelling(body: Body, chosen: Chosen, position: int) -> str | None:
    reading, key = body.reading, body.headings[position].key
    absent = {
        spelling: field
        for field, tiers in reading.vocabulary.spellings.items()
        for spelling in (field, *tiers[0].split())
        if field not in {*chosen, *asked_for(reading), "family"} and len(spelling) > 2
    }
    alike = difflib.get_close_matches(key, absent, n=1, cutoff=_ALIKE)
    alike += [spelling for spelling in absent if key.startswith(spelling)]
    is_of_jobs = body.headers[position] in reading.known_headers or body.heading(position).measure
    if alike and not is_of_jobs:
        return f"is ignored; {_advice(body, absent[alike[0]], position)}"
    return None


def _doubt_about_schedule(body: Body, chosen: Chosen, position: int) -> str | None:
    """Refuse to read a bare order beside what may be its times or positions."""
    reading, header, heading = body.reading, body.headers[position], body.heading(position)
    look, field, asked = body.look(position), SCHEDULE.field_of(header), asked_for(reading)
    is_of_jobs = header in reading.known_headers or JOBS.field_of(header) not in (None, "duration")
    if look is Look.EMPTY or (is_of_jobs and field not in ("start", "end")):
        return None
    filled = {f for f, expression in chosen.items() if any(body.cells(positions_in(expression)[0]))}
    if filled & {"start", "end"}:
        is_copy = heading.key in ("startdate", "enddate") and look is not Look.NUMBERS
        is_rival = field in ("start", "end") and not is_copy and field not in asked
        if is_rival or (look in POINTS and not {"start", "end"} <= filled):
            return f"holds times, and is ignored; {_advice(body, field or 'start', position)}"
        return None
    is_timed = look in POINTS or field in ("start", "end") or _ABOUT_TIME.search(heading.key)
    is_harmless = heading.measure or _ABOUT_THINGS.search(heading.key) or "position" in filled
    may_order = look is not Look.WORDS and not is_harmless and not _counts_rows(body, position)
    if asked.get("start") == "" or not (is_timed or may_order):
        return None
    option, header = reading.column_option, header or "HEADER"
    raise reading.error(
        f"column {body.title(position)} holds {look.value}, which an order of names would leave "
        f"out; pass {option('start', header)}, {option('end', header)} or "
        f"{option('position', header)}, or to take the rows as they stand, {option('start', '')}"
    )


def _counts_rows(body: Body, position: int) -> bool:
    numbers = [roughly(cell) for cell in body.cells(position)]
    is_index = body.headings[position].key in ("", "#", "no", "nr", "row", "line", "index")
    return is_index and any(numbers == [*range(first, first + len(numbers))] for first in (0, 1))
