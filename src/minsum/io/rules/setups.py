"""A table of changeovers: a matrix, or rows of from, to and time."""

import re
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from difflib import get_close_matches
from typing import Any, NamedTuple

from minsum.core.errors import InputError
from minsum.core.numbers import Exact
from minsum.io.cells import as_name, listing, quoted
from minsum.io.clock import Clock
from minsum.io.headers import Vocabulary
from minsum.io.numerals import Numerals
from minsum.io.rules.sides import Side, cell_at, unit_of
from minsum.io.table import Column, Row, Table
from minsum.io.times import Times

_OF = "family job product order"
SETUPS = Vocabulary(
    "setups",
    {
        "from": (
            " ".join(f"from{it} {it}from previous{it}" for it in _OF.split()),
            "previous prev before predecessor source von",
        ),
        "to": (
            " ".join(f"to{it} {it}to next{it}" for it in _OF.split()),
            "next after successor target nach",
        ),
        "time": (
            "setup setuptime changeover changeovertime duration rüstzeit",
            "min minutes h hours seconds value zeit",
        ),
    },
    required=("from", "to"),
)

Pair = tuple[str | None, str]

_START = "start"
_NO_TIME = ("", "-", "--", "\N{EN DASH}", "\N{EM DASH}", "x", "n/a")
_WHOLE = re.compile(r"0*(\d+)(\.0*)?", re.ASCII)
_FORMS = "write a matrix with the families along its top and its side, or rows of from, to, time"


class _Entry(NamedTuple):
    source: str
    target: str
    cell: str
    row: int
    column: str


@dataclass(frozen=True)
class _Entries(Table):
    """Times that lie in several columns, of which an error names the right one."""

    headers: Sequence[str] = ()

    def error(self, field: str, index: int, cause: str) -> InputError:
        column = quoted(self.headers[index] or field)
        return InputError(f"{self.reading.label}, {self.place(index)}, column {column}: {cause}")


class Families:
    """Finds a family by its name, even if a spreadsheet has changed its case or its zeros."""

    def __init__(self, names: Iterable[str]) -> None:
        self.names = dict.fromkeys(names)
        self._alike: dict[str, list[str]] = {}
        for name in self.names:
            self._alike.setdefault(self._key(name), []).append(name)

    def named(self, label: str) -> str | None:
        alike = [label] if label in self.names else self._alike.get(self._key(label), [])
        return alike[0] if len(alike) == 1 else None

    def among(self, labels: Collection[str]) -> dict[str, str]:
        """A label that spells a family exactly leaves no room for one that is merely alike."""
        found = ((label, self.named(label)) for label in labels)
        return {label: it for label, it in found if it and (it == label or it not in labels)}

    @staticmethod
    def _key(name: str) -> str:
        text = " ".join(as_name(name).casefold().split())
        return number[1] if (number := _WHOLE.fullmatch(text)) else text


def as_rows(setups: Any) -> object:
    """Turn the Python values that only setups come as into rows. Others stay as they are."""
    if hasattr(setups, "iloc") and setups.index.nlevels == 2:
        setups = setups.squeeze(axis=setups.ndim - 1).to_dict()
    elif hasattr(setups, "iloc") and {*setups.index} & {*getattr(setups, "columns", ())}:
        rows = ([name, *row] for name, row in zip(setups.index, setups.values, strict=True))
        return [[setups.index.name, *setups.columns], *rows]
    if not isinstance(setups, Mapping):
        return setups
    if all(isinstance(key, tuple) and len(key) == 2 for key in setups):
        triples = [(*pair, time) for pair, time in setups.items()]
    elif all(isinstance(row, Mapping) for row in setups.values()):
        triples = [(key, to, time) for key, row in setups.items() for to, time in row.items()]
    else:
        return setups
    return [{"from": source, "to": to, "time": time} for source, to, time in triples]


def setups_in(
    side: Side, clock: Clock, families: Collection[str], current: str | None, way_out: str
) -> dict[Pair, Exact]:
    """Return every changeover that jobs of these families can need. Others are not looked at."""
    known = Families([*families, *([] if current is None else [current])])
    entries, unit = _entries(_split_at_spaces(side), known)
    axes = _Axes(entries, known)
    used = [
        entry
        for entry in entries
        if axes.targets.get(entry.target) in families
        and entry.source in axes.sources
        and (axes.sources[entry.source] is not None or current is None)
    ]
    timed = [entry for entry in used if entry.cell.casefold() not in _NO_TIME]
    setups: dict[Pair, Exact] = {}
    for entry, time in zip(timed, _times(side, timed, unit, clock), strict=True):
        if setups.setdefault(pair := axes.pair_of(entry), time) != time:
            raise side.error(entry.row, f"the changeover {_said(pair)} has two different times")
    if own := [name for name in families if setups.pop((name, name), 0)]:
        cause = "jobs of one family need no changeover between them"
        side.reading.warn(f"the time from {quoted(own[0])} to itself is ignored: {cause}")
    sources = [*known.names, *{None}.intersection(source for source, _ in setups)]
    pairs = ((source, target) for source in sources for target in families if source != target)
    if missing := next((pair for pair in pairs if pair not in setups), None):
        raise _missing(side, missing, used, axes, way_out)
    if current is None and axes.stray_rows:
        advice = f"if it holds the first job's setups, name it {_START!r}"
        side.reading.warn(f"{quoted(axes.stray_rows[0])} is no family, and is ignored; {advice}")
    return setups


class _Axes:
    """The family that each label stands for, as a source (None is the start) and as a target."""

    def __init__(self, entries: Sequence[_Entry], known: Families) -> None:
        rows, columns = {it.source for it in entries}, {it.target for it in entries}
        self.targets = known.among(columns)
        self.sources: dict[str, str | None] = {
            **{label: None for label in rows if label.casefold() in ("", _START)},
            **known.among(rows),
        }
        self.spare = sorted((rows - self.sources.keys()) | (columns - self.targets.keys()))
        across = Families(columns)
        self.stray_rows = [
            label for label in self.spare if label in rows and not across.named(label)
        ]

    def pair_of(self, entry: _Entry) -> Pair:
        return self.sources[entry.source], self.targets[entry.target]


def _split_at_spaces(side: Side) -> Side:
    """A text without any separator has its cells apart by spaces."""
    if side.grid.separator is None or any(row[1:] for row in side.grid.rows):
        return side
    rows = ["".join(row).split() for row in side.grid.rows]
    return replace(side, grid=replace(side.grid, rows=rows))


def _said(pair: Pair) -> str:
    return f"from {'the start' if pair[0] is None else quoted(pair[0])} to {quoted(pair[1])}"


def _entries(side: Side, known: Families) -> tuple[list[_Entry], str | None]:
    """Return the table's entries, and the unit that it states."""
    top = side.top()
    for index, row in top:
        fields = side.fields_in(row)
        others = [at for at, cell in enumerate(row) if cell and at not in fields.values()]
        if len(others) == 1:
            fields.setdefault("time", others[0])
        if len(fields) == 3 and not any(map(known.named, row)):
            unit = unit_of(row[fields["time"]]) or side.unit_above(index)
            positions = fields["from"], fields["to"], fields["time"]
            return list(_listed(side, index, positions, row[fields["time"]])), unit
    for at, (index, row) in enumerate(top):
        below = [cells for _, cells in top[at + 1 :]]
        if _heads_a_matrix(row, below, known):
            return _matrix(side, index, below, known)
        if _are_triples([row, *below], known):
            has_header = not any(map(str.isdigit, row[2][:1]))
            unit = (unit_of(row[2]) if has_header else None) or side.unit_above(index)
            return list(_listed(side, index - (not has_header), (0, 1, 2), "time")), unit
        if any(map(known.named, row)) and below:
            return _matrix(side, index, below, known)
    if len(known.names) < 2:
        return [], None
    raise side.reading.error(
        f"it names none of the jobs' families, {listing(known.names)}; {_FORMS}. "
        "A job without a family is one of its own, named as the job"
    )


def _heads_a_matrix(row: Row, below: Sequence[Row], known: Families) -> bool:
    """Tell a matrix of two families, which has three columns too, from rows without a header."""
    side = [cells[0] for cells in below]
    across = set(map(known.named, row[1:])) - {None}
    return len(across) > 1 and len(set(side)) == len(side) and across <= {*map(known.named, side)}


def _are_triples(rows: Sequence[Row], known: Families) -> bool:
    is_narrow = all(len(row) > 2 and row[1] and not any(row[3:]) for row in rows)
    return is_narrow and any(known.named(row[0]) and known.named(row[1]) for row in rows)


def _listed(side: Side, below: int, positions: Sequence[int], header: str) -> Iterator[_Entry]:
    for index, row in side.filled(below):
        source, target, cell = (cell_at(row, position) for position in positions)
        if source and not target and cell:
            raise side.error(index, f"it does not say to which family; {_FORMS}")
        yield _Entry(source, target, cell, index, header)


def _matrix(
    side: Side, top: int, below: Sequence[Row], known: Families
) -> tuple[list[_Entry], str | None]:
    header = list(side.grid.rows[top])
    if known.named(header[0]) and all(len(row) == len(header) + 1 for row in below):
        header.insert(0, "")  # as R writes a matrix, without a corner
    first = next(at for at, cell in enumerate(header) if known.named(cell))
    named = [sum(bool(known.named(cell_at(row, at))) for row in below) for at in range(first)]
    if not any(named):
        raise side.error(top, f"no family stands down the side of this header; {_FORMS}")
    left = named.index(max(named))
    entries = []
    for index, row in side.filled(top):
        if source := cell_at(row, left):
            if any(row[len(header) :]):
                raise side.error(index, "it has more cells than the header has families")
            across = ((to, cell_at(row, at)) for at, to in enumerate(header) if at > left and to)
            entries += [_Entry(source, to, cell, index, to) for to, cell in across]
    corner = next(filter(None, map(unit_of, header[: left + 1])), None)
    return entries, corner or side.unit_above(top)


def _times(side: Side, entries: Sequence[_Entry], unit: str | None, clock: Clock) -> list[Exact]:
    column = Column("time", [entry.cell for entry in entries], unit)
    table = _Entries(
        side.reading,
        {"time": column},
        [side.number(entry.row) for entry in entries],
        separator=side.grid.separator,
        headers=[entry.column for entry in entries],
    )
    times = Times(table, ["time"], Numerals(table, ["time"], remove_noise=True))
    values = [time or 0 for time in times.on(clock, "time", clock.unit, counts=True)]
    if negative := [index for index, time in enumerate(values) if time < 0]:
        raise times.error("time", negative[0], "is negative")
    if unit and not clock.unit:
        side.reading.warn(f"its times are in {unit}, and the jobs' are taken to be so too")
    said = f", in {unit or clock.unit}" if unit or clock.unit else ""
    side.reading.note(
        f"read as changeovers{said}" + (" like the jobs" if said and not unit else "")
    )
    return values


def _missing(
    side: Side, pair: Pair, entries: Sequence[_Entry], axes: _Axes, way_out: str
) -> InputError:
    cause = f"there is no changeover {_said(pair)}"
    if empty := next((entry for entry in entries if axes.pair_of(entry) == pair), None):
        place = f"{side.reading.label}, row {side.number(empty.row)}, column {quoted(empty.column)}"
        return InputError(f"{place}: {cause}; write its time, or 0 for none; {way_out}")
    listed = {*axes.sources.values(), *axes.targets.values()}
    if absent := next((name for name in pair if name and name not in listed), None):
        alike = get_close_matches(absent, axes.spare, n=1)
        cause += f", as {quoted(absent)} is not in the table"
        cause += f" (is it {quoted(alike[0])}?)" if alike else ""
    return side.reading.error(f"{cause}; add it; {way_out}")
