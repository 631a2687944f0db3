"""What a header says besides the name of its field: a unit, a rate, a time zone, a ranking."""

import re
import unicodedata
from dataclasses import dataclass, fields, replace
from functools import lru_cache

from minsum.io.units import SECONDS, unit_named
from minsum.io.zones import is_zone

PIECE = "piece"

_BRACKETS = re.compile(r"[(\[]([^)\]]*)[)\]]")
_WORD = re.compile(r"[^\W_]+|#$")
_HUMP = re.compile(r"(?<=[a-z])(?=[A-Z])")
_LONGEST = 120

_PIECES = re.compile(
    r"(pc|pce|piece|pièce|pieza|pezzo|peça|unit|unité|unidad|part|item|stk|st|stück|teil|u)s?"
    r"|ea|each|qty|шт|件"
)
_WHOLE = re.compile(r"(job|order|task|request|auftrag|(unit (of )?time)|time unit)s?")
_PER = re.compile(r"(.*?)\s*(/|\b(?:per|pro|je|par|por)\b|(?=\b(?:each|ea|apiece)$))\s*(.*)")
_RATES = re.compile(r"\b(dai|hour|week|month)ly\b")
_PER_PIECE_KEYS = re.compile(r"(cycle|takt|piece|unit)(run|processing)?time|timeeach")
_MEASURES = re.compile(
    r"[mckµμd]m|(milli|centi|kilo)?(met(er|re)|gram|lit(er|re))s?|in|inch(es)?|ft|feet|yd|mi|miles"
    r"|[mk]?g|kgs|t|tons?|tonnes?|lbs?|oz|m?l|[mc]?m[23]|sqm|[kmgt]i?b|bytes?|pcs|pieces|units|stk"
    r"|pages|words|px|kwh?|gsm|°[cf]|мм|см|кг|毫米|厘米|米|千克|公斤"
)
_MEASURE_WORDS = re.compile(r"[mck]m|met(er|re)s?|inch(es)?|ft|kgs?|lbs?|tons?|tonnes?|grams?")
_MONEY = re.compile(r"[$€£¥]|usd|eur|gbp|chf|dollars?|euros?")
# Hedges, symbols such as p_j, and abstract units say nothing that changes a number.
_ASIDES = re.compile(
    r"(est(imated?)?|approx(imate)?|ca|planned|expected|optional|required)\.?"
    r"|[prdw]_?[ij]?|time units?|ticks|periods|slots"
)
_ONE_IS_FIRST = re.compile(
    r"\b[01a]\s*(=|:|-|is\b|ist\b|est\b)?\s*(the\s+)?(high|top|most|first|urgent|best|critical|max"
    r"|hoch|höchst|haut|alt[ao])|(high|top|most|urgent)\w*( \w+)?\s*(=|:|is\b)\s*[01]\b"
    r"|\b([2-9]|10)\s*(=|:|is\b)?\s*(the\s+)?(low|least)|(lower|smaller|lowest)\W+(is\W+)?"
    r"(more|higher|better|first|most)|\brank"
)
_DATE_FORM = re.compile(r"\b([dmyt])\1*[-./]([dm])\2*[-./]([dyj])\3+\b")
_DATE_LETTERS = str.maketrans("tj", "dy")
_NOTATION = re.compile(r"(?<![a-z:])(hh?[:.]mm(?![:.]ss)|mm?:ss)\b")


@dataclass(frozen=True)
class Heading:
    """A header taken apart. "Run time (min/pc)" has the key "runtime", in "min" per `PIECE`.

    `measure` is a unit of something other than time, such as mm. `notation` is "h:mm", "h.mm" or
    "m:ss", and `date_order` the "dmy" of "(dd/mm/yyyy)". `is_rank` says that a smaller number
    matters more. `unknown` is a remark in brackets that was not understood.
    """

    key: str = ""
    words: tuple[str, ...] = ()
    unit: str | None = None
    per: str | None = None
    measure: str | None = None
    zone: str | None = None
    notation: str | None = None
    date_order: str | None = None
    is_rank: bool = False
    unknown: str | None = None

    def over(self, other: "Heading") -> "Heading":
        """Return this heading, with what it leaves unsaid taken from the other."""
        names = (field.name for field in fields(self))
        return replace(
            other, **{name: getattr(self, name) for name in names if getattr(self, name)}
        )


@lru_cache(maxsize=4096)
def heading_of(header: str) -> Heading:
    text = unicodedata.normalize("NFKC", header[:_LONGEST])
    outside = _BRACKETS.sub(" ", text).strip()
    heading = _outside_brackets(outside or text)
    for remark in reversed(_BRACKETS.findall(text)):
        heading = remark_of(remark).over(heading)
    if heading.key in ("length", "size") and re.search(r"[(\[_ ]m[)\]]?$", text):
        heading = replace(heading, unit=None, measure="m")
    if notation := _NOTATION.search(text.lower()):
        written = "m:ss" if "ss" in notation[1] else f"h{notation[1][-3:]}"
        unit = heading.unit or ("min" if written == "m:ss" else None)
        heading = replace(heading, notation=written, unit=unit, unknown=None)
    if form := _DATE_FORM.search(text.lower()):
        heading = replace(
            heading, date_order="".join(form.groups()).translate(_DATE_LETTERS), unknown=None
        )
    if _PER_PIECE_KEYS.fullmatch(heading.key):
        heading = replace(heading, per=heading.per or PIECE)
    return replace(heading, is_rank=bool(_ONE_IS_FIRST.search(text.lower())))


def remark_of(remark: str) -> Heading:
    """Read what stands in brackets, in a row of units, or in a cell's number format."""
    text = remark.strip().lower().removeprefix("in ")
    if adverb := _RATES.search(text):
        return Heading(per=unit_named(adverb[1].replace("dai", "day")))
    if unit := unit_named(text):
        return Heading(unit=unit)
    if is_zone(text.removesuffix(" time")) or is_zone(text):
        return Heading(zone=remark.strip().removesuffix(" time"))
    if _MEASURES.fullmatch(text.rstrip(".")):
        return Heading(measure=text)
    if "," in text or ";" in text:
        first, rest = re.split("[,;]", remark, maxsplit=1)
        return remark_of(first).over(remark_of(rest))
    if rate := _PER.fullmatch(text):
        per, amount = _divisor(rate[3]), remark_of(rate[1])
        # "(planned/actual)" is no rate.
        if rate[2] != "/" or not amount.unknown or per in (PIECE, *SECONDS):
            return Heading(per=per).over(amount)
    is_harmless = _MONEY.fullmatch(text) or _ASIDES.fullmatch(text)
    return Heading(unknown=None if is_harmless else text or None)


def remarks_in(header: str) -> str:
    """Return what a header says in brackets, with the brackets."""
    return " ".join(match[0] for match in _BRACKETS.finditer(header))


def _divisor(text: str) -> str | None:
    text = text.strip(" .").removesuffix(" late").removeprefix("late ")
    if _WHOLE.fullmatch(text):
        return None
    return PIECE if _PIECES.fullmatch(text) or text == "apiece" else unit_named(text) or text


def _outside_brackets(text: str) -> Heading:
    text = _HUMP.sub(" ", text).casefold().replace("_", " ")
    per = unit = zone = measure = None
    if (rate := _PER.fullmatch(text)) and rate[1] and rate[3]:
        divisor, (last, *_) = _divisor(rate[3]), rate[3].split()[-1:]
        if unit_named(last) and _divisor(rate[3].removesuffix(last)) == PIECE:
            divisor, unit = PIECE, unit_named(last)
        # A slash is mostly something else: "Job/Task", "Date/time", "Duration / h".
        if rate[2] != "/" or divisor == PIECE:
            text, per = rate[1], divisor
    if adverb := _RATES.search(text):
        text, per = text.replace(adverb[0], ""), remark_of(adverb[0]).per
    words = _WORD.findall(text)
    if len(words) > 1 and len(words[-1]) > 2 and is_zone(words[-1]) and words[-1] != "est":
        zone = words.pop()
    elif len(words) > 1 and _MEASURE_WORDS.fullmatch(words[-1]) and words[-2][0] != "h":
        measure = words.pop()
    elif len(words) > 1 and unit_named(words[-1]):
        unit = unit_named(words.pop())
    if (unit or measure) and len(words) > 1 and words[-1] == "in":
        words.pop()
    if len(words) == 1 and (len(words[0]) > 3 or per):
        unit = unit or unit_named(words[0])
    return Heading("".join(words), tuple(words), unit, per, measure, zone)
