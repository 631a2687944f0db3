"""Whether a claim is proved for all sizes, confirmed for small ones, or only searched."""

from dataclasses import dataclass
from typing import Literal

from minsum.claims.catalogue import CATALOGUE
from minsum.claims.statement import Claim, Judge

THEOREMS = {
    "lemma-2": ("aligned_dominance",),
    "lemma-3": ("lp_lower_bound",),
    "canonical-form": ("laminarity",),
    "lemma-4": ("laminarity",),
    "lemma-5": ("laminarity",),
    "lemma-6": ("volume_bound",),
    "lemma-7": ("alpha_average",),
    "lemma-8": ("fit_guarantees",),
    "lemma-9": ("expected_cost",),
    "lemma-10": ("speed_and_ratio", "lp_lower_bound"),
    "theorem-1": ("speed_twelve_ratio_two",),
    "tardiness": ("speed_twelve_ratio_two",),
    "witness-tolls": ("check_sound",),
    "witness-branch": ("check_sound",),
    "witness-neighbours": ("check_sound",),
    "witness-subsets-with-tariff": ("check_sound",),
    "witness-subsets-under-rules": ("check_sound",),
    "witness-relaxed": ("check_sound",),
    "witness-only": ("check_sound",),
    "witness-routes": ("check_sound",),
}
"""The Lean theorems that cover a claim's statement. The search tries it on the Python code."""


@dataclass(frozen=True)
class Evidence:
    """`scope` says for which cases a claim is proved or confirmed."""

    level: Literal["proved", "confirmed", "searched"]
    scope: str = ""
    theorems: tuple[str, ...] = ()

    def __str__(self) -> str:
        if self.level == "proved":
            return f"Proved for {self.scope}, in Lean: {', '.join(self.theorems)}."
        return f"Confirmed for {self.scope}." if self.scope else "Only searched."


def evidence_for(claim: Claim) -> Evidence:
    """A family of the catalogue is confirmed, because the project's tests try all its members."""
    if CATALOGUE.get(claim.name) is not claim or claim.standing != "holds":
        return Evidence("searched")
    if claim.name in THEOREMS:
        return Evidence("proved", "all sizes", THEOREMS[claim.name])
    if (space := Judge(claim).space).max_jobs:
        return Evidence("searched")
    ranges = (f"{name} = {_listed(values)}" for name, values in space.parameters.items())
    return Evidence("confirmed", " and ".join(ranges))


def _listed(values: range) -> str:
    return ", ".join(map(str, values if len(values) < 5 else (*values[:2], "...", values[-1])))
