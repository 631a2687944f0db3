"""The tables, the plot and the verdict of the quality benchmark."""

from collections import defaultdict
from pathlib import Path
from statistics import fmean, median

from benchmarks.ledger import Record, machine, markdown_table
from benchmarks.sets import SETS
from benchmarks.solvers import CP_SAT, MINSUM

_NEGLIGIBLE = 0.001
"""Gaps below this, in percent, lie on the linear part of the plot's axis."""


def _best_known(records: list[Record]) -> dict[tuple[str, str], int]:
    costs: dict[tuple[str, str], list[int]] = defaultdict(list)
    for record in records:
        known = (record["cost"], record["reference"])
        costs[record["set"], record["case"]] += [cost for cost in known if cost is not None]
    return {case: min(known) for case, known in costs.items() if known}


def false_bounds(records: list[Record]) -> list[str]:
    """Describe every bound of minsum's that exceeds a reference value or anyone's schedule."""
    best = _best_known(records)
    return [
        f"{record['key']}: the bound {record['bound']} is above the known cost {known}"
        for record in records
        if record["solver"] == MINSUM
        and record["bound"] > (known := best[record["set"], record["case"]])
    ]


def _gap(record: Record) -> float:
    cost = record["cost"]
    return 100.0 if cost is None else float(100 * (cost - record["bound"]) / (cost or 1))


def _percent(value: float) -> str:
    return f"{value:.3g}%" if value < 100 else f"{value:,.0f}%"


def _groups(records: list[Record]) -> dict[tuple[str, str], list[Record]]:
    groups = defaultdict(list)
    for record in sorted(
        records, key=lambda r: (list(SETS).index(r["set"]), r["solver"] != MINSUM)
    ):
        groups[record["set"], record["solver"]].append(record)
    return groups


def _quality(group: list[Record], best: dict[tuple[str, str], int]) -> list[object]:
    found = [(r["cost"], best[r["set"], r["case"]]) for r in group if r["cost"] is not None]
    excess = [100 * (cost - known) / known for cost, known in found if known]
    has_bounds = group[0]["bound"] is not None
    return [
        len(group),
        sum(cost == known for cost, known in found),
        _percent(max(excess, default=0)) if len(found) == len(group) else "no schedule",
        sum(record["cost"] == record["bound"] for record in group) if has_bounds else "",
        *(_percent(among(map(_gap, group))) if has_bounds else "" for among in (fmean, max)),
        f"{median(record['seconds'] for record in group):.2f} s",
    ]


def _checking(group: list[Record]) -> list[object]:
    return [
        f"{max(record['seconds'] for record in group):.2f} s",
        f"{median(record['check_seconds'] for record in group):.2f} s",
        f"{max(record['check_seconds'] for record in group):.2f} s",
        sum(record["check_seconds"] > max(1, record["seconds"]) for record in group),
        f"{max(record['certificate_bytes'] for record in group) / 1000:,.0f} kB",
        f"{sum(record['has_guarantee'] for record in group)} of {len(group)}",
    ]


def tables(records: list[Record]) -> str:
    best, groups = _best_known(records), _groups(records)
    schedules = "instances", "at best known", "worst excess"
    quality = markdown_table(
        ["set", "limit", "solver", *schedules, "proved", "mean gap", "worst gap", "median time"],
        (
            [SETS[name].title, f"{group[0]['limit']:g} s", solver, *_quality(group, best)]
            for (name, solver), group in groups.items()
        ),
    )
    checks = "median check", "longest check", "checks slower than solving and 1 s"
    checking = markdown_table(
        ["set", "longest solve", *checks, "largest certificate", "with the guarantee"],
        (
            [SETS[name].title, *_checking(group)]
            for (name, solver), group in groups.items()
            if solver == MINSUM
        ),
    )
    return "\n".join([quality, checking, machine()])


def plot(records: list[Record], path: Path) -> None:
    """Draw each instance's final gap, one row for each set."""
    from matplotlib.figure import Figure

    groups = _groups(records)
    names = list(dict.fromkeys(name for name, _ in groups))
    figure = Figure(figsize=(8, 1.4 + 0.45 * len(names)), layout="constrained")
    axes = figure.subplots()
    for solver, offset, marker in ((MINSUM, -0.13, "o"), (CP_SAT, 0.13, "x")):
        points = [
            (_gap(record), row + offset)
            for row, name in enumerate(names)
            for record in groups.get((name, solver), [])
        ]
        gaps, rows = [gap for gap, _ in points], [row for _, row in points]
        axes.scatter(gaps, rows, label=solver, marker=marker, alpha=0.7, clip_on=False)
    axes.set_xscale("symlog", linthresh=_NEGLIGIBLE)
    axes.set_xlim(0, 100)
    axes.set_xticks([0, 0.01, 0.1, 1, 10, 100], ["proved", "0.01%", "0.1%", "1%", "10%", "100%"])
    axes.set_yticks(range(len(names)), [SETS[name].title for name in names])
    axes.tick_params(axis="y", pad=8)
    axes.invert_yaxis()
    axes.set_xlabel("gap between cost and lower bound at the end, one mark for each instance")
    axes.grid(axis="x", alpha=0.3)
    figure.legend(loc="outside upper center", ncols=2, frameon=False)
    figure.savefig(path)
