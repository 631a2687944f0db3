"""The commands that the scale benchmark times, and the files that they read."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from pathlib import Path

import minsum
from benchmarks.sets import Case, or_library, release_dates
from minsum import Instance
from minsum.claims import generate


@dataclass(frozen=True)
class Command:
    """Arguments for `minsum`. With `is_verified`, verifying its certificate is timed too."""

    name: str
    arguments: tuple[object, ...]
    time_limit: float | None = None
    reference: int | None = None
    is_verified: bool = False


@dataclass(frozen=True)
class Files:
    """Input files: from the data folder, or else written to `scratch` on first use."""

    data: Path | None
    scratch: Path

    def saved(self, name: str, make: Callable[[], Instance]) -> Path:
        path = self.scratch / f"{name}.csv"
        if not path.exists():
            minsum.write(make(), path)
        return path

    def random(self, jobs: int, load: float = 0.9, due_dates: bool = False) -> Path:
        return self.saved(
            f"random-{jobs}-{load}-{due_dates}",
            lambda: generate("random", jobs=jobs, load=load, due_dates=due_dates),
        )

    def heavy(self, jobs: int) -> Path:
        return self.saved(f"heavy-{jobs}", lambda: generate("heavy", jobs=jobs, due_dates=False))

    def cluster(self) -> Path:
        return self.data / "traces/KTH-SP2.swf" if self.data else self.random(28_000, 8.6)

    def requests(self) -> Path:
        if self.data:
            return self.data / "traces/nasa-requests.csv"
        return self.saved("requests", lambda: generate("broadcast", jobs=9000, pages=800, load=1))

    def first(self, path: Path, jobs: int) -> Path:
        return self.saved(f"{path.stem}-first-{jobs}", lambda: minsum.read(path, first=jobs))


Commands = Callable[[Files], Iterator[Command]]


def _solve(path: Callable[[Files], Path], seconds: float) -> Commands:
    def commands(files: Files) -> Iterator[Command]:
        yield Command(path(files).stem, ("solve", path(files)), seconds)

    return commands


def _augment(path: Callable[[Files], Path], *options: str, is_verified: bool = False) -> Commands:
    def commands(files: Files) -> Iterator[Command]:
        yield Command(path(files).stem, ("augment", path(files), *options), is_verified=is_verified)

    return commands


def _audit(files: Files) -> Iterator[Command]:
    jobs, schedule = files.random(1_000_000), files.scratch / "first-come.csv"
    if not schedule.exists():
        instance, now, lines = minsum.read(jobs), 0, ["name,start"]
        for job in sorted(range(len(instance)), key=instance.release.__getitem__):
            start = max(now, instance.release[job])
            lines.append(f"{instance.names[job]},{start}")
            now = start + instance.duration[job]
        schedule.write_text("\n".join(lines))
    yield Command(jobs.stem, ("audit", jobs, schedule, "--check-only"))


def _in_epoch_time(case: Case) -> Case:
    def load() -> Instance:
        return Instance(
            replace(
                job,
                duration=job.duration * 10**6,
                release_date=job.release_date * 10**6 + 17 * 10**11,
            )
            for job in case.load()
        )

    return Case(f"{case.name}-epoch", load, case.objective)


def _augment_each(cases: Callable[[Path | None], Iterator[Case]], *options: str) -> Commands:
    def commands(files: Files) -> Iterator[Command]:
        for case in cases(files.data):
            arguments = "augment", files.saved(case.name, case.load), *options
            yield Command(case.name, arguments, reference=case.reference)

    return commands


def _flow_cases(data: Path | None) -> Iterator[Case]:
    return (case for case in release_dates((20, 50, 100, 200), data) if case.objective == "flow")


def _wt100(data: Path | None) -> Iterator[Case]:
    return or_library((100,), data)


WORKLOADS: dict[str, tuple[str, Commands]] = {
    "solve-5k": ("`solve`, 5,000 random jobs", _solve(lambda f: f.random(5000), 1)),
    "solve-10k": ("`solve`, 10,000 random jobs", _solve(lambda f: f.random(10_000), 60)),
    "solve-100k": ("`solve`, 100,000 random jobs", _solve(lambda f: f.random(100_000), 60)),
    "solve-1m": ("`solve`, 1,000,000 random jobs", _solve(lambda f: f.random(1_000_000), 600)),
    "solve-heavy-20k": ("`solve`, 20,000 jobs, a few long", _solve(lambda f: f.heavy(20_000), 60)),
    "solve-cluster": ("`solve`, the whole cluster trace", _solve(Files.cluster, 60)),
    "solve-requests": ("`solve`, the whole request trace", _solve(Files.requests, 120)),
    "audit-1m": ("`audit --check-only`, 1,000,000 jobs", _audit),
    "augment-100k": ("`augment`, 100,000 random jobs", _augment(lambda f: f.random(100_000))),
    "augment-cluster-1k": (
        "`augment`, the first 1,000 cluster jobs",
        _augment(lambda f: f.first(f.cluster(), 1000), is_verified=True),
    ),
    "augment-cluster-8k": (
        "`augment`, the first 8,000 cluster jobs",
        _augment(lambda f: f.first(f.cluster(), 8000), is_verified=True),
    ),
    "augment-flow": ("`augment`, flow time, 20 to 200 jobs", _augment_each(_flow_cases)),
    "augment-epoch": (
        "`augment`, the same with times multiplied by 10^6 and shifted",
        _augment_each(lambda data: map(_in_epoch_time, _flow_cases(data))),
    ),
    "augment-wt100": ("`augment`, tardiness, 100 jobs", _augment_each(_wt100)),
    "matching-wt100": (
        "`augment --method matching`, tardiness, 100 jobs",
        _augment_each(_wt100, "--method", "matching"),
    ),
    "augment-requests": (
        "`augment`, the first 500 requests",
        _augment(lambda f: f.first(f.requests(), 500)),
    ),
    "augment-tardiness": (
        "`augment`, tardiness, 1,000 random jobs",
        _augment(lambda f: f.random(1000, due_dates=True)),
    ),
    "augment-throughput": (
        "`augment`, throughput, 1,000 random jobs",
        _augment(lambda f: f.random(1000, due_dates=True), "--objective", "throughput"),
    ),
}
