"""Working hours as people write them: "Mon-Fri 08:00-12:00,12:30-16:30; Sat 08:00-12:00"."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from minsum.core.errors import InputError
from minsum.core.numbers import Exact
from minsum.io.cells import quoted
from minsum.io.clock import Clock
from minsum.io.dates import DAY, Moment

Stretch = tuple[Exact, Exact]
"""A start and an end."""

EXAMPLE = "Mon-Fri 08:00-12:00,12:30-16:30"

_HOUR = 3600
_NAMES = (
    "monday tuesday wednesday thursday friday saturday sunday",
    "montag dienstag mittwoch donnerstag freitag samstag sonntag",
)
_SETS = {"daily": range(7), "weekday": range(5), "weekend": range(5, 7)}
_TO = r"\s*(?:[-\N{EN DASH}\N{EM DASH}]|\bto\b)\s*"
_TIME = r"(\d\d?)(?:[:.h]([0-5]\d)(?::00)?|h)?(?:\s*([ap])\.?m\b\.?)?"
_SHIFT = re.compile(rf"{_TIME}{_TO}{_TIME}(?![\d:])", re.ASCII)
_DAYS = re.compile(rf"([a-z]+)\.?(?:{_TO}([a-z]+)\.?)?:?")
_GAP = re.compile(r"(?:[\s,&+/]|\band\b)*")
_LONGEST_PAUSE = 6 * _HOUR
"""After a longer pause than this, a shift is not taken to continue the night before it."""


@dataclass(frozen=True)
class Hours:
    """The shifts that begin on each day from Monday, in seconds after that day's midnight."""

    week: tuple[tuple[tuple[int, int], ...], ...]

    @property
    def is_same_every_day(self) -> bool:
        return len(set(self.week)) == 1

    def end_of_work(self, midnight: Moment) -> Moment:
        """Return the end of the day's last shift, or of the day itself if it has none."""
        shifts = self.week[midnight.seconds // DAY % 7]
        return Moment(midnight.seconds + max((end for _, end in shifts), default=DAY), True)

    def longest_stretch(self) -> Exact | None:
        """Return the most seconds of work without a break, or None if there is never a break."""
        longest = max(end - start for start, end in joined(self._shifts(range(21))))
        return None if longest > 7 * DAY else longest

    def breaks(self, clock: Clock, days: int) -> list[Stretch]:
        """Return the breaks from time 0 on, up to the last shift that begins within these days."""
        origin = clock.origin or Moment(0, False)
        today = (origin.seconds + (origin.zone or 0)) // DAY

        def time_of(seconds: Exact) -> Exact:
            return clock.time_of(clock.placed(Moment(seconds, origin.has_date)))

        shifts = self._shifts(range(today - 2, today + days))
        breaks: list[Stretch] = []
        free: Exact = 0
        for start, end in joined((time_of(start), time_of(end)) for start, end in shifts):
            if start > free:
                breaks.append((free, start))
            free = max(free, end)
        return breaks

    def _shifts(self, days: range) -> Iterator[Stretch]:
        for day in days:  # Day 0, the first of year 1, was a Monday.
            yield from ((day * DAY + start, day * DAY + end) for start, end in self.week[day % 7])


def joined(stretches: Iterable[Stretch]) -> list[Stretch]:
    """Return the same times in order, as stretches that neither touch nor are empty."""
    result: list[Stretch] = []
    for start, end in sorted(stretches):
        if result and start <= result[-1][1]:
            result[-1] = result[-1][0], max(result[-1][1], end)
        elif start < end:
            result.append((start, end))
    return result


def hours_in(text: str) -> Hours:
    """Read groups of days and shifts. Without days they are daily, and without shifts all day."""
    week: list[set[tuple[int, int]]] = [set() for _ in range(7)]
    for part in re.split(r"[;\n]", text.lower().replace("\N{NO-BREAK SPACE}", " ")):
        for days, written in _groups(part):
            shifts = _in_sequence(written) or [(0, DAY)]
            for day in days or range(7):
                week[day].update(shifts)
    if not any(week):
        raise InputError(f"there are no hours; write them as in {EXAMPLE!r}")
    return Hours(tuple(tuple(sorted(shifts)) for shifts in week))


def _groups(text: str) -> list[tuple[list[int], list[re.Match[str]]]]:
    groups: list[tuple[list[int], list[re.Match[str]]]] = []
    while text := text[len(gap[0]) if (gap := _GAP.match(text)) else 0 :]:
        if found := _SHIFT.match(text):
            groups = groups or [([], [])]
            groups[-1][1].append(found)
        elif found := _DAYS.match(text):
            if groups and not groups[-1][0]:
                raise InputError(f"write the days before their times, as in {EXAMPLE!r}")
            if not groups or groups[-1][1]:
                groups.append(([], []))
            groups[-1][0].extend(_days(found[1], found[2]))
        else:
            raise InputError(f"{quoted(text)} is neither days nor a shift, as in {EXAMPLE!r}")
        text = text[found.end() :]
    return groups


def _days(first: str, last: str | None) -> Iterable[int]:
    if last is None and (name := first.removesuffix("s")) in _SETS:
        return _SETS[name]
    start = _day(first)
    return (day % 7 for day in range(start, start + (_day(last or first) - start) % 7 + 1))


def _day(word: str) -> int:
    for names in _NAMES:
        for day, name in enumerate(names.split()):
            if len(word) > 1 and f"{name}s".startswith(word):
                return day
    raise InputError(f"{quoted(word)} is not a day; write Mon, Tue, Wed, Thu, Fri, Sat or Sun")


def _in_sequence(written: list[re.Match[str]]) -> list[tuple[int, int]]:
    """Place a group's shifts, of which "22:00-02:00,02:30-06:00" is one night with a pause."""
    shifts: list[tuple[int, int]] = []
    for shift in written:
        last = shifts[-1][1] if shifts else 0
        start = _seconds(shift, 1, last)
        end = _seconds(shift, 4, start)
        end += DAY * (end <= start)
        is_next_day = shifts and 0 <= start + DAY - last <= _LONGEST_PAUSE
        shifts.append((start + DAY, end + DAY) if is_next_day else (start, end))
    return shifts


def _seconds(shift: re.Match[str], group: int, previous: int) -> int:
    hour, minute, half = shift.group(group, group + 1, group + 2)
    seconds = int(hour) * _HOUR + int(minute or 0) * 60
    if seconds > DAY or (half and not 1 <= int(hour) <= 12):
        raise InputError(f"{quoted(shift[0])} has a time that no clock shows")
    if half:
        return seconds % (12 * _HOUR) + 12 * _HOUR * (half == "p")
    # "9-5" and "1-5pm" mean an afternoon far more often than a night, but not surely.
    may_be_afternoon = seconds < previous < 13 * _HOUR or (shift[6] == "p" and int(hour) < 6)
    if len(hour) == 1 and may_be_afternoon:
        either = f"{int(hour):02}:{minute or '00'} or {int(hour) + 12}:{minute or '00'}"
        raise InputError(f"in {quoted(shift[0])}, {hour} could be {either}; write one of those")
    return seconds
