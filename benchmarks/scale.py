"""Time whole commands on large inputs, with their peak memory, and write scale.md."""

import json
import subprocess
import sys
import time
from collections.abc import Sequence
from contextlib import suppress
from fractions import Fraction
from itertools import islice
from pathlib import Path

import psutil

from benchmarks.ledger import Ledger, Record, common_options, machine, markdown_table, warm_up
from benchmarks.workloads import WORKLOADS, Command, Files

SAMPLE_SECONDS = 0.1


def _resident_bytes(pid: int) -> int:
    total = 0
    with suppress(psutil.Error):
        parent = psutil.Process(pid)
        for process in (parent, *parent.children(recursive=True)):
            total += process.memory_info().rss
    return total


def _run(arguments: Sequence[object], output: Path) -> tuple[float, int]:
    """Return the wall time, with start-up, and the peak memory of the command and its workers."""
    command, peak = [sys.executable, "-m", "minsum", *map(str, arguments), "--json"], 0
    started, errors = time.perf_counter(), output.with_suffix(".log")
    with (
        output.open("w") as stdout,
        errors.open("w") as stderr,
        subprocess.Popen(command, stdout=stdout, stderr=stderr) as process,
    ):
        while process.poll() is None:
            peak = max(peak, _resident_bytes(process.pid))
            with suppress(subprocess.TimeoutExpired):
                process.wait(SAMPLE_SECONDS)
    if process.returncode:
        raise RuntimeError(f"status {process.returncode}: {errors.read_text()[-500:]}")
    return time.perf_counter() - started, peak


def _measure(command: Command, limit: float | None, scratch: Path) -> Record:
    output, certificate = scratch / "output.json", scratch / "certificate.json"
    arguments = [*command.arguments, *(() if limit is None else ("--time-limit", limit))]
    if command.is_verified:
        arguments += ["--certificate", certificate]
    record: Record = {"limit": limit}
    try:
        record["seconds"], record["peak_bytes"] = _run(arguments, output)
        document = json.loads(output.read_text())
        if command.is_verified:
            record["verify_seconds"], _ = _run(["verify", arguments[1], certificate], output)
    except RuntimeError as error:
        return {"failure": str(error)}
    bound = Fraction(document["lower_bound"] or 0)
    if command.reference is not None and bound > command.reference:
        return {"failure": f"the bound {bound} is above the reference {command.reference}"}
    if arguments[0] == "solve":
        cost = Fraction(document["cost"])
        record["gap"] = float((cost - bound) / (cost or 1))
    return record


def _row(title: str, group: list[Record]) -> list[object]:
    def most(field: str, layout: str, unit: float = 1) -> str:
        values = [record[field] for record in group if record.get(field) is not None]
        return layout.format(max(values) / unit) if values else ""

    failed = sum("failure" in record for record in group)
    return [
        title,
        f"{len(group)}, {failed} failed" if failed else len(group),
        most("limit", "{:g} s"),
        most("seconds", "{:.1f} s"),
        most("peak_bytes", "{:,.0f} MB", 1e6),
        most("gap", "{:.2%}"),
        most("verify_seconds", "{:.1f} s"),
    ]


def main() -> None:
    options = common_options(__doc__, WORKLOADS).parse_args()
    ledger, files = Ledger(options.out / "scale.jsonl"), Files(options.data, options.out / "inputs")
    files.scratch.mkdir(exist_ok=True)
    if any(name.startswith("solve") for name in options.sets):
        warm_up()
    for name in options.sets:
        for command in islice(WORKLOADS[name][1](files), 0, None, options.every):
            key = f"{name}/{command.name}"
            limit = command.time_limit and command.time_limit * options.time_scale
            if options.again or ledger.records.get(key, {}).get("limit", -1) != limit:
                ledger.add(key, {"set": name, **_measure(command, limit, files.scratch)})

    records = ledger.records.values()
    header = "work", "runs", "limit", "longest time", "peak memory", "certified gap", "`verify`"
    rows = [
        _row(title, group)
        for name, (title, _) in WORKLOADS.items()
        if (group := [record for record in records if record["set"] == name])
    ]
    (options.out / "scale.md").write_text(text := f"{markdown_table(header, rows)}\n{machine()}")
    print(f"\n{text}")
    if failures := [f"{r['key']}: {r['failure']}" for r in records if "failure" in r]:
        sys.exit("\n".join(failures))


if __name__ == "__main__":
    main()
