"""What an auditor may require of a certificate, beyond its being true."""

import re
from dataclasses import dataclass
from fractions import Fraction

from minsum.core.errors import InputError
from minsum.core.numbers import show
from minsum.core.objectives import OBJECTIVES
from minsum.core.verify import Established
from minsum.report.verdicts import gap_of
from minsum.report.wording import percent
from minsum.toolkit.arguments import argument

_GAP = re.compile(r"gap\s*=\s*(\d{1,3}(?:\.\d{0,30})?|\.\d{1,30})\s*(%?)", re.ASCII)


@dataclass(frozen=True)
class Demands:
    """The objective that is expected, and the widest gap that will do. None is no demand."""

    objective: str | None
    gap: Fraction | None

    @classmethod
    def of(cls, objective: str | None, require: str | None) -> "Demands":
        if objective not in (None, *OBJECTIVES):
            raise InputError(
                f"unknown objective {objective!r}; choose from {', '.join(OBJECTIVES)}"
            )
        return cls(objective, None if require is None else _widest_gap(require))

    def shortfall(self, established: Established) -> str | None:
        """Say which demand is not met, if any."""
        if self.objective not in (None, established.objective):
            return f"the certificate is for {established.objective}, not for {self.objective}"
        if self.gap is None:
            return None
        wanted = f"a gap of at most {show(100 * self.gap)}%" if self.gap else "optimality"
        if established.uncovered:
            cause = "the certificate does not cover all of the rules"
        elif (gap := gap_of(established)) is None:
            cause = "there is no schedule for 1 machine of speed 1"
        elif gap > self.gap:
            cause = f"the gap is {percent(gap)}"
        else:
            return None
        return f"{wanted} is required, but {cause}"


def _widest_gap(require: str) -> Fraction:
    if (text := str(require).strip().lower()) == "optimal":
        return Fraction(0)
    if match := _GAP.fullmatch(text):
        gap = Fraction(match[1]) / (100 if match[2] else 1)
        # A bare 1 would allow any schedule, where 1% was surely meant.
        if gap < 1 or (gap == 1 and match[2]):
            return gap
    choices = f"{argument('require', 'optimal')} or a gap, as in {argument('require', 'gap=1%')}"
    raise InputError(f"cannot require {require!r}; use {choices}")
