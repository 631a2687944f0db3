"""The columns that no field uses. One that could change the answer is never dropped quietly."""

import difflib
import re
from collections.abc import Collection

from minsum.io.cells import listing, quoted
from minsum.io.tables.advice import how_to_use
from minsum.io.tables.asked import IGNORE, asked_for
from minsum.io.tables.body import Body
from minsum.io.tables.choices import Chosen, unused
from minsum.io.tables.contents import POINTS, sample_of
from minsum.io.tables.expressions import positions_in, written
from minsum.io.tables.unused_in_jobs import doubt_about_jobs, is_an_ignored_rule
from minsum.io.tables.unused_in_schedules import doubt_about_schedule
from minsum.io.zones import is_zone

_EXAMINED_COLUMNS = 100

_ALIKE = 0.8


def tell_of_columns(body: Body, chosen: Chosen, units: Collection[int]) -> list[int]:
    """Note which columns were used, warn of the others that may matter, and return all others."""
    reading, used = body.reading, []
    for field, expression in sorted(chosen.items(), key=lambda item: positions_in(item[1])):
        header = written(expression, body.headers)
        source = quoted(header) if header else "the untitled column"
        used += [field if header == field else f"{source} as {field}"] * (field != IGNORE)
    used += [f"{body.title(position)} as units" for position in sorted(set(units))]
    examined = (
        at
        for count, at in enumerate(unused(body, chosen))
        if count < _EXAMINED_COLUMNS or (reading.is_of_jobs and is_an_ignored_rule(body, at))
    )
    doubtful = [
        at for at in examined if at not in units and (body.headers[at] or any(body.cells(at)))
    ]
    ignored = sorted([*doubtful, *positions_in(chosen.get(IGNORE, ()))])
    titles = listing(body.headers[position] for position in ignored)
    reading.note(f"used {', '.join(used)}" + (f"; ignored {titles}" if titles else ""))
    reading.left_out += [f"column {body.title(position)}" for position in ignored]
    for position in doubtful:
        judge = doubt_about_jobs if reading.is_of_jobs else doubt_about_schedule
        doubt = _on_zones(body, chosen, position) or judge(body, chosen, position)
        if doubt := doubt or _misspelling(body, chosen, position):
            reading.warn(f"column {body.title(position)} {doubt}")
    return ignored


def _on_zones(body: Body, chosen: Chosen, position: int) -> str | None:
    zones = set(sample_of(body.cells(position)))
    is_named = re.search("zone|tz$|offset", body.headings[position].key)
    if not (is_named and zones and all(is_zone(zone.lower()) for zone in zones)):
        return None
    used = (at for expression in chosen.values() for at in positions_in(expression))
    if zones == {body.reading.options.timezone} or all(body.look(at) not in POINTS for at in used):
        return None
    advice = f"pass {body.reading.option('timezone')}"
    if len(zones) > 1:
        advice = "write each time with its offset, as in 2024-03-01 08:00+01:00"
    return f"holds time zones, and is ignored; {advice}"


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
        return f"is ignored; {how_to_use(body, absent[alike[0]], position)}"
    return None
