"""From a table of changeovers to the time between each two of the jobs' families."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from difflib import get_close_matches
from typing import Any

from minsum.core.errors import InputError
from minsum.core.numbers import Exact
from minsum.io.cells import listing, quoted
from minsum.io.clock import Clock
from minsum.io.headers import Vocabulary
from minsum.io.numerals import Numerals
from minsum.io.rules.families import Families
from minsum.io.rules.setup_layouts import Entry, entries_in
from minsum.io.rules.sides import Side
from minsum.io.table import Column, Table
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


@dataclass(frozen=True)
class _Entries(Table):
    """Times that lie in several columns, of which an error names the right one."""

    headers: Sequence[str] = ()

    def error(self, field: str, index: int, cause: str) -> InputError:
        column = quoted(self.headers[index] or field)
        return InputError(f"{self.reading.label}, {self.place(index)}, column {column}: {cause}")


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
    entries, unit = entries_in(side, known)
    axes = _Axes(entries, known)
    used = [
        entry
        for entry in entries
        if axes.targets.get(entry.target) in families
        and entry.source in axes.sources
        and (axes.sources[entry.source] is not None or current is None)
    ]
    timed = [entry for entry in used if entry.cell.casefold() not in _NO_TIME]
    # A label that spells a family exactly goes before one that is merely alike.
    exact = {(entry.source, entry.target) for entry in timed}
    timed = [it for it in timed if axes.pair_of(it) == it[:2] or axes.pair_of(it) not in exact]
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

    def __init__(self, entries: Sequence[Entry], known: Families) -> None:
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

    def pair_of(self, entry: Entry) -> Pair:
        return self.sources[entry.source], self.targets[entry.target]


def _said(pair: Pair) -> str:
    return f"from {'the start' if pair[0] is None else quoted(pair[0])} to {quoted(pair[1])}"


def _times(side: Side, entries: Sequence[Entry], unit: str | None, clock: Clock) -> list[Exact]:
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
    side: Side, pair: Pair, entries: Sequence[Entry], axes: _Axes, way_out: str
) -> InputError:
    cause = f"there is no changeover {_said(pair)}"
    if empty := next((entry for entry in entries if axes.pair_of(entry) == pair), None):
        place = f"{side.reading.label}, row {side.number(empty.row)}, column {quoted(empty.column)}"
        return InputError(f"{place}: {cause}; write its time, or 0 for none; {way_out}")
    listed = {*axes.sources.values(), *axes.targets.values()}
    names = sorted(filter(None, pair), key=listed.__contains__)
    cause += "" if names[0] in listed else f", as {quoted(names[0])} is not in the table"
    if alike := [label for name in names for label in get_close_matches(name, axes.spare, n=1)]:
        cause += f" (is it {quoted(alike[0])}?)"
    elif axes.spare:
        cause += f" (it also names {listing(axes.spare)}, which no job has)"
    return side.reading.error(f"{cause}; add it; {way_out}")
