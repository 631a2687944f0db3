"""Rows that sum up others: totals, the phases of a project, the steps of a Slurm job."""

import re
from collections.abc import Sequence
from itertools import pairwise

from minsum.io.numerals import roughly
from minsum.io.tables.body import Body
from minsum.io.tables.choices import Chosen
from minsum.io.tables.expressions import positions_in
from minsum.io.tables.totals import leave_out_totals

_STEP = re.compile(r"(\d+(?:[_+]\d+)?)\.(bat\w*\+?|ext\w*\+?|int\w*\+?|\d+\+?)")


def leave_out_summaries(body: Body, chosen: Chosen) -> None:
    if _denies_summaries(body):
        return
    names = positions_in(chosen.get("name", ()))
    for position, heading in enumerate(body.headings):
        if heading.key in ("jobid", "jobidraw") or position in names:
            body.leave_out(_steps(body, position), "a step of a Slurm job is counted in its job")
        if phases := _phases(body, position):
            is_job = [
                bool(names) and body.cells(names[0])[at] in body.reading.known_names
                for at in phases
            ]
            phases = [at for at, is_known in zip(phases, is_job, strict=True) if not is_known]
            body.leave_out(phases, "a phase of the outline sums up the tasks below it")
    if body.rows:
        amounts = positions_in(chosen.get("duration", ()))
        leave_out_totals(body, names[0] if names else None, amounts)


def _denies_summaries(body: Body) -> bool:
    """Say whether a column `summary` says "no" of every row."""
    positions = (at for at, heading in enumerate(body.headings) if heading.key == "summary")
    return any({*map(str.lower, body.cells(at))} == {"no"} for at in positions)


def _steps(body: Body, position: int) -> Sequence[int]:
    if "." not in "".join(cells := body.cells(position)):
        return []
    jobs = set(cells)
    steps = {
        entry: step[2]
        for entry, step in enumerate(map(_STEP.fullmatch, cells))
        if step and step[1] in jobs and step[0] not in body.reading.known_names
    }
    # The parts of a project are numbered 1.1 and 1.2 too, but never from 0.
    return [*steps] if any(step == "0" or step[0].isalpha() for step in steps.values()) else []


def _phases(body: Body, position: int) -> Sequence[int]:
    """Return the rows that a column of a project's outline marks as summaries."""
    key = body.headings[position].key
    if key in ("summary", "issummary"):
        return [
            at for at, cell in enumerate(body.cells(position)) if cell.lower() in ("yes", "true")
        ]
    if key == "outlinelevel":
        levels = pairwise(roughly(cell) or 0 for cell in body.cells(position))
        return [at for at, (level, below) in enumerate(levels) if below > level]
    if key in ("wbs", "wbscode", "outline", "outlinenumber"):
        codes = pairwise(body.cells(position))
        return [at for at, (code, below) in enumerate(codes) if below.startswith(f"{code}.")]
    return []
