"""The audit's steps: list the violations, have the core confirm, then compare with a bound."""

from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction
from functools import partial
from heapq import nlargest

from minsum.auditing.findings import Audit
from minsum.auditing.rule_mending import mended
from minsum.auditing.rule_violations import RuleInspection
from minsum.auditing.timetable import Timetable, lay_out, tightened
from minsum.auditing.violations import Inspection
from minsum.core.certificate import Result
from minsum.core.errors import CheckFailed, InputError, Rejected
from minsum.core.feasibility import completion_times
from minsum.core.model import Instance
from minsum.core.numbers import Exact, Number, exact, quotient, show
from minsum.core.objectives import OBJECTIVES, Objective, ObjectiveName, job_cost, objective_for
from minsum.core.schedule import Schedule
from minsum.io.accepted import JobsSource, ScheduleSource
from minsum.io.clock import clock_of, objective_of
from minsum.io.reading import as_instance, as_instance_without_rules
from minsum.io.rules.horizon import covering
from minsum.io.schedules import Plan, read_schedule
from minsum.io.table import in_bulk
from minsum.results import Guarantee, Progress, Solution
from minsum.solver.running.limits import Limits, require_whole
from minsum.toolkit.arguments import argument
from minsum.toolkit.own_work import own_work

_COSTLIEST = 5
_SECONDS_TO_SOLVE_A_JOB = 50e-6
"""About what the quickest answer of `solve` takes, however low its time limit."""
_OVERRUN_SECONDS = 1


def audit(
    jobs: JobsSource,
    schedule: ScheduleSource | Plan | Solution | Guarantee | Audit,
    *,
    objective: ObjectiveName | None = None,
    speed: Number | None = None,
    machines: int | None = None,
    tolerance: Number = 0,
    check_only: bool = False,
    time_limit: float = 10,
    seed: int = 0,
    workers: int | None = None,
    progress: Callable[[Progress], None] | None = None,
) -> Audit:
    """List every violation in a schedule or, if there is none, find its cost and how good it is.

    Parameters
    ----------
    jobs
        An `Instance`, or anything that `read` takes.
    schedule
        A `Schedule` or a result that has one; a table with `name` and `start` in any form that
        `read` takes; the names in order; or a PyJobShop result.
    speed, machines
        What the schedule is for. The default is a `Schedule`'s own, and else 1.
    tolerance
        Faults up to this size are mended, and the mended schedule is judged exactly.
    check_only
        Stop at feasibility and cost, with no search for a lower bound.
    time_limit, seed, workers, progress
        As for `solve`, which finds the lower bound and perhaps a better schedule.
    """
    limits = Limits(time_limit, None)
    if isinstance(schedule, Guarantee | Solution | Audit):
        schedule = schedule.schedule
    if isinstance(schedule, Schedule):
        speed = schedule.speed if speed is None else speed
        machines = schedule.machines if machines is None else machines
    count = 1 if machines is None else require_whole("machines", machines, 1)
    rate, slack = _amount("speed", 1 if speed is None else speed), _amount("tolerance", tolerance)
    if rate == 0:
        raise InputError(f"{argument('speed')} must be above 0")

    is_unit_machine = rate == count == 1
    instance = as_instance(jobs) if is_unit_machine else _without_rules(jobs)
    goal = objective_for(instance, objective_of(instance, objective))
    plan = schedule if isinstance(schedule, Plan) else read_schedule(schedule, instance)
    laid_out = partial(
        lay_out, is_broadcast=goal.is_broadcast, speed=Fraction(rate), machines=count
    )
    with in_bulk():
        table = _within_the_hours(instance, partial(laid_out, plan=plan, tolerance=slack))
        findings = replace(_check(table, goal), instance=instance)
    # Released programs look for a schedule's warnings among the notes.
    notes = findings.notes if plan is schedule else plan.warnings + findings.notes
    findings = replace(findings, notes=notes, warnings=plan.warnings)

    if not findings.feasible:
        return replace(findings, bound_skipped="the schedule is not feasible")
    if check_only:
        return replace(findings, bound_skipped="only feasibility and cost were asked for")
    seconds = max(0.0, limits.seconds - limits.elapsed)
    if len(instance) * _SECONDS_TO_SOLVE_A_JOB > seconds + _OVERRUN_SECONDS:
        reason = f"{len(instance)} jobs need more time for that; raise {argument('time_limit')}"
        return replace(findings, bound_skipped=reason)
    start = findings.schedule if is_unit_machine else None
    if is_far := table.instance is not instance:
        order = Plan([table.schedule.names[run] for run in table.by_start()])
        start = laid_out(instance, order, tolerance=0).schedule
    from minsum.solver.supervisor import solve_instance  # late, so that `verify` loads no solver

    solution = solve_instance(
        instance,
        goal.name,
        Limits(seconds, None),
        seed=seed,
        workers=workers,
        start=start,
        guarantee=False,
        progress=progress,
    )
    findings = replace(findings, warnings=plan.warnings + solution.warnings)
    return _compared(findings, solution, is_far)


def _without_rules(jobs: JobsSource) -> Instance:
    """Read the jobs of a schedule for faster or several machines, as `augment` reads them."""
    if isinstance(jobs, Instance) and jobs.rules:
        raise InputError("a workshop's rules hold only for one machine of speed 1")
    return as_instance_without_rules(jobs)


def _within_the_hours(instance: Instance, laid_out: Callable[[Instance], Timetable]) -> Timetable:
    """Lay the plan out, with working hours that reach as far as it does."""
    while True:
        table = laid_out(instance)
        last = max(table.schedule.start + table.schedule.end, default=0) + table.slack
        if (further := covering(instance, quotient(last, table.schedule.time_scale))) is instance:
            return table
        instance = further


def _amount(name: str, value: Number) -> Exact:
    try:
        number = exact(value)
    except InputError as error:
        raise InputError(f"{argument(name)}: {error}") from None
    if number < 0:
        raise InputError(f"{argument(name)}: {show(number)} is negative")
    return number


def _check(table: Timetable, objective: Objective) -> Audit:
    """Whatever the list of violations says, the core must say too."""
    instance, schedule = table.instance, table.schedule
    inspection = _inspected(table)
    findings = Audit(
        objective=objective.name,
        violations=inspection.violations,
        notes=tuple(inspection.notes),
        schedule=schedule,
        instance=instance,
    )
    if inspection.violations:
        try:
            completion_times(instance, objective, schedule)
        except Rejected:
            return findings
        raise CheckFailed("audit", f"the core accepts, though {inspection.violations[0].message}")

    if table.slack:
        if (exact_one := _mended(table)) is None:
            return _beyond_mending(table, objective)
        schedule = exact_one
        notes = findings.notes + _on_mending(table, schedule)
        findings = replace(findings, schedule=schedule, notes=notes)
    with own_work("audit"):
        ends = completion_times(instance, objective, schedule)
    has_dues = any(due is not None for due in instance.due)
    others = ["flow", "completion", *(["tardiness", "throughput"] if has_dues else [])]
    if clock_of(instance).shift:
        others.remove("completion")  # It would count from the earliest due date.
    costs: dict[str, Exact] = {}
    for name in dict.fromkeys([objective.name, *([] if objective.is_broadcast else others)]):
        paid, unit = _job_costs(instance, OBJECTIVES[name], ends, schedule.time_scale)
        costs[name] = quotient(sum(paid), unit)
        if name == objective.name:
            worst = nlargest(_COSTLIEST, range(len(paid)), key=paid.__getitem__)
            costliest = tuple(
                (instance.names[j], quotient(paid[j], unit)) for j in worst if paid[j]
            )
            findings = replace(findings, cost=costs[name], costliest=costliest)
    return replace(findings, costs=costs)


def _inspected(table: Timetable) -> Inspection:
    return RuleInspection(table, table.timer.rules) if table.timer else Inspection(table)


def _mended(table: Timetable) -> Schedule | None:
    """Return the exact schedule that this one stands for. Hard times may leave none."""
    if table.timer is None:
        return tightened(table)
    schedule = mended(table, table.timer)
    if schedule is None or _inspected(replace(table, schedule=schedule, slack=0)).violations:
        return None
    return schedule


def _beyond_mending(table: Timetable, objective: Objective) -> Audit:
    findings = _check(replace(table, slack=0), objective)
    if findings.feasible:
        return findings
    note = "These faults are within the tolerance, but the rules leave no room to mend them."
    return replace(findings, notes=(note,))


def _job_costs(
    instance: Instance, objective: Objective, ends: list[int], time_scale: int
) -> tuple[list[int], int]:
    """Return what each job pays, and the factor that those costs are multiplied by."""
    paid = [
        0 if due is None else job_cost(objective.is_step, weight, due * time_scale, end)
        for weight, due, end in zip(
            instance.weight, objective.free_until(instance), ends, strict=True
        )
    ]
    return paid, objective.cost_scale(instance, instance.time_scale * time_scale)


def _on_mending(table: Timetable, mended: Schedule) -> tuple[str, ...]:
    given = table.schedule
    pairs = zip(given.start + given.end, mended.start + mended.end, strict=True)
    if not (shift := max((abs(old - new) for old, new in pairs), default=0)):
        return ()
    most = clock_of(table.instance).show_length(quotient(shift, given.time_scale))
    return (f"To absorb the tolerance, times moved by up to {most}. The costs are after that.",)


def _compared(findings: Audit, solution: Solution, is_far: bool) -> Audit:
    """`is_far` says that the schedule outruns the breaks that the certificate speaks of."""
    cost = Fraction(findings.cost or 0)
    if findings.is_for_unit_machine and cost < solution.lower_bound:
        raise CheckFailed("audit", "a feasible schedule costs less than the lower bound")
    # The core has just checked both the witness and this schedule, so the two are only joined.
    section = max(solution.certificate.sections, key=lambda section: section.lower_bound)
    results = (Result(findings.schedule, cost), Result(solution.schedule, Fraction(solution.cost)))
    section = replace(section, results=results[is_far:])
    far = "It ends so late that a certificate holds only the bound and the best schedule found."
    is_beaten = findings.is_for_unit_machine and solution.cost < cost
    is_best = findings.is_for_unit_machine and not is_beaten
    return replace(
        findings,
        lower_bound=solution.lower_bound,
        best_cost=findings.cost if is_best else solution.cost,
        better_schedule=solution.schedule if is_beaten else None,
        certificate=replace(solution.certificate, sections=(section,)),
        notes=findings.notes + (far,) * is_far,
    )
