"""What `verify` established, led by what matters most, in words and as JSON."""

from fractions import Fraction

from minsum.core.numbers import Exact
from minsum.core.objectives import OBJECTIVES
from minsum.core.verify import Established
from minsum.io.certificates import json_number
from minsum.report.wording import brief, machine, percent, visible


def gap_of(established: Established) -> Fraction | None:
    """Return (cost - lower bound) / cost, if there is a schedule for 1 machine of speed 1."""
    cost = established.cost
    return None if cost is None else Fraction(cost - established.lower_bound) / (cost or 1)


def headline(established: Established) -> str:
    """Say whether it is optimal, within a gap, for another machine only or a bound only."""
    goal, schedule = OBJECTIVES[established.objective], established.schedule
    unit = f" (weight x {established.unit})" if established.unit and not goal.is_step else ""
    bound = f"{brief(established.lower_bound)}{unit}"
    but = ", without some of the rules" if established.uncovered else ""
    if established.is_infeasible:
        return "as a proof that no schedule keeps all of the rules"
    if established.cost is not None:
        cost = f"the schedule has a {goal.title} of {brief(established.cost)}{unit}"
        if not (gap := gap_of(established)):
            return f"as optimal{but}: {cost}"
        return f"within a gap of {percent(gap)}{but}: {cost}, and the lower bound is {bound}"
    floor = f"the {goal.title} is at least {bound}" if established.lower_bound else None
    floor = floor or f"it says nothing about the {goal.title}"
    if schedule is None:
        return f"as a bound only{but}, with no schedule: {floor}"
    kind = "a faster machine" if schedule.speed > 1 else "other machines"
    runs_on = machine(schedule.machines, schedule.speed)
    return f"for {kind} only{but}: its schedule needs {runs_on}. On {machine(1, 1)}, {floor}"


def verdict_text(established: Established | None, reason: str | None) -> str:
    """With both, the certificate is true, but falls short of what was asked of it."""
    if established is None:
        return f"Rejected: {reason}."
    lead = f"Accepted {headline(established)}."
    if reason is not None:
        lead = f"Rejected: {reason}.\nThe certificate holds {headline(established)}."
    statements = (f"  {visible(statement)}" for statement in established.statements)
    return "\n".join([lead, *map(visible, established.notes), "In exact arithmetic:", *statements])


def verdict_document(established: Established | None, reason: str | None) -> dict[str, object]:
    def number(value: Exact | None) -> int | str | None:
        return None if value is None else json_number(value)

    verdict = {"accepted": reason is None, "reason": reason}
    if established is None:
        unknown = dict.fromkeys(("objective", "cost", "lower_bound", "feasible", "unit"))
        return {
            **verdict,
            "statements": (),
            **unknown,
            "optimal": False,
            "uncovered": (),
            "notes": (),
        }
    # A program that reads only these two keys must not miss that rules were left out.
    has_schedule = established.cost is not None and not established.uncovered
    return {
        **verdict,
        "statements": established.statements,
        "objective": established.objective,
        "cost": number(established.cost),
        "lower_bound": None if established.is_infeasible else number(established.lower_bound),
        "feasible": False if established.is_infeasible else has_schedule or None,
        "unit": established.unit,
        "optimal": has_schedule and established.is_optimal,
        "uncovered": established.uncovered,
        "notes": established.notes,
    }
