"""Section 4's sizes: durations rounded to a few binary digits, in groups of far-apart classes."""

from dataclasses import dataclass
from fractions import Fraction

from minsum.core.witnesses.aligned import SizeClass


@dataclass(frozen=True)
class Precision:
    """There are `steps` classes to each doubling. Sizes in a group differ by powers of `beta`."""

    steps: int
    beta: int

    @classmethod
    def within(cls, margin: Fraction) -> "Precision":
        """Return the precision with the fewest groups whose speed is at most 1 + margin."""
        digits = (1 // margin).bit_length() + 4
        choices = (cls(2**a, 2**b) for a in range(1, digits) for b in range(2, 2 * digits))
        fast_enough = (choice for choice in choices if choice.speed <= 1 + margin)
        return min(fast_enough, key=lambda choice: choice.groups)

    @property
    def shrink(self) -> Fraction:
        """Allow for a job with two of each smaller size, in its slot less two smaller slots."""
        return Fraction(self.beta + 1, self.beta - 1) * Fraction(self.beta, self.beta - 2)

    @property
    def speed(self) -> Fraction:
        return (1 + Fraction(2, self.steps)) * self.shrink

    @property
    def groups(self) -> int:
        """Return the most groups that can occur. Sizes below `steps` are even, and stand alone."""
        return self.steps * (self.beta.bit_length() - 1) + (self.steps - 1) // 2

    def size_class(self, duration: int) -> SizeClass:
        """Return the largest class whose slot fits in every run of this duration, once doubled."""
        grid = 1
        while (self.steps + 1) * 2 * grid - 1 <= 2 * duration:
            grid *= 2
        digits = min(2 * self.steps - 1, (2 * duration + 1) // grid - 1)
        return SizeClass(digits * grid, grid)

    def group(self, size_class: SizeClass) -> tuple[int, int]:
        exponent = (size_class.grid.bit_length() - 1) % (self.beta.bit_length() - 1)
        return size_class.size // size_class.grid, exponent
