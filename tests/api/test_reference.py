"""docs/python.md lists every public name, with the signature that it has in the source."""

import ast
import dataclasses
import inspect
import re
import textwrap
from pathlib import Path

import pytest

import minsum
from minsum import claims
from minsum.claims import strategies
from minsum.io.schedules import read_schedule

PAGE = (Path(__file__).parents[2] / "docs" / "python.md").read_text(encoding="utf-8")
PUBLIC = {
    **{name: getattr(home, name) for home in (minsum, claims, strategies) for name in home.__all__},
    "read_schedule": read_schedule,
    "to_records": minsum.Solution.to_records,
    "to_frame": minsum.Solution.to_frame,
}
CALLED = [name for name, it in PUBLIC.items() if inspect.isfunction(it)] + [
    "Job",
    "Instance",
    "Run",
]
RETURNED = [name for name, it in PUBLIC.items() if inspect.isclass(it) and name not in CALLED]


def stub(name):
    """Return the source's definition without its body. A class has that of its `__init__`."""
    thing = PUBLIC[name]
    source = inspect.getsource(thing.__init__ if inspect.isclass(thing) else thing)
    (function,) = ast.parse(textwrap.dedent(source)).body
    function.body, function.decorator_list = [ast.Expr(ast.Constant(...))], []
    text = ast.unparse(function)
    return f"class {name}:\n\n{textwrap.indent(text, '    ')}" if inspect.isclass(thing) else text


def test_every_signature_is_as_in_the_source():
    """Names, order, types and defaults all count, and the page has no others."""
    blocks = re.findall(r"^```pyi\n(.*?)^```", PAGE, re.DOTALL | re.MULTILINE)
    shown = {node.name: ast.unparse(node) for node in ast.parse("\n".join(blocks)).body}
    assert shown == {name: stub(name) for name in CALLED}


@pytest.mark.parametrize("name", RETURNED)
def test_every_class_has_a_row_with_its_attributes(name):
    """An attribute is public once it is released, so it is documented first."""
    (row,) = re.findall(rf"^\| `{name}` \|(.*)", PAGE, re.MULTILINE)
    if dataclasses.is_dataclass(kind := PUBLIC[name]):
        computed = {key for key, _ in inspect.getmembers(kind, lambda it: isinstance(it, property))}
        attributes = computed | {field.name for field in dataclasses.fields(kind)}
        assert set(re.findall(r"`(\w+)`", row)) == attributes
