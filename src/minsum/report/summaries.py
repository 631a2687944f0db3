"""What a result established, in words. The terminal, the page and the notebook all show this."""

from dataclasses import dataclass, replace
from fractions import Fraction
from heapq import nsmallest
from typing import NamedTuple

from minsum.auditing.findings import Audit
from minsum.core.numbers import Exact, show
from minsum.core.objectives import OBJECTIVES, ObjectiveName
from minsum.core.schedule import Schedule
from minsum.io.clock import clock_of, warnings_of
from minsum.io.details import details_of, setups_of
from minsum.report.wording import brief, counted, in_full, machine, percent, rounded_up, time_on
from minsum.results import Guarantee, Solution

AnyResult = Guarantee | Solution | Audit

_MEANINGS = {
    "flow": "the sum of weight x (end - release)",
    "completion": "the sum of weight x end",
    "tardiness": "the sum of weight x time past the due date",
    "throughput": "the total weight of the jobs that end late",
    "broadcast": "the sum of weight x wait for the whole page",
}
_CREDITS = {
    "paper": "the paper's method",
    "randomized": "the paper's randomized method",
    "matching": "rounding by matching",
    "many-machines": "the method for many machines",
    "size-classes": "the method of size classes",
}
_UNIT_MACHINE = machine(1, 1)
_NO_LESS = f"no schedule on {_UNIT_MACHINE} costs less"


class Fact(NamedTuple):
    label: str
    value: str
    meaning: str = ""


@dataclass(frozen=True)
class Summary:
    """`tone` is "good", "fair" or "bad". Each of `violations` is a kind and a message."""

    title: str
    tone: str
    verdict: str
    facts: tuple[Fact, ...]
    notes: tuple[str, ...] = ()
    violations: tuple[tuple[str, str], ...] = ()


def warnings_on(result: AnyResult) -> list[str]:
    """Return the doubts about the input and the run, which stand beside every verdict."""
    return [*dict.fromkeys((*warnings_of(result.instance), *getattr(result, "warnings", ())))]


def summarise(result: AnyResult) -> Summary:
    if isinstance(result, Solution):
        summary = _of_solution(result)
    elif isinstance(result, Guarantee):
        summary = _of_guarantee(result)
    else:
        summary = _of_audit(result)
    objective, clock = OBJECTIVES[result.objective], clock_of(result.instance)
    facts = [Fact("Objective", objective.name, _MEANINGS[objective.name]), *summary.facts]
    if clock.unit:
        since = f"counted from {clock.show_time(0)}" if clock.origin else ""
        facts.append(Fact("Unit of time", clock.unit, since))
    size = counted(len(result.instance), "request" if objective.is_broadcast else "job")
    return replace(summary, title=f"{summary.title} {size}", facts=tuple(facts))


def quality(cost: Exact, bound: Exact, objective: ObjectiveName) -> str:
    """Say how far a cost on the user's own machine can be from the optimum, after "it is"."""
    title = OBJECTIVES[objective].title
    if cost == 0:
        return f"optimal: its {title} is 0"
    if cost == bound:
        return f"optimal: no schedule has a {title} below {brief(cost)}"
    if bound == 0:
        return f"not proved to be near the best: it costs {brief(cost)}, and its lower bound is 0"
    excess = percent(Fraction(cost - bound) / bound)
    return f"at most {excess} above the best possible, with a {title} of {brief(cost)}"


def _on_time(result: AnyResult) -> list[Fact]:
    instance, schedule = result.instance, result.schedule
    if result.objective not in ("tardiness", "throughput"):
        return []
    dues = (instance.due[instance.position[name]] for name in schedule.names)
    count = sum(
        due is None or end * instance.time_scale <= due * schedule.time_scale
        for due, end in zip(dues, schedule.end, strict=True)
    )
    return [Fact("On time", f"{count} of {len(instance)}")]


def _of_solution(solution: Solution) -> Summary:
    facts = [
        Fact("Cost", in_full(solution.cost)),
        Fact("Lower bound", in_full(solution.lower_bound), _NO_LESS),
        *_on_time(solution),
    ]
    if not solution.is_optimal:
        facts.append(Fact("Gap", percent(solution.gap), "(cost - lower bound) / cost"))
        if solution.matching_speed is not None:
            meaning = "at this speed, this order matches the lower bound"
            facts.append(Fact("Matching speed", show(solution.matching_speed), meaning))
        facts.append(Fact("Stopped by", solution.stopped_by))
    if (guarantee := solution.guarantee) is None:
        facts.append(Fact("Guarantee", "skipped", solution.guarantee_skipped or ""))
    else:
        facts.append(Fact("Guarantee", f"ratio {show(guarantee.ratio)}", _promise(guarantee)))
    verdict = (
        f"This schedule is {quality(solution.cost, solution.lower_bound, solution.objective)}."
    )
    tone = "good" if solution.is_optimal else "fair"
    return Summary("Schedule for", tone, verdict, tuple(facts))


def _at_most(ratio: Exact) -> str:
    return "no more than" if ratio == 1 else f"at most {rounded_up(ratio, 3)} times"


def credit(guarantee: Guarantee) -> str:
    """Name the method, so that the paper gets neither credit nor blame for what is not in it."""
    if guarantee.objective == "broadcast":
        return "the paper's repaired method"
    return _CREDITS[guarantee.method]


def _promise(guarantee: Guarantee) -> str:
    return (
        f"on {machine(guarantee.machines, guarantee.speed)}, {credit(guarantee)} "
        f"costs {_at_most(guarantee.ratio)} the optimum at speed 1"
    )


def _of_guarantee(guarantee: Guarantee) -> Summary:
    verdict = (
        f"On {machine(guarantee.machines, guarantee.speed)}, this schedule's "
        f"{OBJECTIVES[guarantee.objective].title} is {_at_most(guarantee.ratio)} "
        f"the best possible on {_UNIT_MACHINE}."
    )
    least = "the same order still meets the ratio at this speed"
    facts = (
        Fact("Method", guarantee.method),
        Fact("Cost", in_full(guarantee.cost), f"on {machine(guarantee.machines, guarantee.speed)}"),
        Fact("Lower bound", in_full(guarantee.lower_bound), _NO_LESS),
        Fact("Ratio", show(guarantee.ratio), "the cost is at most this times the lower bound"),
        *_on_time(guarantee),
        Fact("Least speed", show(guarantee.least_speed), least),
        Fact("Checks passed", str(len(guarantee.checks)), ", ".join(guarantee.checks)),
    )
    return Summary("Guaranteed schedule for", "good", verdict, facts, guarantee.notes)


def _of_audit(audit: Audit) -> Summary:
    title, schedule = "Audit of a schedule for", audit.schedule
    runs_on = machine(schedule.machines, schedule.speed)
    where = "" if audit.is_for_unit_machine else f" on {runs_on}"
    if audit.cost is None:
        count = counted(len(audit.violations), "violation")
        verdict = f"This schedule is not feasible{where}: it has {count}."
        listed = tuple((violation.kind, violation.message) for violation in audit.violations)
        return Summary(title, "bad", verdict, (), audit.notes, listed)

    facts = [Fact("Cost", in_full(audit.cost), where.strip())]
    goal = OBJECTIVES[audit.objective].title
    verdict = f"This schedule is feasible{where}, with a {goal} of {brief(audit.cost)}."
    if audit.lower_bound is None or audit.best_cost is None:
        facts.append(Fact("Lower bound", "skipped", audit.bound_skipped or ""))
    else:
        facts.append(Fact("Lower bound", in_full(audit.lower_bound), _NO_LESS))
        if audit.is_for_unit_machine:
            judged = quality(audit.cost, audit.lower_bound, audit.objective)
            verdict = f"This schedule is feasible, and {judged}."
        elif audit.ratio is not None:
            verdict += f" That is {_at_most(audit.ratio)} the best possible on {_UNIT_MACHINE}."
        if audit.better_schedule is not None or not audit.is_for_unit_machine:
            found = "an optimal" if audit.best_cost == audit.lower_bound else "a"
            use = f" on {_UNIT_MACHINE}" if where else ""
            facts.append(Fact("Best found", in_full(audit.best_cost), f"by {found} schedule{use}"))
    facts += _on_time(audit)
    for name, cost in audit.costs.items():
        if name != audit.objective:
            facts.append(Fact(f"As {name}", in_full(cost), OBJECTIVES[name].title))
    for rank, (name, cost) in enumerate(audit.costliest):
        facts.append(Fact("" if rank else "Costliest jobs", brief(cost), name))
    tone = "good" if audit.is_for_unit_machine and audit.cost == audit.lower_bound else "fair"
    return Summary(title, tone, verdict, tuple(facts), audit.notes)


def schedule_table(result: AnyResult, schedule: Schedule, limit: int) -> list[list[str]]:
    """Return a header and the first runs, with what is known of each job."""
    instance, clock = result.instance, clock_of(result.instance)
    is_broadcast = OBJECTIVES[result.objective].is_broadcast
    order = nsmallest(limit, range(len(schedule)), key=schedule.start.__getitem__)
    runs = [schedule[run] for run in order]
    columns = {"page" if is_broadcast else "job": [run.name for run in runs]}
    if schedule.machines > 1:
        columns["machine"] = [str(run.machine) for run in runs]
    if instance.rules:
        details = details_of(instance, OBJECTIVES[result.objective], schedule)
        jobs = (details.job[run] for run in order)
        families = ["" if job is None else instance.jobs[job].family or "" for job in jobs]
        setups = setups_of(instance, schedule, details)
        columns |= {"family": families} if any(families) else {}
        if any(setups):
            columns["setup"] = [brief(setups[run]) if setups[run] else "" for run in order]
    columns["start"] = [time_on(clock, run.start) for run in runs]
    columns["end"] = [time_on(clock, run.end) for run in runs]
    if not is_broadcast and any(due is not None for due in instance.due):
        known = [instance.position.get(run.name) for run in runs]
        dues = [None if job is None else instance.jobs[job].due_date for job in known]
        columns["due"] = ["" if due is None else time_on(clock, due) for due in dues]
        columns["late by"] = [
            brief(run.end - due) if due is not None and run.end > due else ""
            for run, due in zip(runs, dues, strict=True)
        ]
    return [list(columns), *map(list, zip(*columns.values(), strict=True))]
