"""Dates, clock times and lengths of time. No order of day and month is ever assumed."""

import datetime as dt
import re
from collections.abc import Callable
from contextlib import suppress
from fractions import Fraction
from typing import NamedTuple

from minsum.core.errors import InputError
from minsum.core.numbers import Exact, exact
from minsum.io.cells import quoted
from minsum.io.units import SECONDS, unit_named
from minsum.io.zones import offsets_at_local

DAY = 86_400
SERIAL_DATES = range(36_526, 73_051)
"""The numbers by which spreadsheets count the days of this century."""


class Moment(NamedTuple):
    """A point in time: `seconds` after the start of year 1, or after midnight if it has no date.

    With a `zone`, which is seconds east of Greenwich, `seconds` counts in UTC. `is_whole_day`
    marks a date that was written without a time.
    """

    seconds: Exact
    has_date: bool
    zone: int | None = None
    is_whole_day: bool = False

    @property
    def kind(self) -> str:
        name = "a date" if self.has_date else "a clock time"
        return name if self.zone is None else f"{name} with a time zone"


class Span(NamedTuple):
    """A length of time, and the unit that it was written in, if just one."""

    seconds: Exact
    unit: str | None


_MONTHS = "january february march april may june july august september october november december"
_TIME = (
    r"(?P<hour>\d{1,9})(?=:|\s*[ap]\.?m)(:(?P<minute>[0-5]\d)(:(?P<second>[0-5]\d([.,]\d{1,30})?))?)?"
    r"\s*((?P<half>[ap])\.?m\.?)?"
    r"\s*(?P<zone>z|utc|gmt|[-+][01]\d(:?[0-5]\d)?)?"
)
_DATE = (
    r"((mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,?\s+)?"
    r"(?P<a>\d{1,4}|[a-z]{3,9})(st|nd|rd|th)?[-./ ] ?(?P<b>\d{1,2}|[a-z]{3,9})(st|nd|rd|th)?"
    r"\.?[-./, ] ?(?P<c>\d{1,4})"
)
_MOMENT = re.compile(rf"{_DATE}((t|,?\s+(at\s+)?){_TIME})?", re.ASCII)
_CLOCK_TIME = re.compile(_TIME, re.ASCII)
_ISO_MOMENT = re.compile(r"\d{4}-\d\d-\d\d([ T]\d\d:\d\d(:\d\d)?)?", re.ASCII)
_PACKED = re.compile(
    r"((?:19|20)\d\d)(\d\d)(\d\d)(?:[t ]?(\d\d):?(\d\d)(?::?(\d\d))?(z?))?", re.ASCII
)
_SLURM_SPAN = re.compile(r"(\d{1,9})-([01]\d|2[0-3]):([0-5]\d)(?::([0-5]\d(?:\.\d+)?))?", re.ASCII)
_MINUTES_AND_SECONDS = re.compile(r"(\d{1,9}):([0-5]\d(?:\.\d+)?)", re.ASCII)
_PART = re.compile(r"(\d[\d.,]*|\.\d+)\s*([^\W\d_]+)\.?(?:\s*(?:,|and)\s*|\s*)")
_ISO_SPAN = re.compile(
    r"p(?=.)(?:([\d.]+)w)?(?:([\d.]+)d)?(?:t(?:([\d.]+)h)?(?:([\d.]+)m)?(?:([\d.]+)s)?)?"
)
_LONGEST = 100


def moments_in(text: str) -> dict[str, Moment]:
    """Return what a date means under each order that it is valid in, such as "dmy".

    A text that leaves no doubt, as a clock time or an ISO date does, is filed under "".
    """
    if _ISO_MOMENT.fullmatch(text):
        with suppress(ValueError):
            since = dt.datetime.fromisoformat(text) - dt.datetime.min
            return {"": Moment(since.days * DAY + since.seconds, True, None, len(text) == 10)}
    text = text[:_LONGEST].lower()
    if packed := _PACKED.fullmatch(text):
        time = f" {packed[4]}:{packed[5]}:{packed[6] or '00'}{packed[7]}" if packed[4] else ""
        text = f"{packed[1]}-{packed[2]}-{packed[3]}{time}"
    if match := _CLOCK_TIME.fullmatch(text):
        return {"": _moment(None, match)}
    if not (match := _MOMENT.fullmatch(text)):
        return {}
    parts = match["a"], match["b"], match["c"]
    days = {order: _day(*(parts[order.index(p)] for p in "ymd")) for order in ("dmy", "mdy", "ymd")}
    found = {order: _moment(day, match) for order, day in days.items() if day is not None}
    if not found:
        raise InputError(f"{quoted(text)} is not a day in the calendar")
    if len(parts[0]) == 4 or not (parts[0] + parts[1]).isdigit():
        return {"": next(iter(found.values()))}
    return found


def _day(year: str, month: str, day: str) -> int | None:
    if not (year + day).isdigit() or len(year) not in (2, 4) or len(day) > 2:
        return None
    named = (at + 1 for at, name in enumerate(_MONTHS.split()) if name.startswith(month))
    century = 0 if len(year) == 4 else 2000 if int(year) < 69 else 1900
    try:
        number = int(month) if month.isdigit() else next(named, 0)
        return dt.date(century + int(year), number, int(day)).toordinal() - 1
    except ValueError:
        return None


def _moment(day: int | None, time: re.Match[str]) -> Moment:
    hour = int(time["hour"] or 0)
    if (time["half"] and not 1 <= hour <= 12) or (day is not None and hour > 24):
        raise InputError(f"{quoted(time[0])} is not a time of day")
    if time["half"]:
        hour = hour % 12 + 12 * (time["half"] == "p")
    second = time["second"] or "0"
    seconds = (day or 0) * DAY + hour * 3600 + int(time["minute"] or 0) * 60
    zone = None
    if time["zone"]:
        digits = time["zone"].replace(":", "") if time["zone"][0] in "+-" else "+00"
        zone = int(digits[0] + "1") * (int(digits[1:3]) * 3600 + int(digits[3:] or 0) * 60)
    past = int(second) if second.isdigit() else exact(second.replace(",", "."))
    return Moment(seconds - (zone or 0) + past, day is not None, zone, not time["hour"])


def span_in(text: str, read_number: Callable[[str], Exact]) -> Span | None:
    """Read a length such as "90 min", "1h30", "1:30", "2 days 01:00:00" or "PT90M".

    Slurm writes "1-02:00:00" and "12:53.010", and MS Project marks an estimate as "1 day?".
    """
    text = text[:_LONGEST].lower().removesuffix("?").rstrip()
    if slurm := _SLURM_SPAN.fullmatch(text):
        parts_of_day = zip(slurm.groups("0"), (DAY, 3600, 60, 1), strict=True)
        return Span(sum(exact(amount) * seconds for amount, seconds in parts_of_day), None)
    if "." in text and (span := minutes_and_seconds_in(text)):
        return span
    if iso := _ISO_SPAN.fullmatch(text):
        units = zip(iso.groups(), ("weeks", "days", "h", "min", "s"), strict=True)
        amounts = [exact(amount) * SECONDS[unit] for amount, unit in units if amount]
        return Span(sum(amounts), None) if amounts else None
    parts: list[Span] = []
    while part := _PART.match(text):
        unit = "months" if part[2] in ("mo", "mon", "mons") else unit_named(part[2])
        if unit is None:
            return None
        if unit not in SECONDS:
            raise InputError(f"{unit} have no fixed length; write it in days or hours")
        parts.append(Span(read_number(part[1]) * SECONDS[unit], unit))
        text = text[part.end() :]
    if parts and parts[-1].unit == "h" and re.fullmatch(r"[0-5]\d", text):
        parts.append(Span(int(text) * 60, "min"))
    elif (clock := _CLOCK_TIME.fullmatch(text.removesuffix("h"))) and not clock["half"]:
        parts.append(Span(_moment(None, clock).seconds, None))
    elif text or not parts:
        return None
    return parts[0] if len(parts) == 1 else Span(sum(part.seconds for part in parts), None)


def minutes_and_seconds_in(text: str) -> Span | None:
    match = _MINUTES_AND_SECONDS.fullmatch(text)
    return Span(int(match[1]) * 60 + exact(match[2]), None) if match else None


def in_zone(local: Moment, zone: dt.tzinfo) -> Moment:
    """Return the first moment at which the zone's wall clock shows this time, or would have."""
    east, _ = offsets_at_local(int(local.seconds), zone)
    return local._replace(seconds=local.seconds - east, zone=east)


def local_datetime(moment: Moment) -> dt.datetime | None:
    """Return a moment's date and time in its own zone, to the second, if the calendar has it."""
    try:
        return dt.datetime.min + dt.timedelta(seconds=int(moment.seconds) + (moment.zone or 0))
    except OverflowError:
        return None


def write_moment(moment: Moment, *, with_seconds: bool) -> str | None:
    """Write a moment to the nearest second. Clock times count on past 24:00."""
    moment = moment._replace(seconds=round(Fraction(moment.seconds)))
    minutes, second = divmod(int(moment.seconds) + (moment.zone or 0), 60)
    if minutes < 0:
        return None
    text = f"{minutes // 60:02}:{minutes % 60:02}"
    if moment.has_date:
        if (local := local_datetime(moment)) is None:
            return None
        text = local.isoformat(" ", "minutes")
    if with_seconds or second:
        text += f":{second:02}"
    if moment.zone is not None:
        east = abs(moment.zone) // 60
        text += f"{'-' if moment.zone < 0 else '+'}{east // 60:02}:{east % 60:02}"
    return text
