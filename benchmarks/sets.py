"""The instance sets: read from the data folder, or generated to the same recipes."""

import csv
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import partial
from itertools import product
from pathlib import Path
from random import Random

import minsum
from minsum import Instance, Job
from minsum.claims import generate

_REFERENCES = {40: "wtopt40.txt", 50: "wtopt50.txt", 100: "wtbest100b.txt"}
_HOURS = "Mon-Fri 08:00-12:00,12:30-16:30"
_LEVELS = (0.2, 0.4, 0.6, 0.8, 1.0)


@dataclass(frozen=True)
class Case:
    """`reference` is the cost of a known schedule, so no bound may exceed it."""

    name: str
    load: Callable[[], Instance]
    objective: str
    reference: int | None = None


@dataclass(frozen=True)
class Set:
    title: str
    seconds: float
    cases: Callable[[Path | None], Iterator[Case]]


def _random_jobs(seed: str, count: int, spread: float, slack: float | None) -> Instance:
    """Spread releases over a share of the work, and allow up to another share before each due."""
    dice = Random(seed)
    durations = [dice.randint(1, 100) for _ in range(count)]
    jobs = []
    for duration in durations:
        release = dice.randint(0, int(spread * sum(durations)))
        room = dice.randint(0, int((slack or 0) * sum(durations)))
        due = None if slack is None else release + duration + room
        weight = dice.randint(1, 10)
        jobs.append(Job(duration=duration, release_date=release, weight=weight, due_date=due))
    return Instance(jobs)


def _tardiness_jobs(seed: str, count: int, tightness: float, spread: float) -> Instance:
    """Draw due dates by a tardiness factor and a relative range, with no releases."""
    dice, jobs = Random(seed), _random_jobs(f"{seed} jobs", count, 0, None)
    work = sum(jobs.duration)
    low, high = (int(work * (1 - tightness + side * spread / 2)) for side in (-1, 1))
    return Instance(replace(job, due_date=max(0, dice.randint(low, high))) for job in jobs)


def _optima(folder: Path, name: str = "optima.csv") -> list[dict[str, str]]:
    return list(csv.DictReader((folder / name).read_text().splitlines()))


def release_dates(sizes: tuple[int, ...], data: Path | None) -> Iterator[Case]:
    for size in sizes:
        if data is not None:
            for row in _optima(folder := data / "release-dates"):
                if f"-n{size:03}-" in (name := row["instance"]):
                    load = partial(minsum.read, folder / f"{name}.csv")
                    yield Case(name, load, row["objective"], int(row["cost"]))
            continue
        for spread in (0.2, 0.6, 1.0, 1.5):
            name = f"generated-flow-{size}-{spread}"
            yield Case(name, partial(_random_jobs, name, size, spread, None), "flow")
        for spread, slack in product((0.5, 1.0), (0.05, 0.25)) if size <= 100 else ():
            name = f"generated-tardiness-{size}-{spread}-{slack}"
            yield Case(name, partial(_random_jobs, name, size, spread, slack), "tardiness")


def or_library(sizes: tuple[int, ...], data: Path | None) -> Iterator[Case]:
    for size in sizes:
        if data is None:
            for spread, tightness in product(_LEVELS, _LEVELS):
                name = f"generated-wt{size}-{tightness}-{spread}"
                draw = partial(_tardiness_jobs, name, size, tightness, spread)
                yield Case(name, draw, "tardiness")
            continue
        references = (data / "orlib" / _REFERENCES[size]).read_text().split()[:125]
        for number, reference in enumerate(references, 1):
            load = partial(minsum.read, data / "orlib" / f"wt{size}.txt", instance=number)
            yield Case(f"wt{size}-{number}", load, "tardiness", int(reference))


def geiger(data: Path | None) -> Iterator[Case]:
    if data is None:
        for tightness in _LEVELS:
            name = f"generated-wt1000-{tightness}"
            yield Case(name, partial(_tardiness_jobs, name, 1000, tightness, 0.2), "tardiness")
        return
    for row in _optima(data / "geiger"):
        load = partial(minsum.read, data / "geiger" / f"{row['instance']}.txt")
        yield Case(row["instance"], load, "tardiness", int(row["cost"]))


def throughput(data: Path | None) -> Iterator[Case]:
    for case in release_dates((100,), data):
        if case.objective == "tardiness":
            yield Case(case.name, case.load, "throughput")


def broadcast(data: Path | None) -> Iterator[Case]:
    if data is None:
        draw = partial(generate, "broadcast", jobs=500, pages=100, load=1)
        yield Case("generated-requests-500", draw, "broadcast")
    else:
        load = partial(minsum.read, data / "traces" / "nasa-requests.csv", first=500)
        yield Case("nasa-requests-500", load, "broadcast")


def seconds(_: Path | None) -> Iterator[Case]:
    """Always generated: flow time, with durations of up to two hours in seconds."""
    for size, load in product((25, 50, 100), (0.9, 1.5)):
        draw = partial(generate, "random", jobs=size, load=load, max_duration=7200, due_dates=False)
        yield Case(f"generated-seconds-{size}-{load}", draw, "flow")


def _heavy(seed: int, due_dates: bool, size: int) -> Case:
    draw = partial(generate, "heavy", seed=seed, jobs=size, due_dates=due_dates)
    objective = "tardiness" if due_dates else "flow"
    return Case(f"generated-heavy-{objective}-{size}-{seed}", draw, objective)


def fresh_heavy(_: Path | None) -> Iterator[Case]:
    """Always generated, like the other fresh sets. Each case has a seed of its own."""
    shapes = product((50, 200, 500, 2000), (False, True), range(2))
    return (_heavy(seed, due, size) for seed, (size, due, _) in enumerate(shapes, 101))


def fresh_traces(_: Path | None) -> Iterator[Case]:
    """Durations as widely spread as a cluster's, with equal weights."""
    for seed, size in enumerate((100, 100, 1000, 1000), 101):
        shape = {"jobs": size, "load": 0.8, "spread": 2.0, "max_weight": 1, "due_dates": False}
        draw = partial(generate, "seconds", seed=seed, **shape)
        yield Case(f"generated-trace-{size}-{seed}", draw, "flow")


def fresh_seconds(_: Path | None) -> Iterator[Case]:
    for seed, (size, due_dates) in enumerate(product((30, 60, 120), (False, True)), 101):
        draw = partial(generate, "seconds", seed=seed, jobs=size, due_dates=due_dates)
        yield Case(f"generated-seconds-{size}-{seed}", draw, "tardiness" if due_dates else "flow")


def everyday(pattern: str, data: Path | None) -> Iterator[Case]:
    """Yield the tables whose names match. There are none without the data."""
    if data is None:
        return
    for row in _optima(data / "everyday", "references.csv"):
        if re.fullmatch(pattern, name := row["instance"]):
            load = partial(minsum.read, data / "everyday" / f"{name}.csv")
            yield Case(name, load, "flow" if "-flow-" in name else "tardiness", int(row["cost"]))


def _everyday(title: str, pattern: str) -> Set:
    return Set(f"everyday: {title}", 10, partial(everyday, pattern))


def weeks(sizes: tuple[int, ...], data: Path | None) -> Iterator[Case]:
    """Yield workshops with every rule. Like the next set, it needs the data."""
    if data is None:
        return
    for row in _optima(data / "weeks", "references.csv"):
        if int((name := row["instance"]).split("-")[1].lstrip("n")) in sizes:
            folder = data / "weeks" / name
            rules = {"setups": folder / "setups.csv", "hours": _HOURS}
            load = partial(minsum.read, folder / "jobs.csv", **rules)
            yield Case(name, load, "tardiness", int(row["cost"]))


def cicirello(numbers: range, data: Path | None) -> Iterator[Case]:
    if data is None:
        return
    for row in _optima(data / "setups"):
        if int((name := row["instance"]).split("_")[-1]) in numbers:
            load = partial(minsum.read, data / "setups" / f"{name}.instance")
            yield Case(name, load, "tardiness", int(row["optimum"]))


SETS = {
    "release-50": Set("release dates, 20 and 50 jobs", 10, partial(release_dates, (20, 50))),
    "release-100": Set("release dates, 100 jobs", 10, partial(release_dates, (100,))),
    "release-200": Set("release dates, 200 jobs", 60, partial(release_dates, (200,))),
    "seconds": Set("times in seconds, 25 to 100 jobs", 10, seconds),
    "wt50": Set("tardiness, 40 and 50 jobs", 10, partial(or_library, (40, 50))),
    "wt100": Set("tardiness, 100 jobs", 10, partial(or_library, (100,))),
    "geiger": Set("tardiness, 1,000 jobs", 60, geiger),
    "throughput": Set("throughput, 100 jobs", 10, throughput),
    "broadcast": Set("broadcast, 500 requests", 60, broadcast),
    "everyday-heavy": _everyday("a few long jobs, 50 to 2,000 in all", "heavy-.*"),
    "everyday-trace": _everyday("cluster jobs, 100 and 1,000", "trace-.*"),
    "everyday-seconds": _everyday("times in seconds, 30 to 120 jobs", "seconds-.*"),
    "everyday-loose": _everyday("loose due dates, 100 jobs", "loose-due-n100-.*"),
    "everyday-loose-1000": _everyday("loose due dates, 1,000 jobs", "loose-due-n1000"),
    "everyday-busy": _everyday("overload, 2,000 jobs", "busy-.*"),
    "fresh-heavy": Set("generated: a few long jobs, 50 to 2,000 in all", 10, fresh_heavy),
    "fresh-trace": Set("generated: widely spread durations, 100 and 1,000 jobs", 10, fresh_traces),
    "fresh-seconds": Set("generated: times in seconds, 30 to 120 jobs", 10, fresh_seconds),
    "weeks-25": Set("workshop: 12 and 25 orders", 10, partial(weeks, (12, 25))),
    "weeks-40-quick": Set("workshop: 40 orders, briefly", 10, partial(weeks, (40,))),
    "weeks-40": Set("workshop: 40 orders", 60, partial(weeks, (40,))),
    "weeks-100": Set("workshop: 100 orders", 60, partial(weeks, (100,))),
    "weeks-400": Set("workshop: 400 orders", 60, partial(weeks, (400,))),
    "setups-loose": Set("changeovers, 60 jobs: 1 to 40", 60, partial(cicirello, range(1, 41))),
    "setups": Set("changeovers, 60 jobs: 41 to 120", 60, partial(cicirello, range(41, 121))),
}
