"""A program that imports only `minsum`. Each ignore marks a mistake that mypy must find."""

import io
from fractions import Fraction
from pathlib import Path

import minsum


def watch(progress: minsum.Progress) -> None:
    print(progress.seconds, progress.cost - progress.lower_bound)


def makespan(schedule: minsum.Schedule) -> int | Fraction:
    return max(run.end for run in schedule)


def main(folder: Path) -> str:
    jobs: minsum.Instance = minsum.read(io.StringIO("name,duration\na,2\nb,1\n"))
    solution: minsum.Solution = minsum.solve(jobs, "flow", progress=watch, guarantee=False)
    guarantee: minsum.Guarantee = minsum.augment(jobs, solution.objective, "size-classes")
    findings: minsum.Audit = minsum.audit([{"name": "a", "duration": 2}], ["a"], check_only=True)
    minsum.audit(jobs, guarantee, objective=findings.objective, check_only=True)
    minsum.solve([minsum.Job(duration=1.5)], guarantee=False)
    minsum.solve({"duration": [1, 2]}, start=["2", "1"], guarantee=False)
    minsum.write(solution.certificate, folder / "proof.json")
    certificate: minsum.Certificate = minsum.read_certificate(folder / "proof.json")
    established: minsum.Established = minsum.verify(jobs, certificate)
    first: str = solution.to_records()[0]["name"]
    return f"{minsum.__version__} {first} {established.cost} {makespan(solution.schedule)}"


def mistakes(solution: minsum.Solution) -> None:
    minsum.solve(42)  # type: ignore[arg-type]
    minsum.solve([1, 2])  # type: ignore[arg-type]
    minsum.solve("jobs.csv", objective="tardyness")  # type: ignore[arg-type]
    minsum.augment("jobs.csv", method="papr")  # type: ignore[arg-type]
    minsum.audit("jobs.csv", 42)  # type: ignore[arg-type]
    minsum.verify(None, "proof.json")  # type: ignore[arg-type]
    minsum.write(42, "jobs.csv")  # type: ignore[arg-type]
    solution.to_records()[0]["lateby"]  # type: ignore[typeddict-item]
