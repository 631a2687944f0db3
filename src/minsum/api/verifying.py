"""`verify`: hand a certificate, in any of its forms, to the core, and tie a schedule to it."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from os import PathLike
from typing import NamedTuple

from minsum.api.demands import Demands
from minsum.api.mismatch import about_of, explain, renamed_as_certified
from minsum.auditing import Audit, audit
from minsum.core import verify as core
from minsum.core.certificate import Certificate, Result
from minsum.core.errors import OtherJobs, Rejected
from minsum.core.model import Instance
from minsum.core.numbers import show
from minsum.core.objectives import ObjectiveName
from minsum.core.verify import Established
from minsum.io.accepted import JobsSource, ScheduleSource
from minsum.io.certificates import parse_certificate, require_proportion
from minsum.io.clock import LoadedInstance, clock_of
from minsum.io.files import read_certificate_bytes
from minsum.io.limits import MAX_ROWS
from minsum.io.options import ReadOptions
from minsum.io.reading import as_instance_without_rules, read_with
from minsum.io.rules.horizon import require_within_hours
from minsum.io.schedules import Plan
from minsum.io.units import SECONDS
from minsum.results import Guarantee, Setting, Solution, with_setting

CertificateSource = Certificate | Mapping[str, object] | str | bytes | PathLike[str]
GivenSchedule = ScheduleSource | Plan | Solution | Guarantee | Audit

_SHOWN_VIOLATIONS = 3


class Checked(NamedTuple):
    """A true certificate, with the jobs that it speaks of."""

    instance: Instance
    certificate: Certificate
    established: Established


def verify(
    jobs: JobsSource,
    certificate: CertificateSource,
    *,
    schedule: GivenSchedule | None = None,
    objective: ObjectiveName | None = None,
    require: str | None = None,
) -> Established:
    """Return what the certificate establishes about the jobs, or raise `Rejected`.

    It may be a result's `certificate`, a file's path, JSON text, or decoded JSON.

    Parameters
    ----------
    schedule
        Anything that `audit` takes. It must be feasible, and `cost` is then its cost.
    objective
        The objective that the certificate must be for.
    require
        "optimal", or the widest gap that will do, as in "gap=1%".
    """
    demands = Demands.of(objective, require)

    def load(ignore_rules: bool) -> Instance:
        options = ReadOptions(ignore_rules=ignore_rules)
        return jobs if isinstance(jobs, Instance) else read_with(jobs, options)

    checked = establish(load, certificate)
    established = checked.established if schedule is None else tie(checked, schedule)
    if shortfall := demands.shortfall(established):
        raise Rejected(shortfall)
    return established


def read_certificate(source: CertificateSource) -> Certificate:
    """Read a file, JSON text or decoded JSON. Only its form is checked: `verify` does the rest."""
    return _parsed(_content(source), MAX_ROWS)


def establish(load: Callable[[bool], Instance], source: CertificateSource) -> Checked:
    """Have the core check the certificate against the jobs.

    `load` reads the jobs, once, and is told whether to ignore the workshop's rules.
    """
    content, certificate = _content(source), None
    with suppress(Rejected):  # How large it may be depends on the jobs, so it gets a second try.
        certificate = _parsed(content, 0)
    given = load(certificate is not None and _ignores_rules(certificate))
    certificate = certificate or _parsed(content, len(given))
    for instance, uncovered, notes in _readings(given, certificate):
        with suppress(OtherJobs):
            found = core.verify(instance, certificate)
            require_within_hours(instance, certificate)
            found = replace(found, uncovered=uncovered, notes=notes)
            return Checked(instance, certificate, _in_context(found, instance, certificate))
    raise Rejected(explain(given, certificate))


def tie(checked: Checked, schedule: GivenSchedule) -> Established:
    """Measure a schedule against the certified bound. It is for the certified one's machine."""
    instance, certificate, established = checked
    certified = established.schedule
    findings = audit(
        instance,
        schedule,
        objective=established.objective,
        speed=1 if certified is None else certified.speed,
        machines=1 if certified is None else certified.machines,
        check_only=True,
    )
    if findings.cost is None:
        first = "; ".join(each.message for each in findings.violations[:_SHOWN_VIOLATIONS])
        rest = len(findings.violations) - _SHOWN_VIOLATIONS
        more = f"; and {rest} more, which audit lists" if rest > 0 else ""
        raise Rejected(f"the given schedule is not feasible: {first}{more}")
    cost, bound = findings.cost, established.lower_bound
    side = "above" if cost >= bound else "below"
    distance = f"{show(max(cost - bound, bound - cost))} {side} the lower bound"
    statement = f"The given schedule is feasible and costs {show(cost)}, {distance}."
    runs = set(findings.schedule)
    is_same = any(
        result.cost == cost and set(result.schedule) == runs for result in _results(certificate)
    )
    sameness = f"The given schedule is {'the' if is_same else 'not the'} certified one."
    return replace(
        established,
        cost=findings.cost if findings.is_for_unit_machine else None,
        schedule=findings.schedule,
        statements=(*established.statements, statement),
        notes=(sameness, *established.notes, *findings.notes),
    )


def _results(certificate: Certificate) -> list[Result]:
    return [result for section in certificate.sections for result in section.results]


def _content(source: CertificateSource) -> object:
    is_name = isinstance(source, str) and source.lstrip()[:1] not in ("{", "[", "")
    if isinstance(source, PathLike) or (isinstance(source, str) and is_name):
        return read_certificate_bytes(source)
    return source


def _parsed(content: object, most_jobs: int) -> Certificate:
    if isinstance(content, str | bytes):
        require_proportion(content, most_jobs)
    if isinstance(content, str | bytes | Mapping):
        content = parse_certificate(content)
    if not isinstance(content, Certificate):
        raise Rejected(f"a {type(content).__name__} is not a certificate")
    return content


def _ignores_rules(certificate: Certificate) -> bool:
    """Version 1 knew no rules, and `augment` sets them aside."""
    if certificate.version == 1:
        return True
    return bool((about_of(certificate).options or {}).get("ignore_rules"))


def _readings(
    given: Instance, certificate: Certificate
) -> Iterator[tuple[Instance, tuple[str, ...], tuple[str, ...]]]:
    """Yield the jobs that it may be for, each with the rules that are left out and with notes."""
    ignored = given.ignored_rules if isinstance(given, LoadedInstance) else ()
    yield given, ignored, ()
    if given.rules and _ignores_rules(certificate):
        yield as_instance_without_rules(given), _rules_in(given), ()
    elif renamed := renamed_as_certified(given, certificate):
        note = "The jobs have no names and their rows have moved, so they have their old numbers."
        yield LoadedInstance(renamed, clock_of(given), {}), ignored, (note,)


def _rules_in(instance: Instance) -> tuple[str, ...]:
    present = {
        "the setups": instance.setups is not None or any(job.setup for job in instance),
        "the predecessors": any(job.after for job in instance),
        "the latest ends": any(job.latest_end is not None for job in instance),
        "the fixed starts": any(job.fixed_start is not None for job in instance),
        "the breaks": instance.breaks,
        "the time from which the machine is free": instance.now,
    }
    return tuple(rule for rule, is_present in present.items() if is_present)


def _in_context(found: Established, instance: Instance, certificate: Certificate) -> Established:
    """Add the unit and the best schedule, and put into words what the figures leave out."""
    unit, stated, notes = clock_of(instance).unit, about_of(certificate).unit, [*found.notes]
    if stated in SECONDS and stated != unit:
        own = f"the jobs here count in {unit}" if unit else "the jobs here state none"
        notes.append(f"The certificate says that its unit of time is {stated}; {own}.")
        unit = unit or stated
    if found.uncovered:
        rules = " or ".join(found.uncovered)
        notes.append(
            f"The certificate does not cover {rules}: a schedule accepted here may break them."
        )
    results = _results(certificate)
    own_machine = [r for r in results if r.schedule.speed == 1 and r.schedule.machines == 1]
    best = min(own_machine, key=lambda result: result.cost, default=next(iter(results), None))
    schedule = with_setting(best.schedule, Setting(instance, found.objective)) if best else None
    return replace(found, unit=unit, schedule=schedule, notes=tuple(notes))
