"""Whether the cells of a column fit what its header suggests."""

import re

from minsum.io.cells import quoted
from minsum.io.headers import JOBS, VAGUE
from minsum.io.tables.asked import asked_for, mapped_words
from minsum.io.tables.body import Body
from minsum.io.tables.contents import AMOUNTS, POINTS, Look

_QUANTITY = re.compile(
    r"(order|job|batch|lot|planned|open|total|remaining|required)?"
    r"(qty|quantity|quantities|pieces|pcs|units"
    r"|parts|items|count|amount|menge|anzahl|stückzahl|quantité|cantidad|quantità|数量)"
    r"(ordered|required|open)?|(lot|batch)size|(no|number)of(pieces|parts|units|items)"
)
_DIMENSIONS = ("width", "height", "depth", "thickness", "diameter")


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
    # Textbooks write "Time (t)" and "Burst time (units)".
    is_abstract = heading.measure == "units" or (heading.measure == "t" and "time" in heading.key)
    if heading.measure and not (is_of_page or is_minutes or (is_abstract and not heading.per)):
        return f"is in {heading.measure}"
    may_be_extent = heading.key in ("length", "size") and not (heading.unit or is_of_page)
    if field == "duration" and may_be_extent and (dimension := dimension_in(body)):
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


def is_broadcast(body: Body) -> bool:
    if "page" in (asked := asked_for(body.reading)):
        return bool(asked["page"])
    fields = enumerate(map(JOBS.field_of, body.headers))
    pages = (position for position, field in fields if field == "page")
    return any(any(body.cells(at)) and not _counts_pages(body, at) for at in pages)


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


def is_quantity(body: Body, position: int) -> bool:
    is_named = _QUANTITY.fullmatch(body.headings[position].key)
    return bool(is_named) and body.look(position) in (Look.NUMBERS, Look.EMPTY)


def is_surely_a_time(header: str) -> bool:
    return any(r < VAGUE and f in ("release", "duration", "due") for r, f in JOBS.meanings(header))
