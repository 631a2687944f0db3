"""Findings as text for people and as JSON for programs."""

from collections import Counter
from collections.abc import Iterator, Sequence
from pathlib import Path

from minsum.claims.cases import Case
from minsum.claims.findings import Finding
from minsum.core.model import Instance, Job
from minsum.core.numbers import Exact, show
from minsum.io.certificates import json_number
from minsum.report.wording import visible

MAX_ROWS_SHOWN = 16
SAMPLE_ROWS = 4


def document(finding: Finding, saved: Path | None) -> dict[str, object]:
    case = finding.counterexample or finding.tightest
    return {
        "claim": finding.claim.name,
        "cases": finding.cases,
        "counterexample": _rows(finding.counterexample),
        "standing": finding.claim.standing,
        "agrees": finding.agrees,
        "stopped_by": finding.stopped_by,
        "skipped": finding.skipped,
        "shrunk": finding.is_shrunk,
        "covered_size": finding.covered_size,
        "reason": finding.reason,
        "value": _number(finding.value),
        "limit": _number(finding.limit),
        "tightest": _rows(finding.tightest),
        "parameters": dict(case.parameters) if case else {},
        "delays": case.delays if case else (),
        "machine": _machine(case.jobs) if case else {},
        "saved": None if saved is None else str(saved),
    }


def _number(value: Exact | None) -> int | str | None:
    return None if value is None else json_number(value)


def _rows(case: Case | None) -> list[dict[str, object]] | None:
    return [_row(job) for job in case.jobs] if case and case.jobs else None


def _row(job: Job) -> dict[str, object]:
    row = {
        "name": job.name,
        "release": json_number(job.release_date),
        "duration": json_number(job.duration),
        "weight": json_number(job.weight),
        "due": _number(job.due_date),
        "page": job.page,
        "family": job.family,
        "setup": _number(job.setup or None),
        "after": list(job.after) or None,
        "latest_end": _number(job.latest_end),
        "fixed_start": _number(job.fixed_start),
        "unbroken": job.unbroken or None,
    }
    return {column: value for column, value in row.items() if value is not None}


def _machine(jobs: Instance) -> dict[str, object]:
    """Return the rules that belong to no one job, as the one-file form has them."""
    setups = (jobs.setups or {}).items()
    rules = {
        "setups": [{"from": a, "to": b, "time": json_number(time)} for (a, b), time in setups],
        "breaks": [{"start": json_number(a), "end": json_number(b)} for a, b in jobs.breaks],
        "now": json_number(jobs.now),
        "current_family": jobs.current_family,
    }
    return {rule: value for rule, value in rules.items() if value}


def describe(
    finding: Finding, saved: Path | None, *, in_full: bool, maximize: bool = False
) -> Iterator[str]:
    """Yield a finding's lines; `in_full` adds the tightest case's jobs."""
    yield f"{finding.claim.name}: {_headline(finding)}"
    has_failed = finding.counterexample or finding.stopped_by in ("error", "bug")
    if finding.reason:
        is_tightest = finding.tightest and not has_failed and finding.stopped_by != "replay"
        label = "largest: " if maximize or finding.limit is None else "tightest: "
        yield f"  {label if is_tightest else ''}{finding.reason}"
    case = finding.counterexample or finding.tightest
    if case is not None and (has_failed or in_full):
        yield from (f"    {line}" for line in _table(case))
    if saved is not None:
        yield f"  saved as {saved}"


def _headline(finding: Finding) -> str:
    stop, standing = finding.stopped_by, finding.claim.standing
    cases = f"{finding.cases:,} case{'s' * (finding.cases != 1)}"
    cases += f" ({finding.skipped:,} more did not apply)" if finding.skipped else ""
    if finding.counterexample is not None:
        remark = ", against its standing" if standing == "holds" else ""
        is_rough = stop == "counterexample" and finding.cases > 1 and not finding.is_shrunk
        return f"REFUTED after {cases}{remark}{', not fully shrunk' if is_rough else ''}"
    if stop in ("error", "bug", "unsuitable"):
        return {"error": "ERROR", "bug": "BUG in minsum", "unsuitable": "not searched"}[stop]
    if stop == "replay":
        return "holds on these jobs" if finding.cases else "says nothing about these jobs"
    ending = {
        "exhaustion": "there are no others",
        "no more paths": "CrossHair found no more paths",
        "time limit": "ran out of time",
        "case limit": "reached the case limit",
        "interrupt": "interrupted",
    }[stop]
    if finding.cases == 0:
        return f"NOT TESTED: {cases}; {ending}"
    if finding.covered_size is not None and stop != "exhaustion":
        cases += f", with all up to size {finding.covered_size}"
    if standing == "refuted":
        return f"none found in {cases}, though it stands as refuted; {ending}"
    return f"none found in {cases}" + ("" if stop.endswith("limit") else f"; {ending}")


def _table(case: Case) -> Iterator[str]:
    shown = len(case.jobs) if len(case.jobs) <= MAX_ROWS_SHOWN else SAMPLE_ROWS
    rows = [_row(job) for job in case.jobs.jobs[:shown]]
    for row, delays in zip(rows, case.delays, strict=False):
        row["delays"] = " ".join(map(str, delays))
    columns = list(dict.fromkeys(column for row in rows for column in row))
    cells = [columns, *([_cell(row.get(column, "")) for column in columns] for row in rows)]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    for line in cells if rows else ():
        yield "  ".join(map(str.ljust, line, widths)).rstrip()
    if len(case.jobs) > shown:
        yield f"and {len(case.jobs) - shown:,} more jobs"
    yield from map(visible, _machine_lines(case.jobs))
    if case.parameters:
        yield "with " + ", ".join(f"{name} = {value}" for name, value in case.parameters.items())


def _cell(value: object) -> str:
    text = ";".join(value) if isinstance(value, list) else "yes" if value is True else str(value)
    return visible(text)


def _machine_lines(jobs: Instance) -> Iterator[str]:
    setups = (jobs.setups or {}).items()
    if changes := [f"{a or 'start'} to {b} {show(time)}" for (a, b), time in setups if time]:
        yield f"changeovers above 0: {', '.join(changes)}"
    if jobs.breaks:
        yield "breaks: " + ", ".join(f"{show(start)} to {show(end)}" for start, end in jobs.breaks)
    if jobs.now:
        yield f"the machine is free from {show(jobs.now)}"
    if jobs.current_family is not None:
        yield f"the machine is set up for {jobs.current_family}"


def summary(findings: Sequence[Finding]) -> str | None:
    """Compare several findings with their claims' standings, unless all of those are open."""
    if len(findings) < 2 or all(finding.claim.standing == "open" for finding in findings):
        return None
    counts = Counter(finding.agrees for finding in findings)
    unsettled = [finding for finding in findings if finding.agrees is None]
    text = (
        f"{len(findings)} claims: {counts[True]} agree with their standing, {counts[False]} do not"
    )
    for stop in dict.fromkeys(finding.stopped_by for finding in unsettled):
        names = [finding.claim.name for finding in unsettled if finding.stopped_by == stop]
        cause = "ran out of time" if stop == "time limit" else f"left unsettled ({stop})"
        text += f"; {len(names)} {cause}: {', '.join(names)}"
    return f"{text}."
