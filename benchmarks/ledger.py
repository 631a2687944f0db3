"""What both runners share: their options, a file that keeps each result at once, and tables."""

import argparse
import json
import platform
from collections.abc import Iterable, Sequence
from importlib.metadata import version
from pathlib import Path
from typing import Any

from minsum.solver.precompiling import precompile
from minsum.solver.running.local import available_cores

Record = dict[str, Any]


def common_options(description: str | None, names: Iterable[str]) -> argparse.ArgumentParser:
    choices = list(names)
    parser = argparse.ArgumentParser(description=description)
    add = parser.add_argument
    add("--data", type=Path, help="the data folder; without it, instances are generated")
    add("--out", type=Path, default=Path("benchmark-results"), help="the folder for results")
    add("--sets", nargs="*", choices=choices, default=choices, help="with none, only report")
    add("--every", type=int, default=1, metavar="K", help="take every K-th instance of a set")
    add("--time-scale", type=float, default=1, metavar="X", help="multiply the time limits by X")
    add("--again", action="store_true", help="also repeat what the results already hold")
    return parser


class Ledger:
    """Results by key, in a file of JSON lines, so that a run can be stopped and resumed."""

    def __init__(self, path: Path) -> None:
        path.parent.mkdir(parents=True, exist_ok=True)
        self._path = path
        lines = path.read_text().splitlines() if path.exists() else []
        self.records: dict[str, Record] = {r["key"]: r for r in map(json.loads, lines)}

    def add(self, key: str, record: Record) -> None:
        self.records[key] = record = {"key": key, **record}
        with self._path.open("a") as file:
            print(json.dumps(record), file=file)
        figures = (f"{n}={v:.4g}" if type(v) is float else f"{n}={v}" for n, v in record.items())
        print(*figures, flush=True)


def markdown_table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    lines = [header, ["---"] * len(header), *rows]
    return "".join(f"| {' | '.join(map(str, line))} |\n" for line in lines)


def machine() -> str:
    packages = ", ".join(f"{name} {version(name)}" for name in ("minsum", "numba", "ortools"))
    hardware = f"{available_cores()} cores ({platform.machine()})"
    return f"Measured on {hardware} with Python {platform.python_version()}, {packages}.\n"


def warm_up() -> None:
    """Fill Numba's cache, so that no measurement includes the compiler."""
    for _ in precompile():
        pass
