"""Section 4, repaired: two machines of speed 1 + epsilon for each group of classes, and ratio 2."""

from collections.abc import Iterator
from fractions import Fraction

from minsum.core.errors import InputError
from minsum.core.lemmas.averaging import check_average
from minsum.core.lemmas.charging import fitted_costs
from minsum.core.lemmas.groups import check_counts, check_grid_solution, check_machines
from minsum.core.lemmas.laminarity import check_laminar
from minsum.core.lemmas.values import FittedSchedule, RoundedInstance
from minsum.core.lemmas.waiting import check_waits
from minsum.core.numbers import show
from minsum.core.problem import Problem, Reduction
from minsum.core.witnesses.blocks import Block, Blocks
from minsum.paper.alpha import all_draws, cheapest_alpha, round_at
from minsum.paper.conclusion import conclude
from minsum.paper.many_machines.classes import Precision
from minsum.paper.many_machines.fit import fit_on_two
from minsum.paper.many_machines.relaxation import (
    LARGEST_PROGRAM,
    Grids,
    GroupPeriod,
    TooLarge,
    blocking_costs,
    solve_group,
)
from minsum.paper.options import Options
from minsum.paper.pipeline import checked_lane
from minsum.paper.recipes import Workload
from minsum.paper.relaxation import OVERCOUNT
from minsum.paper.roundings import Fitting
from minsum.results import Guarantee
from minsum.toolkit.budget import Budget

DEFAULT_MARGIN = Fraction(1, 2)


def many_machines_guarantee(reduction: Reduction, options: Options) -> Guarantee:
    margin = DEFAULT_MARGIN if options.epsilon is None else options.epsilon
    if not margin:
        raise InputError("for many-machines, epsilon is the speed margin, and must be above 0")
    problem, precision, speed = reduction.problem, Precision.within(margin), 1 + margin
    classes = [precision.size_class(duration) for duration in problem.duration]
    grids = {each.size: each.grid for each in classes}
    releases = tuple(2 * release for release in problem.release)
    names = tuple(reduction.instance.names[job] for job in reduction.jobs)
    sizes = tuple(each.size for each in classes)
    rounded = RoundedInstance(precision.beta, names, releases, sizes, problem.weight, releases)
    groups: dict[tuple[int, int], list[int]] = {}
    for job in sorted(range(len(problem)), key=releases.__getitem__):
        groups.setdefault(precision.group(classes[job]), []).append(job)

    passed: set[str] = set()
    lanes: list[tuple[int, ...]] = []
    solved = [
        periods
        for _, group in sorted(groups.items())
        for periods in _solve_or_split(problem, rounded, grids, group, options.budget)
    ]
    for periods in solved:
        outcomes = [_round(period, grids, precision.shrink, passed) for period in periods]
        for machine in zip(*outcomes, strict=True):
            lanes.append(checked_lane(problem, periods, machine, speed, passed))

    notes = [
        f"With epsilon {show(margin)}, the groups need at most {2 * precision.groups} machines."
    ]
    if extra := len(solved) - len(groups):
        notes.append(f"To keep the LP small, {extra} of the classes got a machine of their own.")
    every = [period for periods in solved for period in periods]
    return conclude(
        reduction,
        method=options.method,
        theorem="Section 4",
        lanes=[lane for lane in lanes if lane],
        speed=speed,
        ratio=Fraction(2),
        witness=Blocks(tuple(Block(period.jobs, period.witness) for period in every)),
        expected_bound=sum(period.dual // OVERCOUNT for period in every),
        passed=passed,
        notes=notes,
    )


def _solve_or_split(
    problem: Problem, rounded: RoundedInstance, grids: Grids, group: list[int], budget: Budget
) -> Iterator[list[GroupPeriod]]:
    """Yield the group's periods. If its LP is too large, its smallest class becomes a group."""
    try:
        yield list(solve_group(problem, rounded, grids, group, budget))
    except TooLarge:
        smallest = min(rounded.size[job] for job in group)
        if not (larger := [job for job in group if rounded.size[job] > smallest]):
            raise InputError(
                f"the LP of many-machines would have over {LARGEST_PROGRAM:,} entries for the "
                f"class of {rounded.label(group[0])}; choose another epsilon, or another method"
            ) from None
        for part in ([job for job in group if rounded.size[job] == smallest], larger):
            yield from _solve_or_split(problem, rounded, grids, part, budget)


def _round(period: GroupPeriod, grids: Grids, shrink: Fraction, passed: set[str]) -> list[Fitting]:
    """Round with the alpha that the LP charges least for, and check Lemmas 3 and 5 to 9."""
    rounded, fractional = period.rounded, period.fractional
    passed.add(check_grid_solution(rounded, grids, fractional))
    passed.add(check_laminar(rounded, fractional))
    draws = all_draws(rounded, fractional)
    passed.add(check_average(rounded, fractional, draws))
    blocking = {size: blocking_costs(rounded, size, grids[size]) for size in set(rounded.size)}

    def cost_of(job: int, start: int, end: int) -> int:
        return rounded.cost(job, end) + blocking[end - start][start]

    alpha = cheapest_alpha(rounded, draws, fractional.denominator, cost_of)
    pseudo = round_at(rounded, draws, alpha)
    passed.add(check_counts(rounded, fractional, pseudo))
    machines = fit_on_two(rounded, pseudo, shrink)
    passed.add(check_machines(rounded, pseudo, machines))
    runs = sorted(run for machine in machines for run in machine.runs)
    ends = [Fraction(run.end, shrink.numerator) for run in runs]
    passed.add(check_waits(rounded, [start for _, start in sorted(pseudo)], ends, period.value))
    workload = Workload(tuple(range(len(rounded))), rounded, (fractional,))
    chosen = Fraction(alpha, fractional.denominator)
    return [Fitting(workload, chosen, pseudo, each, _cost(rounded, each)) for each in machines]


def _cost(rounded: RoundedInstance, machine: FittedSchedule) -> Fraction:
    costs = fitted_costs(rounded, machine)
    return Fraction(sum(costs[run.job] for run in machine.runs), machine.shrink.numerator)
