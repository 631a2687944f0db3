"""A message names what its reader can type."""

import pytest

from minsum.toolkit.arguments import argument, naming_flags


@pytest.mark.parametrize(
    ("name", "value", "keyword", "flag"),
    [
        ("time_limit", None, "time_limit", "--time-limit"),
        ("speed", 2, "speed=2", "--speed 2"),
        ("strict", True, "strict=True", "--strict"),
        ("columns", {"due": "By $"}, "columns={'due': 'By $'}", "--column 'due=By $'"),
        ("columns", {"due": "a b"}, "columns={'due': 'a b'}", '--column "due=a b"'),
        ("map", {"w": {"a": 2, "b": 1}}, "map={'w': {'a': 2, 'b': 1}}", "--map w=a:2,b:1"),
    ],
)
def test_python_hears_of_keywords_and_the_command_of_flags(name, value, keyword, flag):
    """Advice can be pasted as it stands, and a command leaves no trace on later calls."""
    with naming_flags():
        assert argument(name, value) == flag
    assert argument(name, value) == keyword


def test_an_argument_of_another_function_names_that_function():
    """`solve` has a `start` of its own, which is not the one that a table lacks."""
    assert argument("start", of="read") == "read(..., start=...)"
