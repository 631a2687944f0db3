"""Numbers are read and written exactly."""

from decimal import Decimal
from fractions import Fraction

import pytest

from minsum import InputError
from minsum.core.numbers import exact, quotient, round_up, show


@pytest.mark.parametrize(
    ("given", "value"),
    [
        (0.1, Fraction(1, 10)),
        (Decimal("2.50"), Fraction(5, 2)),
        (" -7/3 ", Fraction(-7, 3)),
        ("1e3", 1000),
        (Fraction(4, 2), 2),
        (10**100 - 1, 10**100 - 1),
        ("0" * 299 + "1", 1),
    ],
)
def test_numbers_are_read_as_written(given, value):
    """A decimal is not its nearest binary fraction, and whole numbers are `int`."""
    assert (exact(given), type(exact(given))) == (value, type(value))


@pytest.mark.parametrize(
    "given", ["", "nan", float("inf"), "1/0", "1_0", "1e9999", True, "0" * 301]
)
def test_what_is_no_finite_number_is_refused(given):
    """Nothing is guessed, and no exponent is expanded before it is known to be small."""
    with pytest.raises(InputError, match=f"^{str(given)[:40]!r} is not a finite number"):
        exact(given)


@pytest.mark.parametrize("given", [10**100, -(10**100), Fraction(1, 10**100), "1e100"])
def test_long_numbers_are_refused(given):
    """The cap on digits bounds the cost of all later arithmetic."""
    with pytest.raises(InputError, match="at most 100 digits"):
        exact(given)


def test_division_and_rounding_are_exact():
    """Whole quotients are `int`, and rounding up leaves multiples alone."""
    assert [quotient(7, 2), quotient(-6, 2)] == [Fraction(7, 2), -3]
    assert type(quotient(Fraction(6), 2)) is int
    assert [round_up(value, 3) for value in range(-3, 5)] == [-3, 0, 0, 0, 3, 3, 3, 6]


@pytest.mark.parametrize("text", ["0", "-12", "0.5", "-0.05", "1.0009765625", "10.2", "-7/3"])
def test_numbers_are_shown_exactly(text):
    """What is shown reads back as the same number, in its shortest form."""
    assert show(Fraction(text)) == text
