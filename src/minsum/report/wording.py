"""Numbers and users' names as they are shown to people."""

import math
from collections.abc import Iterable
from fractions import Fraction

from minsum.core.numbers import Exact, show
from minsum.io.clock import Clock

_PLACES = 4


def brief(value: Exact) -> str:
    """Write a number exactly if it is whole or a short decimal, and else rounded, after a "~"."""
    if 10 ** (_PLACES + 2) % value.denominator == 0:
        return show(value)
    rounded = round(Fraction(value), _PLACES)
    return f"~{show(rounded)}" if abs(rounded) >= Fraction(1, 100) else f"~{float(value):.3g}"


def in_full(value: Exact) -> str:
    """Write a number exactly, with its rough size where that is hard to see."""
    exact, short = show(value), brief(value)
    return exact if exact == short else short if len(exact) > 40 else f"{exact} ({short})"


def rounded_up(value: Exact, places: int) -> str:
    """Round away from what "at most" would overstate, keeping a digit of a small value."""
    while 0 < value * 10**places < 1 and places < 12:
        places += 1
    return show(Fraction(math.ceil(value * 10**places), 10**places))


def percent(share: Exact) -> str:
    return f"{rounded_up(100 * share, 1)}%"


def time_on(clock: Clock, time: Exact) -> str:
    return clock.date_at(time) or brief(clock.stated(time))


def counted(count: int, noun: str) -> str:
    return f"{count} {noun}{'s' * (count != 1)}"


def machine(count: int, speed: Exact) -> str:
    return f"{counted(count, 'machine')} of speed {show(speed)}"


def visible(text: str) -> str:
    """Spell out control characters, so that a name cannot steer a terminal or break a line."""
    if text.isprintable():
        return text
    harmless = "\N{ZERO WIDTH JOINER}\N{ZERO WIDTH NON-JOINER}\N{NO-BREAK SPACE}\u3000"
    return "".join(c if c.isprintable() or c in harmless else ascii(c)[1:-1] for c in text)


def warning_lines(warnings: Iterable[str]) -> list[str]:
    return [f"Warning: {visible(warning)}" for warning in warnings]
