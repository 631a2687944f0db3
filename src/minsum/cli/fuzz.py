"""`minsum fuzz`: search for counterexamples."""

import json
import sys
from collections.abc import Sequence
from contextlib import redirect_stdout
from pathlib import Path

import rich_click as click

from minsum.claims.campaign import fuzz
from minsum.claims.catalogue import CATALOGUE
from minsum.claims.findings import Finding
from minsum.claims.loading import select
from minsum.claims.reporting import describe, document, summary
from minsum.claims.saved import read_note, replay, save
from minsum.claims.searches.extra import require_extra
from minsum.claims.searches.task import BACKENDS
from minsum.cli.journal import printing_warnings
from minsum.cli.statuses import BAD_INPUT, OUR_BUG
from minsum.core.errors import InputError
from minsum.solver.running.executors import open_executor

MOST_CLAIMS_IN_FULL = 5


@click.command("fuzz")
@click.argument("names", nargs=-1, metavar="[CLAIM]...")
@click.option("--json", "as_json", is_flag=True, help="Print one JSON object.")
@click.option(
    "--time-limit",
    type=click.FloatRange(0, min_open=True),
    default=10.0,
    metavar="SECONDS",
    help="For all the claims together. Default: 10.",
)
@click.option(
    "--max-cases",
    type=click.IntRange(1),
    metavar="N",
    help="Try each claim at most N times. A search that ends on this can be repeated exactly.",
)
@click.option("--seed", type=int, default=0, help="Default: 0.")
@click.option("--workers", type=click.IntRange(1), metavar="N", help="Default: all cores.")
@click.option("--scheduler", metavar="ADDRESS", help="Run on this Dask scheduler's workers.")
@click.option(
    "--backend",
    type=click.Choice(list(BACKENDS)),
    default="hypothesis",
    help="Random and steered by the slack (the default), symbolic, or every case by size.",
)
@click.option("--maximize", is_flag=True, help="Seek the largest value of what a claim measures.")
@click.option(
    "--save-to",
    type=click.Path(file_okay=False, path_type=Path),
    default="counterexamples",
    metavar="FOLDER",
    help="Where counterexamples and worst cases go. Default: counterexamples.",
)
@click.option("--no-save", is_flag=True, help="Write no files.")
@click.option(
    "--replay",
    "table",
    type=click.Path(path_type=Path),
    metavar="JOBS",
    help="Do not search, but try the claims on a saved case or any other job table.",
)
def command(
    names: tuple[str, ...],
    as_json: bool,
    time_limit: float,
    max_cases: int | None,
    seed: int,
    workers: int | None,
    scheduler: str | None,
    backend: str,
    maximize: bool,
    save_to: Path,
    no_save: bool,
    table: Path | None,
) -> None:
    """Search for counterexamples.

    CLAIM is a name from `minsum claims`, the start of several (false), FILE.py or FILE.py::NAME;
    by default, the whole catalogue. The exit status is 1 if any counterexample is found.
    """
    # A claim's own file may print, and standard output may be promised to JSON.
    with redirect_stdout(sys.stderr):
        if table is not None:
            with printing_warnings():
                findings = _replay(names, table)
        else:
            require_extra(backend)
            claims = select(names)
            with printing_warnings(), open_executor(workers, scheduler) as (executor, count):
                findings = fuzz(
                    *claims,
                    time_limit=time_limit,
                    seed=seed,
                    max_cases=max_cases,
                    backend=backend,
                    maximize=maximize,
                    executor=executor,
                    workers=count,
                )
    folder = None if no_save or table else save_to
    results = [(finding, _save(finding, folder, maximize)) for finding in findings]
    if as_json:
        print(json.dumps({"results": [document(*result) for result in results]}))
    else:
        for finding, saved in results:
            in_full = table is None and len(findings) <= MOST_CLAIMS_IN_FULL
            print(*describe(finding, saved, in_full=in_full, maximize=maximize), sep="\n")
        if table is None and (line := summary(findings)):
            print(f"\n{line}")
    sys.exit(_status(findings))


def _replay(names: tuple[str, ...], table: Path) -> tuple[Finding, ...]:
    if not names:
        # A note is data. It may name a claim of the catalogue, but never a file to run.
        if (note := read_note(table)) is None or note.claim not in CATALOGUE:
            raise InputError(f"say which claim to try on {table}: give its name or its .py file")
        names = (note.claim,)
    return tuple(replay(claim, table) for claim in select(names))


def _save(finding: Finding, folder: Path | None, maximize: bool) -> Path | None:
    is_wanted = maximize or finding.stopped_by in ("error", "bug")
    case = finding.counterexample or (finding.tightest if is_wanted else None)
    if folder is None or case is None or not case.jobs:
        return None
    try:
        return save(finding, case, folder)
    except InputError as error:
        print(f"minsum: warning: {finding.claim.name} was not saved: {error}", file=sys.stderr)
        return None


def _status(findings: Sequence[Finding]) -> int:
    stops = {finding.stopped_by for finding in findings}
    if stops & {"bug", "error"}:
        return OUR_BUG if "bug" in stops else BAD_INPUT
    return int(any(finding.counterexample for finding in findings))
