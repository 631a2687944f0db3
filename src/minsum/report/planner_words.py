"""Dates and lengths of time as a wall planner has them: "Tue 12 Jan 16:30", "2 h 5 min"."""

import datetime as dt
from fractions import Fraction

from minsum.core.numbers import Exact
from minsum.io.clock import Clock
from minsum.io.dates import DAY, local_datetime
from minsum.report.wording import brief, time_on

# Not strftime's, which follow the locale of whichever program calls minsum.
_DAYS = ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun")
_MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")
_PARTS = (("d", DAY), ("h", 3600), ("min", 60), ("s", 1))


def wall_time(clock: Clock, time: Exact) -> dt.datetime | None:
    """Return what the wall clock and the calendar show, if the jobs have dates."""
    if (moment := clock.moment_at(time)) is None or not moment.has_date:
        return None
    return local_datetime(moment._replace(seconds=round(Fraction(moment.seconds))))


def day_name(day: dt.date) -> str:
    return f"{_DAYS[day.weekday()]} {day.day} {_MONTHS[day.month - 1]}"


def time_seen_from(clock: Clock, time: Exact, today: dt.date | None) -> str:
    """Write a time, with as much of its date as differs from the day that it is listed under."""
    if (wall := wall_time(clock, time)) is None:
        return time_on(clock, time)
    hour = wall.time().isoformat("seconds" if wall.second else "minutes")
    if wall.date() == today:
        return hour
    year = "" if today and today.year == wall.year else f" {wall.year}"
    return f"{day_name(wall)}{year} {hour}"


def length_on(clock: Clock, length: Exact) -> str:
    """Write a length in days, hours and minutes if the jobs have dates, and else in their unit."""
    if clock.origin is None or (seconds := length * clock.seconds_per_unit).denominator != 1:
        return f"{brief(length)} {clock.unit or ''}".rstrip()
    parts = []
    for unit, size in _PARTS:
        count, seconds = divmod(seconds, size)
        parts += [f"{count} {unit}"] if count else []
    return " ".join(parts) or "0"
