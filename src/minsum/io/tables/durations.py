"""The column of durations, on which everything rests: its rivals, and times per piece."""

import re

from minsum.core.errors import InputError
from minsum.io.cells import listing, quoted
from minsum.io.headers import JOBS, SCHEDULE, VAGUE
from minsum.io.headings import PIECE, remark_of
from minsum.io.table import Row
from minsum.io.tables.asked import no_required_column
from minsum.io.tables.body import Body
from minsum.io.tables.choices import Chosen, refuse_both, unused
from minsum.io.tables.contents import AMOUNTS, Look, sample_of
from minsum.io.tables.expressions import Expression, Operand, positions_in, written
from minsum.io.tables.fitting import is_quantity, misfit
from minsum.io.tables.unit_columns import rate_in_units
from minsum.io.units import SECONDS

_ABOUT_TIME = re.compile(
    r"time|durat|elapsed|hours|minutes|dauer|zeit|durée|duree|temps|duraci|duraç|tiempo|tempo|tijd"
    r"|czas|время|длительн|时间|時間|工时"
)
_OTHER_TIME = re.compile(
    r"set ?up|changeover|rüst|wait|lead|slack|late|tard|early|start|begin|end\b|finish|due|arriv"
    r"|complet|turnaround|response|flow|queue|idle|stamp|zone|submi|creat|release|ready|cost|unit"
    r"|deliver|ship|promis|quantum|slice|\bage\b|since|overtime"
)
_BATCH = re.compile(r"(\d+) ?(.*)")


def start_and_end(line: Row) -> Expression:
    """Return the expression `end-start`, if the line has both."""
    ranked = sorted((m, at) for at, cell in enumerate(line) for m in SCHEDULE.meanings(cell))
    first = {field: at for (_, field), at in reversed(ranked) if len(line[at]) > 1}
    has_both = {"start", "end"} <= first.keys()
    return (Operand(first["end"]), Operand(first["start"], "-")) if has_both else ()


def settle_duration(body: Body, chosen: Chosen, rank: int) -> None:
    reading, headers = body.reading, body.headers
    rivals = [at for at in unused(body, chosen) if _may_be_duration(body, at)]
    if "duration" not in chosen:
        if expression := start_and_end(headers):
            chosen["duration"] = expression
            return
        raise _no_duration(body, rivals)
    position = positions_in(chosen["duration"])[0]
    rivals = [at for at in rivals if body.cells(at) != body.cells(position)]
    # These words rank low, but are hardly used for anything else.
    if rank >= VAGUE and rivals and body.headings[position].key not in ("burst", "processing"):
        refuse_both(body, "duration", position, rivals[0])
    if rank >= VAGUE and (remark := body.heading(position).unknown):
        reading.warn(f"column {body.title(position)} is read as times, though it is in {remark}")
    if rank >= VAGUE and _are_times_of_day(body, position):
        option = reading.column_option("duration", headers[position])
        reading.warn(
            f"column {body.title(position)} is read as lengths of time, though it looks like "
            f"times of day; to confirm that, pass {option}"
        )
    per = body.heading(position).per or rate_in_units(body, chosen, position)
    if per and len(chosen["duration"]) == 1:
        chosen["duration"] = _whole_time(body, chosen, position, per)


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


def _whole_time(body: Body, chosen: Chosen, position: int, per: str) -> Expression:
    """Multiply a time per piece, or per 100 pieces, by the column that says how many."""
    divisor: Expression = ()
    if batch := _BATCH.fullmatch(per):
        per, divisor = (
            remark_of(f"per {batch[2] or PIECE}").per or per,
            (Operand(None, "/", batch[1]),),
        )
    found = [
        at
        for at in unused(body, chosen)
        if (per == PIECE and is_quantity(body, at))
        or body.headings[at].key in (f"{per}s", f"{per}es")
    ]
    if len(found) == 1:
        return (Operand(found[0]), Operand(position, "*"), *divisor)
    header, option = body.headers[position], body.reading.column_option
    product = written(
        (Operand(None, "+", "HEADER"), Operand(position, "*"), *divisor), body.headers
    )
    raise body.reading.error(
        f"column {quoted(header)} is a time per {per}, and no single column says how many; "
        f"multiply with {option('duration', product)}, or if it is the whole time, "
        f"pass {option('duration', header)}"
    )


def _no_duration(body: Body, candidates: list[int]) -> InputError:
    reading, causes = body.reading, []
    for position, header in enumerate(body.headers):
        for rank, field in JOBS.meanings(header):
            if field == "duration" and (why := misfit(body, position, field, rank)):
                causes.append(f"{quoted(header)} {why}")
    speeds = [at for at, h in enumerate(body.headings) if h.measure and h.per in SECONDS]
    if not (candidates := candidates or speeds) and not causes:
        return reading.error(no_required_column(body.headers, reading))
    named = listing(body.headers[at] for at in candidates)
    header = body.headers[candidates[0]] if len(candidates) == 1 else "HEADER"
    if len(candidates) == 1 and (body.heading(candidates[0]).per == PIECE or candidates == speeds):
        quantities = (text for at, text in enumerate(body.headers) if is_quantity(body, at))
        header = f"{next(quantities, 'HEADER')}{'/' if candidates == speeds else '*'}{header}"
    return reading.error(
        f"no column of durations among the headers {listing(body.headers)}"
        + (f" ({'; '.join(causes)})" if causes else "")
        + (f"; {named} could be it" if candidates else "")
        + f"; point to it with {reading.column_option('duration', header)}"
    )
