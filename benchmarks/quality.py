"""Run minsum beside CP-SAT, and write quality.md and quality.svg. A false bound fails the run."""

import argparse
import sys
from collections.abc import Callable, Iterator
from functools import partial

from benchmarks import solvers
from benchmarks.ledger import Ledger, Record, common_options, warm_up
from benchmarks.quality_report import false_bounds, plot, tables
from benchmarks.sets import SETS, Case


def _contestants(
    case: Case, index: int, seconds: float, options: argparse.Namespace
) -> Iterator[tuple[str, Callable[[], Record]]]:
    yield solvers.MINSUM, partial(solvers.run_minsum, case, seconds, options.guarantee)
    if case.objective == "broadcast":
        for rule in solvers.BROADCAST_RULES:
            yield rule, partial(solvers.run_rule, case, rule)
    elif options.cp_sat_every and index % options.cp_sat_every == 0 and solvers.suits_cp_sat(case):
        yield solvers.CP_SAT, partial(solvers.run_cp_sat, case, seconds)


def main() -> None:
    parser = common_options(__doc__, SETS)
    parser.add_argument(
        "--cp-sat-every",
        type=int,
        default=1,
        metavar="K",
        help="run CP-SAT on every K-th instance of those taken; 0 for none",
    )
    parser.add_argument("--guarantee", action=argparse.BooleanOptionalAction, default=True)
    options = parser.parse_args()
    ledger = Ledger(options.out / "quality.jsonl")
    if options.sets:
        warm_up()
    for name in options.sets:
        seconds = SETS[name].seconds * options.time_scale
        for index, case in enumerate(list(SETS[name].cases(options.data))[:: options.every]):
            facts = {"set": name, "case": case.name, "limit": seconds, "reference": case.reference}
            for solver, run in _contestants(case, index, seconds, options):
                key = f"{name}/{case.name}/{solver}"
                if options.again or ledger.records.get(key, {}).get("limit") != seconds:
                    ledger.add(key, {"solver": solver, **facts, **run()})

    records = list(ledger.records.values())
    (options.out / "quality.md").write_text(text := tables(records))
    plot(records, options.out / "quality.svg")
    print(f"\n{text}")
    if failures := false_bounds(records):
        sys.exit("\n".join(failures))


if __name__ == "__main__":
    main()
