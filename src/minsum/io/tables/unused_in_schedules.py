"""A schedule's unused columns. Beside times or positions, its names are never a bare order."""

import re

from minsum.io.headers import JOBS, SCHEDULE, VAGUE
from minsum.io.numerals import roughly
from minsum.io.tables.advice import ABOUT_TIME, how_to_use
from minsum.io.tables.asked import asked_for
from minsum.io.tables.body import Body
from minsum.io.tables.choices import Chosen
from minsum.io.tables.contents import POINTS, Look, are_weekdays
from minsum.io.tables.expressions import positions_in

_ENDS = ("start", "end")
_NUMBERINGS = ("#", "no", "nr", "row", "line", "index")
_ABOUT_THINGS = re.compile(r"qty|quantit|pieces|price|cost|amount|customer|late|tard|wait")


def doubt_about_schedule(body: Body, chosen: Chosen, position: int) -> str | None:
    """Return a warning about an unused column, or refuse the table because of it."""
    if body.look(position) is Look.EMPTY or _describes_jobs(body, position):
        return None
    filled = {f for f, operands in chosen.items() if any(body.cells(positions_in(operands)[0]))}
    if not filled.isdisjoint(_ENDS):
        return _on_days(body, chosen, position) or _beside_times(body, filled, position)
    if asked_for(body.reading).get("start") == "":
        return None
    if not _holds_times(body, position):
        if "position" in filled and _may_matter(body, position):
            return f"is ignored; {how_to_use(body, 'start', position)}"
        is_named = body.headings[position].key.startswith(("prio", "day", "shift"))
        if is_named or are_weekdays(body.cells(position)):
            return f"is ignored; {how_to_use(body, 'position', position)}"
    if not _may_matter(body, position):
        return None
    option, header = body.reading.column_option, body.headers[position] or "HEADER"
    raise body.reading.error(
        f"column {body.title(position)} holds {body.look(position).value}, which an order of names "
        f"would leave out; pass {option('start', header)}, {option('end', header)} or "
        f"{option('position', header)}, or to take the rows as they stand, {option('start', '')}"
    )


def _on_days(body: Body, chosen: Chosen, position: int) -> str | None:
    """Warn of the days of starts that are only times of day."""
    starts, cells = positions_in(chosen.get("start", ())), body.cells(position)
    if [*map(body.look, starts)] != [Look.CLOCK_TIMES] or len(set(cells)) < 2:
        return None
    if body.look(position) is not Look.DATES and not are_weekdays(cells):
        return None
    option = body.reading.column_option("start", f"DATES+{body.headers[starts[0]]}")
    return f"holds several days, and is ignored; join dates to the times with {option}"


def _beside_times(body: Body, filled: set[str], position: int) -> str | None:
    key, field = body.headings[position].key, SCHEDULE.field_of(body.headers[position])
    asked = asked_for(body.reading)
    # minsum itself writes dates beside exact times.
    is_copy = key in ("startdate", "enddate") and body.look(position) is not Look.NUMBERS
    if field in _ENDS and field not in asked and not is_copy:
        return f"holds times, and is ignored; {how_to_use(body, field, position)}"
    missing = [end for end in _ENDS if end not in filled and end not in asked]
    if missing and field is None and key not in _NUMBERINGS and _may_matter(body, position):
        return f"is ignored; {how_to_use(body, missing[0], position)}"
    return None


def _describes_jobs(body: Body, position: int) -> bool:
    header = body.headers[position]
    if SCHEDULE.field_of(header) in _ENDS:
        return False
    is_field = JOBS.field_of(header) not in (None, "duration")
    is_numbering = body.headings[position].key in _NUMBERINGS
    return header in body.reading.known_headers or (is_field and not is_numbering)


def _holds_times(body: Body, position: int) -> bool:
    is_named = SCHEDULE.field_of(body.headers[position]) in _ENDS
    return (
        is_named
        or body.look(position) in POINTS
        or bool(ABOUT_TIME.search(body.headings[position].key))
    )


def _may_matter(body: Body, position: int) -> bool:
    heading = body.heading(position)
    is_harmless = (
        heading.measure or _ABOUT_THINGS.search(heading.key) or _counts_rows(body, position)
    )
    # A bare "order" may hold the customers' orders, but a "run order" does not.
    is_order = (VAGUE + 2, "position") in SCHEDULE.meanings(body.headers[position])
    return (
        is_order
        or _holds_times(body, position)
        or not (body.look(position) is Look.WORDS or is_harmless)
    )


def _counts_rows(body: Body, position: int) -> bool:
    if body.headings[position].key not in ("", *_NUMBERINGS):
        return False
    numbers = [roughly(cell) for cell in body.cells(position)]
    return any(numbers == [*range(first, first + len(numbers))] for first in (0, 1))
