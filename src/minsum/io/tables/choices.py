"""The columns chosen so far, and the refusal where two fit a field equally well."""

from minsum.io.cells import quoted
from minsum.io.headers import RULE_FIELDS
from minsum.io.tables.body import Body
from minsum.io.tables.expressions import Expression, positions_in

Chosen = dict[str, Expression]


def unused(body: Body, chosen: Chosen) -> list[int]:
    taken = {position for expression in chosen.values() for position in positions_in(expression)}
    return [position for position in range(len(body.headers)) if position not in taken]


def refuse_both(body: Body, field: str, first: int, second: int) -> None:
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
