"""Units of time, and the ways people spell them."""

from fractions import Fraction

from minsum.core.numbers import Exact

SECONDS: dict[str, Exact] = {
    "ns": Fraction(1, 10**9),
    "us": Fraction(1, 10**6),
    "ms": Fraction(1, 10**3),
    "s": 1,
    "min": 60,
    "h": 3600,
    "days": 86_400,
    "weeks": 604_800,
}

# The last four have no fixed length: they are recognised so as never to be mixed with others.
_SPELLINGS = {
    "ns": "nanosecond",
    "us": "\N{MICRO SIGN}s \N{GREEK SMALL LETTER MU}s usec microsecond",
    "ms": "msec milli millisecond",
    "s": "sec second sek sekunden seconde segundo secondi sekund сек секунд 秒",
    "min": "m min minute minuten minuto minuti minuta minut minuty minuter emin "
    "мин минут минуты 分钟 분",
    "h": "hr hour std stunde stunden heure hora ore uur uren timmar godz godziny hod sati ehr "
    "ч час часы часов 小时",
    "days": "d day dy tag tage jour dia día giorni dagen dagar dni dny dani eday дн дни дней 天",
    "weeks": "wk week woche wochen semaine semana ewk",
    "shifts": "shift",
    "working days": "workday workingday businessday arbeitstage",
    "months": "month",
    "years": "yr year",
}
_UNITS = {unit: unit for unit in _SPELLINGS} | {
    spelling + plural: unit
    for unit, spellings in _SPELLINGS.items()
    for spelling in spellings.split()
    for plural in (("", "s") if len(spelling) > 1 else ("",))
}


def unit_named(text: str) -> str | None:
    """Return the unit that a text such as "Hours" or "in min." names."""
    return _UNITS.get(text.strip(" .").lower().removeprefix("in ").replace(" ", ""))
