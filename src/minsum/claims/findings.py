"""What a search found out about a claim."""

from dataclasses import dataclass
from typing import Literal

from minsum.claims.cases import Case
from minsum.claims.statement import Claim, Judge
from minsum.core.numbers import Exact

Stop = Literal[
    "counterexample",
    "exhaustion",
    "no more paths",
    "time limit",
    "case limit",
    "interrupt",
    "replay",
    "unsuitable",
    "error",
    "bug",
]


@dataclass(frozen=True)
class Finding:
    """`cases` counts the distinct cases that exercised the claim, and `skipped` the others.

    `tightest` is the case with the least slack, or the largest value when maximising. `reason`,
    `value` and `limit` describe the counterexample if there is one, and else that case.
    `stopped_by` is "error" if the claim's own code raised, and "bug" if minsum's did.
    An exhaustive search tried every case up to `covered_size`.
    """

    claim: Claim
    stopped_by: Stop
    cases: int = 0
    skipped: int = 0
    counterexample: Case | None = None
    is_shrunk: bool = False
    tightest: Case | None = None
    reason: str = ""
    value: Exact | None = None
    limit: Exact | None = None
    covered_size: int | None = None

    @property
    def agrees(self) -> bool | None:
        """Say whether this bears out the claim's standing; None if the search ended too soon."""
        is_refuted = self.claim.standing == "refuted"
        if self.counterexample is not None:
            return is_refuted
        if self.cases == 0 or self.stopped_by in ("error", "bug"):
            return None
        if is_refuted:
            return False if self.stopped_by == "exhaustion" else None
        return True


def try_case(claim: Claim, case: Case) -> Finding:
    judge = Judge(claim)
    outcome = judge(case)
    if outcome.verdict == "skipped":
        return Finding(claim, "replay", skipped=1)
    if outcome.verdict == "error" or outcome.verdict == "bug":
        return Finding(claim, outcome.verdict, tightest=case, reason=outcome.reason)
    fails, comparison = outcome.verdict == "fails", outcome.comparison
    return Finding(
        claim,
        "counterexample" if fails else "replay",
        cases=1,
        counterexample=judge.shown(case) if fails else None,
        tightest=None if comparison is None else case,
        reason=outcome.reason,
        value=None if comparison is None else comparison.value,
        limit=None if comparison is None else comparison.limit,
    )
