"""The one place where a certificate is accepted."""

from dataclasses import dataclass, field, fields, is_dataclass, replace
from fractions import Fraction
from typing import cast, get_args, get_origin

from minsum.core.certificate import Certificate, Result
from minsum.core.errors import InputError, OtherJobs, Rejected
from minsum.core.feasibility import check_schedule
from minsum.core.model import Instance
from minsum.core.numbers import MAX_DIGITS, Exact, show
from minsum.core.objectives import Objective, ObjectiveName, objective_for
from minsum.core.problem import Problem
from minsum.core.schedule import Schedule
from minsum.core.witnesses.base import Meter, Witness
from minsum.core.workshop.problem import Workshop, reduce_with_rules

MAX_NESTING = 32
MAX_CERTIFICATE_DIGITS = 8 * MAX_DIGITS
_TOO_LARGE = 10**MAX_CERTIFICATE_DIGITS


@dataclass(frozen=True)
class Established:
    """What an accepted certificate proves. `cost` is its best on one machine of speed 1.

    The fields from `schedule` on are filled by `minsum.verify`, which knows of files and units.
    """

    objective: ObjectiveName
    lower_bound: Exact
    cost: Exact | None
    statements: tuple[str, ...]
    is_infeasible: bool = False
    schedule: Schedule | None = field(default=None, repr=False)
    unit: str | None = None
    uncovered: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()

    @property
    def is_optimal(self) -> bool:
        return self.cost == self.lower_bound and not self.uncovered


def verify(instance: Instance, certificate: Certificate, meter: Meter | None = None) -> Established:
    """Return what the certificate establishes about these jobs, or raise `Rejected`."""
    require_plain_data(certificate, hint=Certificate)
    if (names := certificate.jobs or instance.names) != instance.names:
        if len(names) != len(instance) or set(names) != set(instance.names):
            raise OtherJobs("the certificate is for other jobs: its names are not theirs")
        instance = instance.in_order(names)
    if certificate.digest != instance.digest:
        raise OtherJobs("the certificate is for other jobs: its digest is not theirs")
    if not certificate.sections and certificate.refutation is None:
        raise Rejected("the certificate states nothing")
    if certificate.sections and certificate.refutation is not None:
        raise Rejected("the certificate states a bound, and also that there is no schedule")
    try:
        objective = objective_for(instance, certificate.objective)
    except InputError as error:
        raise Rejected(str(error)) from None
    reduction, meter = reduce_with_rules(instance, objective), meter or Meter()
    if certificate.refutation is not None:
        return _refuted(objective, reduction.problem, certificate.refutation, meter)

    statements: list[str] = []
    bounds: list[Exact] = []
    own_costs: list[Exact] = []
    for section in certificate.sections:
        meter.spend(len(instance) * (1 + 10 * len(section.results)))
        meter.spend(instance.rules.steps * (1 + len(section.results)) if instance.rules else 0)
        bound = reduction.in_user_units(meter.value_of(section.witness, reduction.problem))
        if bound != section.lower_bound:
            stated = show(section.lower_bound)
            raise Rejected(f"the stated lower bound is {stated}; its witness gives {show(bound)}")
        bounds.append(bound)
        statements.append(
            f"No schedule on 1 machine of speed 1 has a {objective.title} below {show(bound)}."
        )
        for result in section.results:
            cost = _check_result(instance, objective, result, bound)
            statements.append(_describe(result))
            if result.schedule.speed == 1 and result.schedule.machines == 1:
                own_costs.append(cost)
    best = min(own_costs, default=None)
    if best == max(bounds):
        statements.append(f"So {show(max(bounds))} is the optimum on 1 machine of speed 1.")
    return Established(objective.name, max(bounds), best, tuple(statements))


def _refuted(objective: Objective, problem: Problem, witness: Witness, meter: Meter) -> Established:
    """With no weights every schedule costs 0, so a bound above 0 leaves none."""
    if not isinstance(problem, Workshop):
        raise Rejected("jobs without rules always have a schedule")
    if not witness.bound(replace(problem, weight=(0,) * len(problem)), meter):
        raise Rejected("the witness does not show that no schedule exists")
    statements = ("No schedule keeps all of the rules.",)
    return Established(objective.name, 0, None, statements, is_infeasible=True)


def _check_result(instance: Instance, objective: Objective, result: Result, bound: Exact) -> Exact:
    cost = check_schedule(instance, objective, result.schedule)
    if cost != result.cost:
        raise Rejected(f"the stated cost is {show(result.cost)}; its schedule costs {show(cost)}")
    if result.ratio is not None and (result.ratio < 0 or cost > result.ratio * bound):
        limit = f"{show(result.ratio)} times the lower bound {show(bound)}"
        raise Rejected(f"the cost {show(cost)} is not within {limit}")
    return cost


def _describe(result: Result) -> str:
    count, speed = result.schedule.machines, show(result.schedule.speed)
    times = "" if result.ratio in (None, 1) else f"{show(result.ratio or 0)} times "
    ratio = "" if result.ratio is None else f", at most {times}that bound"
    machines = f"{count} machine{'s' * (count != 1)} of speed {speed}"
    return f"A feasible schedule on {machines} costs {show(result.cost)}{ratio}."


def require_plain_data(value: object, depth: int = 0, hint: type = object) -> None:
    """Reject anything but the core's own records of exact numbers, each of its declared type."""
    if depth > MAX_NESTING:
        raise Rejected(f"the certificate is nested more than {MAX_NESTING} deep")
    kind = type(value)
    is_record = is_dataclass(kind) and kind.__module__.startswith("minsum.core.")
    is_plain = is_record or kind in (int, Fraction, tuple, str, type(None)) or kind is hint is bool
    if not (is_plain and isinstance(value, tuple if get_origin(hint) is tuple else hint)):
        raise Rejected(f"a certificate cannot hold a {kind.__name__} in that place")
    if isinstance(value, int | Fraction):
        if abs(value.numerator) >= _TOO_LARGE or value.denominator >= _TOO_LARGE:
            raise Rejected(f"a number has more than {MAX_CERTIFICATE_DIGITS} digits")
    elif isinstance(value, tuple):
        inner = (*get_args(hint), object)[0]
        for item in value:
            is_leaf = type(item) is str or (type(item) is int and abs(item) < _TOO_LARGE)
            if not (is_leaf and type(item) is inner):
                require_plain_data(item, depth + 1, inner)
    elif is_dataclass(value):
        for each in fields(value):
            require_plain_data(getattr(value, each.name), depth + 1, cast(type, each.type))
