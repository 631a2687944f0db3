"""Check certificates with both checkers, and write verified.md. Any rejection fails the run."""

import subprocess
import sys
import tempfile
from pathlib import Path
from statistics import median
from time import perf_counter

import minsum
from benchmarks.ledger import Ledger, Record, common_options, machine, markdown_table, warm_up
from benchmarks.sets import SETS, Case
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


def _check(case: Case, seconds: float) -> Record:
    jobs = case.load()
    solution = minsum.solve(jobs, case.objective, time_limit=seconds)
    record: Record = {"optimal": solution.is_optimal, "accepted": True}
    with tempfile.TemporaryDirectory() as folder:
        files = Path(folder, "jobs.json"), Path(folder, "proof.json")
        files[0].write_text(dump_instance(jobs))
        files[1].write_text(dump_certificate(solution.certificate))
        for name, command in _CHECKERS.items():
            begun = perf_counter()
            done = subprocess.run([*command, *files], capture_output=True, text=True)
            record[name] = perf_counter() - begun
            if done.returncode:
                record |= {"accepted": False, "reason": done.stdout + done.stderr}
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
    options = common_options(__doc__, SETS).parse_args()
    ledger = Ledger(options.out / "verified.jsonl")
    if options.sets:
        warm_up()
        # Without files it is built, and then only says how to use it.
        if subprocess.run(_CHECKERS["lean"], capture_output=True).returncode != 2:
            sys.exit("proofs/verified-check cannot be built: run it to see why")
    for name in options.sets:
        for case in list(SETS[name].cases(options.data))[:: options.every]:
            key, seconds = f"{name}/{case.name}", SETS[name].seconds * options.time_scale
            if options.again or key not in ledger.records:
                ledger.add(key, {"set": name, **_check(case, seconds)})

    records = list(ledger.records.values())
    by_set = {each.title: [r for r in records if r["set"] == name] for name, each in SETS.items()}
    table = markdown_table(_HEADER, (_row(title, own) for title, own in by_set.items() if own))
    (options.out / "verified.md").write_text(text := f"{table}\n{machine()}")
    print(f"\n{text}")
    if failures := [f"{r['key']}: {r['reason']}" for r in records if not r["accepted"]]:
        sys.exit("\n".join(failures))


if __name__ == "__main__":
    main()
