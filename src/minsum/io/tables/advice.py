"""How to use a column that was passed over."""

import re

from minsum.io.tables.body import Body
from minsum.io.tables.contents import Look
from minsum.io.weights import example_map

ABOUT_TIME = re.compile(r"(?<!up)date|time|duration|elapsed|zeit|datum|fecha|heure|hora")


def how_to_use(body: Body, field: str, position: int) -> str:
    if not (header := body.headers[position]):
        return "give it a header"
    if field == "weight" and (body.heading(position).is_rank or body.look(position) is Look.WORDS):
        return f"to use it, {how_to_weigh(body, position)}"
    return f"if it is the {field}, pass {body.reading.column_option(field, header)}"


def how_to_weigh(body: Body, position: int) -> str:
    option = body.reading.option("map", example_map(body.cells(position)))
    return f"weigh each of its values, as in {option}"
