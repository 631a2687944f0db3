"""How a field is made from columns: one as it stands, or several as in `pieces*minutes each`."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cache

from minsum.io.headings import Heading, heading_of, remarks_in
from minsum.io.numerals import is_number

_OPERATOR = re.compile(r"[-+*/]")
_MOST_OPERATORS = 24


@dataclass(frozen=True)
class Operand:
    """A column at `position`, or else a `constant`, and the operator before it.

    `said` is what the user added in brackets, which overrules the header.
    """

    position: int | None
    operator: str = "+"
    constant: str = ""
    said: Heading = field(default_factory=Heading)


Expression = tuple[Operand, ...]


def expression_in(text: str, headers: Sequence[str]) -> Expression:
    """Find headers as they are typed, else by their keys. Return () if there is no way."""
    if text in headers:
        return (Operand(headers.index(text)),)
    cuts = [match.start() for match in _OPERATOR.finditer(text)][:_MOST_OPERATORS]

    @cache
    def rest(start: int) -> Expression:
        operator = text[start - 1] if start else "+"
        for end in [len(text), *(cut for cut in reversed(cuts) if cut > start)]:
            if operand := _operand(text[start:end].strip(), operator, headers):
                if end == len(text):
                    return (operand,)
                if others := rest(end + 1):
                    return (operand, *others)
        return ()

    expression = rest(0)
    return expression if positions_in(expression) else ()


def _operand(text: str, operator: str, headers: Sequence[str]) -> Operand | None:
    if text and text in headers:
        return Operand(headers.index(text), operator)
    if is_number(text):
        return Operand(None, operator, text)
    remarks = remarks_in(text)
    bare = text.removesuffix(remarks).strip()
    said = heading_of(f"x {remarks}")
    if bare and bare in headers:
        return Operand(headers.index(bare), operator, said=said)
    if re.search(r"[+*]", text) or bare.count("(") != bare.count(")"):
        return None
    asked = heading_of(text)
    alike = [at for at, header in enumerate(headers) if heading_of(header).key == asked.key]
    # Of "Time (h)" and "Time (min)", "time (min)" means the second.
    alike.sort(key=lambda at: heading_of(headers[at]).unit != asked.unit)
    return Operand(alike[0], operator, said=said) if asked.key and alike else None


def positions_in(expression: Expression) -> list[int]:
    return [operand.position for operand in expression if operand.position is not None]


def written(expression: Expression, headers: Sequence[str]) -> str:
    texts = (
        p.operator + (p.constant if p.position is None else headers[p.position]) for p in expression
    )
    return "".join(texts)[1:]
