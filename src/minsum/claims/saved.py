"""Cases on disk: an ordinary job table, and beside it a note with what else a replay needs.

Jobs with rules take the one-file form in place of a table.
"""

import hashlib
import json
import re
from pathlib import Path
from typing import Annotated, Literal

import pydantic

from minsum.claims.cases import Case, Space
from minsum.claims.findings import Finding, try_case
from minsum.claims.rules import rules_in
from minsum.claims.statement import Claim, Judge
from minsum.core.errors import InputError
from minsum.core.model import Instance
from minsum.io.clock import warnings_of
from minsum.io.files import read_bytes, write_bytes
from minsum.io.one_file import dump_instance
from minsum.io.reading import as_instance_without_rules, read
from minsum.io.writing import write_jobs
from minsum.solver.running.journal import warn

NOTE_SUFFIX = ".replay.json"

_Delay = Annotated[pydantic.StrictInt, pydantic.Field(ge=0, le=1000)]


class Note(pydantic.BaseModel, extra="forbid", frozen=True):
    """The stored format. `delays` goes by job name, so that rows can be deleted or moved."""

    format: Literal["minsum-case"]
    version: Literal[1]
    claim: str
    reason: str = ""
    parameters: dict[str, pydantic.StrictInt] = {}
    delays: dict[str, tuple[_Delay, ...]] = {}


def note_of(finding: Finding, case: Case) -> Note:
    return Note(
        format="minsum-case",
        version=1,
        claim=finding.claim.name,
        reason=finding.reason,
        parameters=dict(case.parameters),
        delays=dict(zip(case.jobs.names, case.delays, strict=False)),
    )


def save(finding: Finding, case: Case, folder: Path) -> Path:
    """Write the table and its note under a name that no other case has, and return the table."""
    note = note_of(finding, case)
    identity = repr((case.jobs.digest, note.parameters, note.delays))
    stem = re.sub(r"[^\w-]+", "-", note.claim)[:80]
    has_rules = case.jobs.rules is not None or case.jobs.current_family is not None
    suffix = ".json" if has_rules else ".csv"
    table = folder / f"{stem}-{hashlib.sha256(identity.encode()).hexdigest()[:6]}{suffix}"
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"cannot make the folder {folder}: {error.strerror}") from None
    stem, copies = table.stem, 1
    # A table that was edited since it was saved is the user's work.
    while table.exists() and not _holds(table, case):
        copies += 1
        table = table.with_stem(f"{stem}-{copies}")
    if not table.exists():
        if has_rules:
            write_bytes(table, dump_instance(case.jobs).encode())
        else:
            write_jobs(case.jobs, table)
        write_bytes(_note_path(table), json.dumps(note.model_dump()).encode() + b"\n")
    return table


def _holds(table: Path, case: Case) -> bool:
    try:
        return read(table) == case.jobs and read_note(table) is not None
    except InputError:
        return False


def _note_path(table: Path) -> Path:
    return table.parent / f"{table.stem}{NOTE_SUFFIX}"


def read_note(table: Path) -> Note | None:
    path = _note_path(table)
    if not path.exists():
        return None
    try:
        return Note.model_validate_json(read_bytes(path))
    except pydantic.ValidationError as error:
        first = error.errors()[0]
        place = ".".join(map(str, first["loc"])) or "its text"
        raise InputError(
            f"{path} is not a version 1 replay note: {place}: {first['msg']}"
        ) from None


def replay(claim: Claim, table: Path) -> Finding:
    """Try a claim on any job table. What no note gives takes its simplest value."""
    judge = Judge(claim)
    space = judge.space
    jobs = read(table) if space.rules or not space.max_jobs else as_instance_without_rules(table)
    note = read_note(table)
    for warning in warnings_of(jobs):
        warn(warning)
    if space.max_jobs and (misfit := _misfit(space, jobs)):
        raise InputError(f"{table} is not a case of {claim.name}: {misfit}")
    parameters = {}
    for name, values in space.parameters.items():
        parameters[name] = note.parameters.get(name, values[0]) if note else values[0]
        if parameters[name] not in values:
            raise InputError(f"{claim.name} needs {name} in {values}, and not {parameters[name]}")
    at_once = (0,) * space.parts
    delays = tuple((note and note.delays.get(name)) or at_once for name in jobs.names)
    case = Case(jobs, parameters, delays if space.parts else ())
    if judge.shown(case).jobs != jobs:
        raise InputError(
            f"{claim.name} is about a family, and {table} is not its member {parameters}"
        )
    return try_case(claim, case)


def _misfit(space: Space, jobs: Instance) -> str | None:
    """Name what a claim may take for granted and these jobs lack. Larger numbers are welcome."""
    for job in jobs:
        flaws = {
            "has duration 0": job.duration == 0,
            "has weight 0": job.weight == 0,
            "has a weight other than 1": space.max_weight == 1 and job.weight != 1,
            "has no due date": "window" in space.columns and job.due_date is None,
            "has no page": "page" in space.columns and job.page is None,
        }
        for flaw, is_present in flaws.items():
            if is_present:
                return f"job {job.name!r} {flaw}"
    if others := [rule for rule in rules_in(jobs) if rule not in space.rules]:
        return f"it has the rule {others[0]!r}"
    return None if jobs else "it has no jobs"
