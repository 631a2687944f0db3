"""Check certificates with both checkers, and write verified.md. A rejection or time-out fails."""

import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import suppress
from functools import partial
from pathlib import Path
from statistics import median
from time import perf_counter

import psutil

import minsum
from benchmarks.ledger import Ledger, Record, common_options, machine, markdown_table, warm_up
from benchmarks.sets import SETS, Case, Set
from minsum.claims import generate
from minsum.io.certificates import dump_certificate
from minsum.io.one_file import dump_instance

_CHECKERS = {
    "python": [sys.executable, "-m", "minsum", "verify"],
    "lean": [str(Path(__file__).parents[1] / "proofs" / "verified-check")],
}
_HEADER = (
    "set",
    "accepted by both",
    "of them optimal",
    "`minsum verify`: median, longest",
    "`verified-check`: median, longest",
    "worst ratio",
)


def _random(_: Path | None) -> Iterator[Case]:
    """The instance of the scale runner's `solve-10k`."""
    draw = partial(generate, "random", jobs=10_000, load=0.9, due_dates=False)
    yield Case("generated-random-10000", draw, "flow")


_SETS = {**SETS, "random-10k": Set("10,000 random jobs", 60, _random)}


def _objection(command: list[str], timeout: float) -> str | None:
    """Run a checker, and return why it did not accept, or None if it did."""
    with psutil.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True) as run:
        try:
            output, _ = run.communicate(timeout=timeout)
        except subprocess.TimeoutExpired:
            # `verified-check` is a script, and its program would outlive it.
            for process in (*run.children(recursive=True), run):
                with suppress(psutil.NoSuchProcess):
                    process.kill()
            return f"no verdict within {timeout:g} s"
        return f"status {run.returncode}: {output}" if run.returncode else None


def _check(case: Case, seconds: float, timeout: float) -> Record:
    jobs = case.load()
    solution = minsum.solve(jobs, case.objective, time_limit=seconds)
    record: Record = {"optimal": solution.is_optimal, "accepted": True}
    with tempfile.TemporaryDirectory() as folder:
        files = Path(folder, "jobs.json"), Path(folder, "proof.json")
        files[0].write_text(dump_instance(jobs))
        files[1].write_text(dump_certificate(solution.certificate))
        for name, command in _CHECKERS.items():
            begun = perf_counter()
            objection = _objection([*command, *map(str, files)], timeout)
            record[name] = perf_counter() - begun
            if objection is not None:
                record |= {"accepted": False, "reason": f"{name}: {objection}"}
    return record


def _row(title: str, records: list[Record]) -> list[object]:
    accepted = [record for record in records if record["accepted"]]
    times = ([record[name] for record in records] for name in _CHECKERS)
    return [
        title,
        f"{len(accepted)} of {len(records)}",
        sum(record["optimal"] for record in accepted),
        *(f"{median(each):.2f} s, {max(each):.2f} s" for each in times),
        f"{max(record['lean'] / record['python'] for record in records):.2f}",
    ]


def main() -> None:
    parser = common_options(__doc__, _SETS)
    parser.add_argument(
        "--timeout", type=float, default=120, metavar="S", help="end a check after S seconds"
    )
    options = parser.parse_args()
    ledger = Ledger(options.out / "verified.jsonl")
    if options.sets:
        warm_up()
        # Without files it is built, and then only says how to use it.
        if subprocess.run(_CHECKERS["lean"], capture_output=True).returncode != 2:
            sys.exit("proofs/verified-check cannot be built: run it to see why")
    for name in options.sets:
        for case in list(_SETS[name].cases(options.data))[:: options.every]:
            key, seconds = f"{name}/{case.name}", _SETS[name].seconds * options.time_scale
            if options.again or key not in ledger.records:
                ledger.add(key, {"set": name, **_check(case, seconds, options.timeout)})

    records = list(ledger.records.values())
    by_set = {each.title: [r for r in records if r["set"] == name] for name, each in _SETS.items()}
    table = markdown_table(_HEADER, (_row(title, own) for title, own in by_set.items() if own))
    (options.out / "verified.md").write_text(text := f"{table}\n{machine()}")
    print(f"\n{text}")
    if failures := [f"{r['key']}: {r['reason']}" for r in records if not r["accepted"]]:
        sys.exit("\n".join(failures))


if __name__ == "__main__":
    main()
