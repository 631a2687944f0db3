"""A job, as a user states it."""

from collections.abc import Iterable
from dataclasses import dataclass, fields

from minsum.core.errors import InputError
from minsum.core.numbers import TOO_LARGE, Exact, Number, exact, show


@dataclass(frozen=True, init=False, repr=False)
class Job:
    """A job, or for broadcast a request whose `duration` is the size of its page.

    The fields from `family` on are a workshop's rules. A job needs `setup` before it unless the
    job before it is of its `family`. It starts once the jobs named in `after` have ended, and
    exactly at `fixed_start`. It must end by `latest_end`. If `unbroken`, it spans no break.
    """

    name: str
    duration: Exact
    release_date: Exact
    weight: Exact
    due_date: Exact | None
    page: str | None
    family: str | None = None
    setup: Exact = 0
    after: tuple[str, ...] = ()
    latest_end: Exact | None = None
    fixed_start: Exact | None = None
    unbroken: bool = False

    def __init__(
        self,
        *,
        name: str = "",
        duration: Number,
        release_date: Number = 0,
        weight: Number = 1,
        due_date: Number | None = None,
        page: str | None = None,
        family: str | None = None,
        setup: Number = 0,
        after: Iterable[str] | str = (),
        latest_end: Number | None = None,
        fixed_start: Number | None = None,
        unbroken: bool = False,
    ) -> None:
        put = object.__setattr__
        put(self, "name", str(name))
        put(self, "duration", _amount(name, "duration", duration))
        put(self, "release_date", _amount(name, "release_date", release_date))
        put(self, "weight", _amount(name, "weight", weight))
        put(self, "due_date", None if due_date is None else _amount(name, "due_date", due_date))
        put(self, "page", None if page is None else str(page))
        # Most jobs have no rules, and a million of them are made faster on the defaults.
        if family is not None:
            put(self, "family", str(family))
        if setup != 0:
            put(self, "setup", _amount(name, "setup", setup))
        if after != ():
            put(self, "after", _names(name, after))
        if latest_end is not None:
            put(self, "latest_end", _amount(name, "latest_end", latest_end))
        if fixed_start is not None:
            put(self, "fixed_start", _amount(name, "fixed_start", fixed_start))
        if unbroken is not False:
            if unbroken not in (True, False):
                raise InputError(f"job {name!r}, unbroken: {unbroken!r} is neither True nor False")
            put(self, "unbroken", bool(unbroken))

    def __repr__(self) -> str:
        values = ((each.name, getattr(self, each.name), each.default) for each in fields(self))
        return f"Job({', '.join(f'{key}={it!r}' for key, it, usual in values if it != usual)})"


def amount(what: str, value: Number) -> Exact:
    """Return a number that is not negative, or say what is wrong with it."""
    try:
        number = exact(value)
    except InputError as error:
        raise InputError(f"{what}: {error}") from None
    if number.numerator < 0:
        raise InputError(f"{what}: {show(number)} is negative")
    return number


def _amount(name: str, field: str, value: Number) -> Exact:
    if type(value) is int and 0 <= value < TOO_LARGE:
        return value
    return amount(f"job {name!r}, {field}", value)


def _names(name: str, after: Iterable[str] | str) -> tuple[str, ...]:
    if not isinstance(after, Iterable):
        raise InputError(f"job {name!r}, after: {after!r} is neither a name nor a list of names")
    return tuple(dict.fromkeys([after] if isinstance(after, str) else map(str, after)))
