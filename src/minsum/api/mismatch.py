"""What a certificate says about its making, and from that, how other jobs differ from its own.

Whoever sent the certificate wrote all of this, so it is shown as their word and never obeyed.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import Annotated

import pydantic

from minsum.core.certificate import Certificate
from minsum.core.model import Instance, Job
from minsum.core.numbers import show
from minsum.io.clock import LoadedInstance
from minsum.report.wording import visible
from minsum.toolkit.arguments import argument
from minsum.toolkit.provenance import column_checksums, row_checksums

_SHOWN_NAMES = 5
_LONGEST_TEXT = 400
_COLUMNS = {
    "release": "releases",
    "duration": "durations",
    "weight": "weights",
    "due": "due dates",
    "page": "pages",
    "family": "families",
    "setup": "setup times",
    "after": "predecessors",
    "latest_end": "latest ends",
    "fixed_start": "fixed starts",
    "unbroken": "marks of unbroken jobs",
    "setups": "changeovers",
    "breaks": "working hours or breaks",
    "now": "times from which the machine is free",
    "current_family": "current families",
}

_Factor = Annotated[str, pydantic.Field(pattern=r"^[1-9][0-9]{0,200}(/[1-9][0-9]{0,200})?$")]
_Simple = str | int | bool


class About(pydantic.BaseModel):
    """The parts of `about` that this version knows. `options` is None if there was no table."""

    unit: str | None = None
    options: dict[str, _Simple | list[str] | dict[str, str | dict[str, str]]] | None = None
    columns: dict[str, tuple[_Factor, str]] = {}
    rows: list[str] = []


def about_of(certificate: Certificate) -> About:
    try:
        return About.model_validate_json(certificate.about)
    except pydantic.ValidationError:
        return About()


def renamed_as_certified(instance: Instance, certificate: Certificate) -> Instance | None:
    """Jobs without names are named by their rows. If those have moved, give back the old names."""
    headers = instance.headers if isinstance(instance, LoadedInstance) else {}
    if not headers or "name" in headers or instance.rules or certificate.jobs != instance.names:
        return None
    theirs = about_of(certificate).rows
    ours = row_checksums(instance) if len(theirs) == len(instance) else []
    if not ours or sorted(theirs) != sorted(ours):
        return None
    # Two different jobs may share a checksum, so each is handed out once.
    jobs_with: dict[str, list[Job]] = {}
    for checksum, job in zip(ours, instance, strict=True):
        jobs_with.setdefault(checksum, []).append(job)
    pairs = zip(theirs, certificate.jobs, strict=True)
    return Instance(replace(jobs_with[checksum].pop(), name=name) for checksum, name in pairs)


def explain(instance: Instance, certificate: Certificate) -> str:
    """Say why these are not the certificate's jobs, as exactly as it allows."""
    about = about_of(certificate)
    if not certificate.jobs and not certificate.about:
        cause = (
            "its digest is not theirs. Being of version 1, it cannot say what differs, "
            "and needs the rows in their first order and the same reading options"
        )
    else:
        differences = [*_in_names(instance, certificate)] or [*_in_values(instance, certificate)]
        cause = "; ".join(differences) or "its digest is not theirs"
    own = About.model_validate(instance.provenance).options
    if about.options is not None:
        made, given = _written(about.options), _written(own or {})
        cause += f". It says that it was made with {made}"
        cause += ", as here" if made == given else f"; here the jobs were read with {given}"
    return visible(f"the certificate is for other jobs: {cause}")


def _in_names(instance: Instance, certificate: Certificate) -> Iterator[str]:
    certified = set(certificate.jobs)
    if lacking := [name for name in certificate.jobs if name not in instance.position]:
        yield f"it has {_jobs(lacking)}, which these lack"
    if extra := [name for name in instance.names if name not in certified]:
        yield f"it lacks {_jobs(extra)}"
    if len(certified) < len(certificate.jobs):
        yield "it names a job twice"


def _in_values(instance: Instance, certificate: Certificate) -> Iterator[str]:
    about, instance = about_of(certificate), instance.in_order(certificate.jobs)
    own, changed = column_checksums(instance), []
    scaled: dict[Fraction, list[str]] = {}
    for column, title in _COLUMNS.items() if about.columns else ():
        here, there = own.get(column), about.columns.get(column)
        if here and there and here != there and here[1] == there[1] and len(instance) > 1:
            scaled.setdefault(Fraction(here[0]) / Fraction(there[0]), []).append(title)
        elif here != there:
            changed.append(title)
    for factor, titles in scaled.items():
        yield f"the {_listed(titles)} here are {show(factor)} times as large"
    if changed:
        rows = row_checksums(instance) if len(about.rows) == len(instance) else []
        triples = zip(instance.names, rows, about.rows, strict=False)
        names = [name for name, here_sum, there_sum in triples if here_sum != there_sum]
        where = f", in {_jobs(names)}" if 0 < len(names) < len(instance) else ""
        yield f"the {_listed(changed)} differ{where}"


def _listed(titles: Sequence[str]) -> str:
    return " and ".join(filter(None, [", ".join(titles[:-1]), titles[-1]]))


def _jobs(names: Sequence[str]) -> str:
    shown = ", ".join(repr(name[:60]) for name in names[:_SHOWN_NAMES])
    rest = len(names) - _SHOWN_NAMES
    return f"the job{'s' * (len(names) > 1)} {shown}{f' and {rest} more' * (rest > 0)}"


def _written(options: Mapping[str, object]) -> str:
    """Write reading options as the user would type them, with a mapping's entries one by one."""
    words = []
    for name, value in sorted(options.items()):
        parts = [{key: value[key]} for key in value] if isinstance(value, dict) else [value]
        words += [argument(name, part) for part in parts if name != "ignore_rules"]
    return " ".join(words)[:_LONGEST_TEXT] or "no reading options"
