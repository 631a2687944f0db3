"""How a message names an argument: as a keyword in Python, and as a flag in a command."""

import re
import shlex
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar

_IS_COMMAND = ContextVar("is_command", default=False)
_FLAGS = {"columns": "column"}
_NEEDS_NO_QUOTES = re.compile(r"[\w=,.:+/@%-]+")
_SAFE_IN_DOUBLE_QUOTES = re.compile(r'[^"$`\\!]*')


@contextmanager
def naming_flags() -> Iterator[None]:
    """Within this block, `argument` names the flags of the command."""
    token = _IS_COMMAND.set(True)
    try:
        yield
    finally:
        _IS_COMMAND.reset(token)


def argument(name: str, value: object = None, *, of: str = "", flag: str = "") -> str:
    """Return an argument as the user would type it: `time_limit=5` or `--time-limit 5`.

    `of` is the Python function that takes it, if the user may have called another one.
    `flag` is its name in the command, if that differs.
    """
    if _IS_COMMAND.get():
        dashed = "--" + (flag or _FLAGS.get(name, name)).replace("_", "-")
        return dashed if value is None or value is True else f"{dashed} {_in_shell(_text(value))}"
    if of:
        return f"{of}(..., {name}={'...' if value is None else repr(value)})"
    return name if value is None else f"{name}={value!r}"


def _text(value: object, link: str = "=") -> str:
    """Write {"weight": {"rush": 9, "normal": 1}} as weight=rush:9,normal:1."""
    if isinstance(value, Mapping):
        return ",".join(f"{key}{link}{_text(item, ':')}" for key, item in value.items())
    return ",".join(value) if isinstance(value, list) else str(value)


def _in_shell(text: str) -> str:
    if _NEEDS_NO_QUOTES.fullmatch(text):
        return text
    # Double quotes work in the shells of Windows too.
    return f'"{text}"' if _SAFE_IN_DOUBLE_QUOTES.fullmatch(text) else shlex.quote(text)
