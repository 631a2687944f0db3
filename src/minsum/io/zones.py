"""Time zones: their names, and the offset that a place has at a moment."""

import datetime as dt
import re
from functools import cache
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError

from minsum.core.errors import InputError

# Left out, since each stands for several zones: AST, BST, CST, IST and the like.
_HOURS_EAST = {
    -10: "hst",
    -9: "akst",
    -8: "pst akdt",
    -7: "mst pdt",
    -6: "mdt",
    -5: "est cdt",
    -4: "edt",
    -3: "brt",
    0: "z utc gmt wet",
    1: "cet mez west wat",
    2: "cest mesz eet sast",
    3: "eest msk eat",
    8: "hkt sgt awst",
    9: "jst kst",
    10: "aest",
    11: "aedt",
    12: "nzst",
    13: "nzdt",
}
_OFFSETS = {name: hours * 3600 for hours, names in _HOURS_EAST.items() for name in names.split()}
_AMBIGUOUS = ("ast", "bst", "cst", "gst", "ist", "et", "ct", "mt", "pt", "local", "local time")
_OFFSET = re.compile(r"(?:utc|gmt)? ?([-+])([01]?\d)(?::?([0-5]\d))?")
_PLACE = re.compile(
    r"(africa|america|asia|atlantic|australia|europe|indian|pacific|us|canada)/[\w/-]+"
)


def is_zone(text: str) -> bool:
    """Say whether a text such as "CET", "UTC+2" or "Europe/Paris" names a time zone."""
    name = text.lower()
    return offset_of(name) is not None or name in _AMBIGUOUS or bool(_PLACE.fullmatch(name))


def offset_of(name: str) -> int | None:
    """Return the seconds east of Greenwich, for a zone whose name settles them."""
    if match := _OFFSET.fullmatch(name.lower()):
        return int(match[1] + "1") * (int(match[2]) * 3600 + int(match[3] or 0) * 60)
    return _OFFSETS.get(name.lower())


@cache
def zone_named(name: str) -> dt.tzinfo:
    if (
        "/" not in name
        and name not in ("CET", "EET", "WET")
        and (east := offset_of(name)) is not None
    ):
        return dt.timezone(dt.timedelta(seconds=east))
    for spelling in (name, name.title()):
        try:
            return ZoneInfo(spelling)
        except (ZoneInfoNotFoundError, ValueError, OSError):
            continue
    raise InputError(f"{name!r} does not name one time zone, as 'Europe/Paris' does")


def offsets_at_local(seconds: int, zone: dt.tzinfo) -> tuple[int, int]:
    """Return the offsets before and after a wall clock shows this time.

    They differ in an hour that the clocks skip (the second is larger) or repeat (it is smaller).
    """
    local = _as_datetime(seconds).replace(tzinfo=zone)
    return _east(local), _east(local.replace(fold=1))


def offset_at_utc(seconds: int, zone: dt.tzinfo) -> int:
    return _east(_as_datetime(seconds).replace(tzinfo=dt.UTC).astimezone(zone))


def abbreviation_at_local(seconds: int, zone: dt.tzinfo) -> str:
    return (_as_datetime(seconds).replace(tzinfo=zone).tzname() or "").lower()


def _as_datetime(seconds: int) -> dt.datetime:
    """Count from the start of year 1, staying clear of both ends of the calendar."""
    margin = dt.timedelta(days=2).total_seconds()
    last = (dt.datetime.max - dt.datetime.min).total_seconds()
    return dt.datetime.min + dt.timedelta(seconds=int(min(max(seconds, margin), last - margin)))


def _east(moment: dt.datetime) -> int:
    return int((moment.utcoffset() or dt.timedelta()).total_seconds())
