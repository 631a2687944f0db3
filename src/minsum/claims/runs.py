"""A finished run of the paper's algorithm, as a claim sees it."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from math import lcm

from minsum.api.augmenting import augment
from minsum.claims.context import implied_objective
from minsum.claims.exact import optimum
from minsum.claims.loads import fullest_interval
from minsum.claims.pouring import pour
from minsum.core.errors import InputError
from minsum.core.lemmas.broadcast import broadcast_value
from minsum.core.lemmas.charging import fitted_cost
from minsum.core.lemmas.relaxation import lp_value
from minsum.core.lemmas.values import (
    FittedSchedule,
    FractionalSchedule,
    Piece,
    Priority,
    PseudoSchedule,
    RoundedInstance,
)
from minsum.core.model import Instance
from minsum.core.numbers import Exact
from minsum.core.objectives import ObjectiveName, objective_for
from minsum.core.problem import Reduction, reduce
from minsum.io.accepted import JobsSource
from minsum.io.reading import as_instance
from minsum.paper.alpha import all_draws, alpha_gaps, round_at
from minsum.paper.broadcast.relaxation import BroadcastRelaxation
from minsum.paper.broadcast.rounding import round_broadcasts
from minsum.paper.canonical import by_due_date, by_weight, canonical_form
from minsum.paper.fit import fit, shrink_factor
from minsum.paper.matching import match
from minsum.paper.relaxation import Relaxation
from minsum.paper.sizes import round_sizes
from minsum.paper.theorems import has_equal_weights
from minsum.results import Guarantee
from minsum.toolkit.budget import Budget


@dataclass(frozen=True)
class Rounding:
    """One outcome of the rounding: that of every alpha from `alpha` to `alpha + chance`.

    `rounded` holds what it schedules: the run's jobs, or for broadcast the broadcasts.
    """

    rounded: RoundedInstance
    alpha: Fraction
    chance: Fraction
    pseudo: PseudoSchedule
    fitted: FittedSchedule


@dataclass(frozen=True, init=False)
class PaperRun:
    """Every stage's value for these jobs, each computed when it is first read.

    The stages count time in doubled ticks from the first release, and number jobs as
    `rounded.names` does. Where no order within a class is laminar (weighted tardiness, throughput
    and broadcast), there is no canonical form, and the one rounding is by matching.
    With `delays`, `fractional` is an arbitrary feasible solution and not the LP's optimum.
    """

    jobs: Instance
    objective: ObjectiveName
    beta: int
    delays: Sequence[Sequence[int]]

    def __init__(
        self,
        jobs: JobsSource,
        *,
        objective: ObjectiveName | None = None,
        beta: int = 2,
        delays: Sequence[Sequence[int]] = (),
    ) -> None:
        instance = as_instance(jobs)
        if instance.rules:
            raise InputError(
                "the paper's algorithm knows no setups, breaks, predecessors or hard times"
            )
        objective = objective or implied_objective(instance)
        vars(self).update(jobs=instance, objective=objective, beta=beta, delays=delays)

    @cached_property
    def optimum(self) -> Exact:
        """The least cost on one machine of speed 1."""
        return optimum(self.jobs, objective=self.objective)

    @cached_property
    def guarantee(self) -> Guarantee:
        """What `augment` returns for the full LP, whatever `delays` is."""
        return augment(self.jobs, self.objective, beta=self.beta, epsilon=0)

    @cached_property
    def rounded(self) -> RoundedInstance:
        reduction = self._reduction
        if self.beta < 2:
            raise InputError(f"beta must be at least 2, not {self.beta}")
        exchanges = reduction.problem.is_step and has_equal_weights(reduction)
        names = [self.jobs.names[job] for job in reduction.jobs]
        return round_sizes(reduction.problem, self.beta, names=names, exchanges=exchanges)

    @cached_property
    def fractional(self) -> FractionalSchedule:
        if self.delays:
            return pour(self.rounded, [self.delays[job] for job in self._reduction.jobs])
        problem = self._reduction.problem
        kind = Relaxation if problem.page is None else BroadcastRelaxation
        relaxation = kind(problem, self.rounded, Fraction(0), Budget())
        periods = list(relaxation.periods())
        whole = lcm(*(period.fractional.denominator for period in periods))
        pieces = (
            Piece(period.jobs[job], start, end, mass * whole // period.fractional.denominator)
            for period in periods
            for job, start, end, mass in period.fractional.pieces
        )
        return FractionalSchedule(whole, tuple(pieces))

    @cached_property
    def lp_value(self) -> Exact:
        """The value of `fractional` in the user's units: for flow time, program (1)'s."""
        rounded, page = self.rounded, self._reduction.problem.page
        if page is None:
            charges = lp_value(rounded, self.fractional)
        else:
            charges = broadcast_value(rounded, page, self.fractional)
        overcount = (1 if rounded.exchanges else 2) * (1 if rounded.is_step else 2)
        return self._reduction.in_user_units(charges / overcount)

    @cached_property
    def canonical(self) -> FractionalSchedule | None:
        priority = self._priority
        return None if priority is None else canonical_form(self.rounded, priority, self.fractional)

    @cached_property
    def roundings(self) -> tuple[Rounding, ...]:
        rounded, whole = self.rounded, self.fractional.denominator
        if (problem := self._reduction.problem).page is not None:
            sent = round_broadcasts(problem, rounded, self.fractional, set())
            broadcasts = sent.workload.rounded
            return (Rounding(broadcasts, Fraction(0), Fraction(1), sent.pseudo, sent.fitted),)

        def fitted(low: int, high: int, pseudo: PseudoSchedule) -> Rounding:
            alphas = Fraction(low, whole), Fraction(high - low, whole)
            return Rounding(
                rounded, *alphas, pseudo, fit(rounded, pseudo, shrink_factor(self.beta))
            )

        if self.canonical is None:
            return (fitted(0, whole, match(rounded, self.fractional)),)
        draws = all_draws(rounded, self.canonical)
        gaps = alpha_gaps(draws, whole)
        return tuple(fitted(low, high, round_at(rounded, draws, low)) for low, high in gaps)

    @cached_property
    def best(self) -> Rounding:
        """The rounding that costs least after FIT."""
        return min(self.roundings, key=lambda each: fitted_cost(each.rounded, each.fitted))

    @cached_property
    def fullest(self) -> Fraction:
        """The most work that a rounding puts in an aligned interval, over its length."""
        return max(fullest_interval(each.rounded, each.pseudo) for each in self.roundings)

    @cached_property
    def _reduction(self) -> Reduction:
        return reduce(self.jobs, objective_for(self.jobs, self.objective))

    @property
    def _priority(self) -> Priority | None:
        if self._reduction.objective.name == "tardiness":
            return by_due_date(self.rounded) if has_equal_weights(self._reduction) else None
        is_flow = self._reduction.objective.name in ("flow", "completion")
        return by_weight(self.rounded) if is_flow else None
