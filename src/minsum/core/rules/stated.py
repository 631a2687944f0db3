"""Setups and breaks as a program may state them, brought into one form."""

from collections.abc import Iterable, Mapping, Sequence

from minsum.core.errors import InputError
from minsum.core.job import Job, amount
from minsum.core.numbers import Exact, Number, show
from minsum.core.rules.columns import Changeovers, family_of

Setups = (
    Mapping[tuple[str, str], Number]
    | Mapping[tuple[str | None, str], Number]
    | Mapping[str, Mapping[str, Number]]
)


def stated_setups(setups: Setups, jobs: Sequence[Job]) -> Changeovers:
    """The row "start" is the first job's, unless a family has that name. None always is."""
    start = None if any(family_of(job) == "start" for job in jobs) else "start"
    if not isinstance(setups, Mapping):
        raise InputError("setups must be a mapping, {(from, to): time} or {from: {to: time}}")
    table: dict[tuple[str | None, str], Exact] = {}
    for key, value in setups.items():
        cells: list[tuple[tuple[object, object], Number]]
        if isinstance(value, Mapping):
            cells = [((key, to), time) for to, time in value.items()]
        elif isinstance(key, tuple) and len(key) == 2:
            cells = [(key, value)]
        else:
            raise InputError(f"setups: {key!r} is no pair (from, to), and has no row of times")
        for (source, to), time in cells:
            first = None if source in (None, start) else str(source)
            table[first, str(to)] = amount(f"the setup from {source!r} to {to!r}", time)
    return table


def stated_breaks(breaks: Iterable[tuple[Number, Number]]) -> tuple[tuple[Exact, Exact], ...]:
    pairs = set()
    for index, pair in enumerate(breaks, 1):
        if isinstance(pair, str) or not isinstance(pair, Sequence) or len(pair) != 2:
            raise InputError(f"break {index} is not a pair of a start and an end: {pair!r}")
        start, end = (amount(f"break {index}", time) for time in pair)
        if end < start:
            raise InputError(f"break {index} ends at {show(end)}, before its start {show(start)}")
        pairs.add((start, end))
    return tuple(sorted(pairs))
