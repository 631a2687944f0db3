"""What the cells of a column look like, judged from a sample before any is parsed in earnest."""

import re
from collections import Counter
from collections.abc import Sequence
from enum import Enum
from itertools import islice

from minsum.core.errors import InputError
from minsum.core.numbers import exact
from minsum.io.dates import moments_in, span_in
from minsum.io.numerals import is_number, plain, roughly
from minsum.io.times import NOTHING, without_zone

_SAMPLE = 60
_LOOSE_DATE = re.compile(
    r"\d{1,2}[-. ]+(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)|\d{4}[-/年]\d\d?[-/月]\d"
    r"|(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*\.? \d|\d\d?[./]\d\d?[./]\d{4}\b"
    r"|(mon|tue|wed|thu|fri|sat|sun)[a-z]*,? \d\d?:\d\d|\d\d/\d\d$|\d\d?\.\d\d?\.$"
)
_PACKED_DATE = re.compile(r"(199\d|20\d\d)(0[1-9]|1[0-2])(0[1-9]|[12]\d|3[01])(\d{4}(\d\d)?)?")
_WEEKDAY = re.compile(r"(mon|tues?|wed(nes)?|thu(rs)?|fri|sat(ur)?|sun)(day)?", re.IGNORECASE)
# From 1990 to 2100, counted since 1970.
_EPOCH_SECONDS = (6.3e8, 4.1e9)


class Look(Enum):
    EMPTY = "nothing"
    NUMBERS = "numbers"
    DATES = "dates"
    CLOCK_TIMES = "times"
    LENGTHS = "lengths of time"
    TIMESTAMPS = "timestamps"
    WORDS = "words"


POINTS = (Look.DATES, Look.CLOCK_TIMES, Look.TIMESTAMPS)
AMOUNTS = (Look.NUMBERS, Look.LENGTHS, Look.CLOCK_TIMES)


def sample_of(cells: Sequence[str]) -> list[str]:
    return list(islice((cell for cell in cells if cell and cell.lower() not in NOTHING), _SAMPLE))


def look_of(cells: Sequence[str]) -> Look:
    """Return what most cells look like, so that a typo or a total does not decide."""
    if not (sample := sample_of(cells)):
        return Look.EMPTY
    counts = Counter(map(look_of_cell, sample))
    look = max(counts, key=lambda look: (counts[look], look is not Look.WORDS))
    if look is Look.NUMBERS:
        if are_packed_dates(sample):
            return Look.DATES
        numbers = [number for number in map(roughly, sample) if number is not None]
        low, high = min(numbers, default=0), max(numbers, default=0)
        first, last = _EPOCH_SECONDS
        if high < 1.2 * low and any(first < low / scale < last for scale in (1, 1e3, 1e6, 1e9)):
            return Look.TIMESTAMPS
    return look


def look_of_cell(cell: str) -> Look:
    text = plain(cell).lower()
    if re.fullmatch(r"0\d/\d\d|\d\d/0\d", text):
        return Look.DATES
    if is_number(text.strip("$€£¥% ")) or text.startswith("="):
        return Look.NUMBERS
    try:
        if moments := moments_in(without_zone(text)[0]):
            return Look.DATES if next(iter(moments.values())).has_date else Look.CLOCK_TIMES
    except InputError:
        pass
    if rough_length(text) is not None:
        return Look.LENGTHS
    return Look.DATES if _LOOSE_DATE.match(text) else Look.WORDS


def are_packed_dates(cells: Sequence[str]) -> bool:
    """Recognise dates such as 20260313, among which an export writes 00000000 for none."""
    filled = (cell for cell in cells if cell.strip("0"))
    return bool(_PACKED_DATE.fullmatch(next(filled, ""))) and all(
        map(_PACKED_DATE.fullmatch, filled)
    )


def are_weekdays(cells: Sequence[str]) -> bool:
    sample = sample_of(cells)
    return 2 * sum(bool(_WEEKDAY.fullmatch(cell)) for cell in sample) > len(sample)


def rough_length(cell: str) -> float | None:
    """Return about how many seconds a length with a unit has."""
    try:
        span = span_in(plain(cell), lambda digits: exact(roughly(digits) or 0))
    except InputError:
        return None
    return None if span is None else float(span.seconds)
