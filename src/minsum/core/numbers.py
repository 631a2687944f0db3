"""Exact numbers: reading them, and writing them for people."""

import re
from fractions import Fraction
from typing import SupportsFloat

from minsum.core.errors import InputError

Exact = int | Fraction
Number = SupportsFloat | str

MAX_DIGITS = 100
TOO_LARGE = 10**MAX_DIGITS
_NUMBER = re.compile(r"[-+]?(\d+/\d*[1-9]\d*|(\d+\.?\d*|\.\d+)([eE][-+]?\d{1,3})?)", re.ASCII)


def exact(value: Number) -> Exact:
    """Return the number as it is written, so that 0.1 is one tenth."""
    if type(value) is not int and type(value) is not Fraction:
        text = str(value).strip()
        if len(text) > 3 * MAX_DIGITS or not _NUMBER.fullmatch(text):
            raise InputError(f"{text[:40]!r} is not a finite number of up to {MAX_DIGITS} digits")
        value = Fraction(text)
    if abs(value.numerator) >= TOO_LARGE or value.denominator >= TOO_LARGE:
        raise InputError(f"a number may have at most {MAX_DIGITS} digits")
    return value.numerator if value.denominator == 1 else value


def quotient(numerator: Exact, denominator: Exact) -> Exact:
    """Divide exactly, giving an `int` where the result is whole."""
    whole, rest = divmod(numerator, denominator)
    return Fraction(numerator, denominator) if rest else whole


def round_up(value: int, step: int) -> int:
    """Return the least multiple of `step` that is at least `value`."""
    return value + (-value) % step


def show(value: Exact) -> str:
    """Write a number exactly: as a decimal where one exists, else as a fraction."""
    places = value.denominator.bit_length()
    digits, rest = divmod(abs(value.numerator) * 10**places, value.denominator)
    if rest or value.denominator == 1:
        return str(value)
    text = str(digits).zfill(places + 1)
    return f"{'-' * (value < 0)}{text[:-places]}.{text[-places:].rstrip('0')}"
