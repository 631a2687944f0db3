"""The unused columns of a table of jobs that may hold a rule, a weight, a time or a unit."""

import re

from minsum.io.cells import quoted
from minsum.io.headers import JOBS, RULE_FIELDS
from minsum.io.headings import remark_of
from minsum.io.tables.advice import ABOUT_TIME, how_to_use, how_to_weigh
from minsum.io.tables.asked import IGNORE, asked_for
from minsum.io.tables.body import Body
from minsum.io.tables.choices import Chosen
from minsum.io.tables.contents import AMOUNTS, POINTS, Look, are_weekdays, sample_of
from minsum.io.tables.expressions import positions_in
from minsum.io.tables.fitting import is_broadcast, is_quantity, is_surely_a_time, misfit
from minsum.io.units import unit_named

_ASKS_FOR = (
    (
        r"^(pred(?!ict)|preced|depend|prereq|after$|blockedby)",
        "after",
        "an order between jobs",
    ),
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
_ABOUT_WEIGHT = re.compile(
    r"penal|fee$|fine$|urgen|weight|gewicht|poids|peso|[ck]ost|strafe|profit|critical"
)
_IDENTIFIER = re.compile(r".(no|nr|number|id|#)$")
_OVER = re.compile(r"done|completed?|finished|closed|shipped|cancell?ed|erledigt|storniert|terminé")
_SEARCHED_ROWS = 5000


def doubt_about_jobs(body: Body, chosen: Chosen, position: int) -> str | None:
    """Return a warning about an unused column, unless the user has left its field out."""
    asked, meanings = asked_for(body.reading), JOBS.meanings(body.headers[position])
    if any(asked.get(field) == "" for _, field in meanings):
        return None
    if is_an_ignored_rule(body, position):
        return _ignored_rule(body, position)
    for rank, field in meanings:
        if field not in chosen and (why := misfit(body, position, field, rank)):
            return f"{why}, so it is not taken for the {field}; {how_to_use(body, field, position)}"
    missing = JOBS.spellings.keys() - chosen.keys() - asked.keys()
    return (
        _on_rules(body, position)
        or _on_weights(body, missing, position)
        or _on_times(body, missing, position)
        or _on_units(body, position)
        or _on_links(body, chosen, position)
        or _on_status(body, position)
    )


def is_an_ignored_rule(body: Body, position: int) -> bool:
    options, header = body.reading.options, body.headers[position]
    fields = {field for _, field in JOBS.meanings(header)}
    return not fields.isdisjoint(RULE_FIELDS) and (options.ignore_rules or is_broadcast(body))


def _ignored_rule(body: Body, position: int) -> str | None:
    header = body.headers[position]
    # A family alone changes nothing.
    if JOBS.field_of(header) == "family" or not any(body.cells(position)):
        return None
    body.reading.ignored_rules.append(f"the column {quoted(header)}")
    return "states a rule of the workshop, which is ignored here"


def _on_rules(body: Body, position: int) -> str | None:
    for pattern, rule, demand in _ASKS_FOR:
        if re.search(pattern, body.headings[position].key):
            if rule is None:
                return f"asks for {demand}, which minsum does not model; it is ignored"
            return f"may ask for {demand}, and is ignored; {how_to_use(body, rule, position)}"
    return None


def _on_weights(body: Body, missing: set[str], position: int) -> str | None:
    heading, look = body.heading(position), body.look(position)
    if heading.key.startswith("prio") and "weight" not in asked_for(body.reading):
        if look is not Look.NUMBERS or heading.is_rank:
            return f"is not taken for a weight; {how_to_use(body, 'weight', position)}"
        option = body.reading.column_option("weight", body.headers[position])
        return (
            "is not taken for a weight, as 1 may be the highest or the lowest priority; if larger "
            f"is more important, pass {option}, and else {how_to_weigh(body, position)}"
        )
    is_measure = heading.measure or heading.key.endswith("unit")
    is_weighty = _ABOUT_WEIGHT.search(heading.key) or heading.is_rank
    if is_weighty and "weight" in missing and look is not Look.EMPTY and not is_measure:
        return f"is ignored; {how_to_use(body, 'weight', position)}"
    return None


def _on_times(body: Body, missing: set[str], position: int) -> str | None:
    header, heading, look = body.headers[position], body.heading(position), body.look(position)
    if not header:
        matters = look in (*POINTS, Look.LENGTHS) or (look is Look.NUMBERS and position > 0)
        return f"holds {look.value}, and is ignored; give it a header" if matters else None
    if look is Look.WORDS and are_weekdays(body.cells(position)):
        return "holds days of the week, and is ignored; to use it, write them as dates"
    # Orders are often numbered by their day, as 20260313.
    if _IDENTIFIER.search(heading.key) and "".join(sample_of(body.cells(position))).isdigit():
        return None
    hinted = [field for field, hint in _HINTS.items() if re.search(hint, heading.key)]
    is_named = (
        heading.unit
        or any(len(word) > 3 and unit_named(word) for word in heading.words)
        or ABOUT_TIME.search(heading.key)
        or heading.key in ("start", "begin", "end", "finish")
        or "due" in hinted
        or is_surely_a_time(header)
    )
    is_amount_of_time = (
        is_named and look in AMOUNTS and not (heading.measure or is_quantity(body, position))
    )
    is_declined = hinted and asked_for(body.reading).get(hinted[0]) == ""
    if is_declined or not (look in (*POINTS, Look.LENGTHS) or is_amount_of_time):
        return None
    option = body.reading.column_option
    advice = f"use it with {option('FIELD', header)}, or confirm with {option(IGNORE, header)}"
    if guesses := [field for field in hinted if field in missing]:
        advice = how_to_use(body, guesses[0], position)
    return f"holds {'times' if look is Look.NUMBERS else look.value}, and is ignored; {advice}"


def _on_units(body: Body, position: int) -> str | None:
    key = body.headings[position].key
    if key in ("per", "basis") and body.look(position) is Look.WORDS:
        option = body.reading.column_option("duration", "HEADER*HEADER")
        return f"is ignored; if times are per piece, multiply with {option}"
    if re.search("units?$|uom|einheit", key) and body.look(position) is Look.WORDS:
        units = (remark_of(cell).unit for cell in sample_of(body.cells(position)) if cell != "m")
        if ABOUT_TIME.search(key) or any(units):
            return "may hold units of time, and is ignored; write them in the cells, as in 2 h"
    return None


def _on_links(body: Body, chosen: Chosen, position: int) -> str | None:
    """Recognise predecessors in any language: each cell names jobs other than its own."""
    if body.look(position) is not Look.WORDS or "after" in {*chosen, *asked_for(body.reading)}:
        return None
    names = body.cells(next(iter(positions_in(chosen.get("name", ()))), 0))[:_SEARCHED_ROWS]
    known, sample = set(names), set(sample_of(body.cells(position)))
    links = (
        (name, {cell} if cell in known else set(re.split(r"\s*[;,]\s*", cell)))
        for name, cell in zip(names, body.cells(position), strict=False)
        if cell in sample
    )
    if sample and all(named <= known and name not in named for name, named in links):
        option = body.reading.column_option("after", body.headers[position])
        return f"names other jobs, and is ignored; if those must end first, pass {option}"
    return None


def _on_status(body: Body, position: int) -> str | None:
    """In a log all jobs are over. Only beside open ones may they be there by mistake."""
    if body.headings[position].key.endswith("status"):
        states = {cell.lower() for cell in body.cells(position)[:_SEARCHED_ROWS]}
        if (over := set(filter(_OVER.fullmatch, states))) and over != states:
            option = body.reading.column_option(IGNORE, body.headers[position])
            cause = f"says {quoted(min(over))} of some jobs, which are scheduled all the same"
            return f"{cause}; delete those rows, or confirm with {option}"
    return None
