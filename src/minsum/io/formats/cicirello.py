"""Cicirello's layout for weighted tardiness with changeovers: lists of numbers under titles."""

import re

from minsum.core.errors import InputError
from minsum.io.cells import quoted
from minsum.io.table import Column, Reading, Table

_START = re.compile(r"^\s*(begin problem specification|process times:)\s*$", re.I | re.M)
_LISTS = {"process times:": "duration", "weights:": "weight", "duedates:": "due"}
_SETUPS = "setup times:"
_SETUP = re.compile(r"(-1|\d{1,9})\s+(\d{1,9})\s+(\d{1,18})", re.ASCII)
_HEAD = 4096

Lines = list[tuple[int, str]]


def recognise(text: str) -> str | None:
    return "cicirello" if _START.search(text[:_HEAD]) else None


def read_cicirello(text: str, reading: Reading) -> Table:
    """Read the jobs, and leave their changeovers with the reading."""
    sections = _sections(text, reading)
    size = len(sections["process times:"])
    for title in _LISTS:
        if len(sections[title]) != size:
            raise reading.error(f"it has {size} jobs, but {len(sections[title])} under {title!r}")
    lines, is_ignored = sections[_SETUPS], reading.options.ignore_rules
    reading.brought["setups"] = {} if is_ignored else _setups(lines, size, reading)
    reading.note("read in Cicirello's layout; its job 0 is named 1, and so on")
    kept = slice(reading.options.first)
    columns = {
        field: Column(field, [line for _, line in sections[title][kept]])
        for title, field in _LISTS.items()
    }
    return Table(reading, columns, range(1, size + 1)[kept], "job")


def _sections(text: str, reading: Reading) -> dict[str, Lines]:
    reading.check_size(text.count("\n"))
    sections: dict[str, Lines] = {}
    lines: Lines = []
    for number, line in enumerate(map(str.strip, text.splitlines()), start=1):
        if line.lower() == "end problem specification":
            break
        if line.lower() in (*_LISTS, _SETUPS):
            lines = sections.setdefault(line.lower(), [])
        elif line:
            lines.append((number, line))
    for title in (*_LISTS, _SETUPS):
        if title not in sections:
            raise reading.error(f"Cicirello's layout has a list {title.title()!r}, which it lacks")
    return sections


def _setups(lines: Lines, size: int, reading: Reading) -> dict[tuple[int | None, int], int]:
    setups: dict[tuple[int | None, int], int] = {}
    for number, line in lines:
        found = _SETUP.fullmatch(line)
        if not found or max(int(found[1]), int(found[2])) >= size:
            cause = f"{quoted(line)} is not 'from to time', with jobs from 0 to {size - 1}"
            raise InputError(f"{reading.label}, line {number}: {cause}")
        first, second, time = map(int, found.groups())
        if setups.setdefault((None if first < 0 else first, second), time) != time:
            raise InputError(f"{reading.label}, line {number}: this setup has two different times")
    for source in (None, *range(size)):
        for target in range(size):
            if source != target and (source, target) not in setups:
                pair = f"{-1 if source is None else source} to {target}"
                raise reading.error(f"it has no setup time from {pair}; is the file cut short?")
    return setups
