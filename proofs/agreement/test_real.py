"""Both checkers accept what minsum stored and what it makes now, and the command says so."""

import os
import subprocess
from pathlib import Path
from random import Random

import pytest

import minsum
from agreement.checkers import agreed, program
from minsum import Instance, Job
from minsum.core.objectives import OBJECTIVES
from minsum.core.witnesses.base import MAX_STEPS
from minsum.io.certificates import dump_certificate
from minsum.io.one_file import dump_instance
from runner.catalogue import PROOFS

SAMPLES = PROOFS.parent / "tests" / "samples"
STORED = [path for path in sorted(SAMPLES.glob("v*/*.json")) if "schedule" not in path.name]


def require_accepted(instance, text):
    assert agreed(instance, text, MAX_STEPS).is_accepted


def some_jobs(objective, count, longest):
    random = Random(f"{objective} {count} {longest}")
    sizes, jobs = [random.randint(1, longest) for _ in range(count // 4 + 1)], []
    for _ in range(count):
        page, release = random.randrange(len(sizes)), random.randint(0, count * longest // 3)
        due = release + sizes[page] + random.randint(0, 3 * longest)
        name = f"p{page}" if objective == "broadcast" else None
        fields = {"release_date": release, "weight": random.randint(1, 9), "due_date": due}
        jobs.append(Job(duration=sizes[page], page=name, **fields))
    return Instance(jobs)


@pytest.mark.parametrize("path", STORED, ids=lambda path: f"{path.parent.name}-{path.stem}")
def test_stored_certificates_agree(path):
    """There is a sample of each kind of witness and each version of the format."""
    require_accepted(minsum.read(path.with_suffix(".csv")), path.read_text())


def test_the_stored_certificate_with_working_hours_agrees():
    """Its rows have moved, and it has dates, changeovers and a current family."""
    folder, hours = SAMPLES / "v2" / "hours", "Mon-Fri 08:00-12:00,12:30-16:30"
    rules = {"setups": folder / "setups.csv", "hours": hours, "current_family": "blue"}
    require_accepted(minsum.read(folder / "jobs.csv", **rules), (folder / "proof.json").read_text())


@pytest.mark.parametrize(("count", "longest"), [(8, 20), (40, 20), (25, 5000), (700, 50)])
@pytest.mark.parametrize("objective", OBJECTIVES)
def test_fresh_certificates_agree(objective, count, longest):
    """The sizes bring out each of the solver's bounds, and the NumPy twins in the Python core."""
    jobs = some_jobs(objective, count, longest)
    solution = minsum.solve(jobs, objective, work_limit=0.5, workers=1, guarantee=count < 100)
    require_accepted(jobs, dump_certificate(solution.certificate))


@pytest.mark.parametrize("objective", OBJECTIVES)
def test_fresh_guarantees_agree(objective):
    """These hold the paper's bound, and schedules at other speeds and on several machines."""
    jobs = some_jobs(objective, 20, 30)
    require_accepted(jobs, dump_certificate(minsum.augment(jobs, objective).certificate))


@pytest.mark.parametrize(
    ("old", "new", "status", "said"),
    [
        ("", "", 0, "So 759 is the optimum"),
        ('"lower_bound":759', '"lower_bound":760', 1, "is 760; its witness gives 759"),
        ('"version":1', '"version":1,"version":1', 1, "the same key twice"),
        ('"unbroken"', '"broken"', 2, "jobs: 0: broken: there is no such key"),
        ('"after": []', '"after": ["x"]', 2, "'x', which is not among the jobs"),
        ('"setups": null', '"setups": []', 2, "the setups have no changeover"),
        ('"now": 0', '"now": 1', 1, "its digest is not theirs"),
    ],
)
def test_the_command_gives_each_status(tmp_path, old, new, status, said):
    """It runs from any folder, and only an accepted certificate gives 0."""
    jobs, certificate = minsum.read(SAMPLES / "v1" / "walks.csv"), SAMPLES / "v1" / "walks.json"
    for name, text in (("jobs", dump_instance(jobs)), ("proof", certificate.read_text())):
        Path(tmp_path, name).write_text(text.replace(old, new))
    command = [PROOFS / "verified-check", "jobs", "proof"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert (done.returncode, said in done.stdout + done.stderr) == (status, True), done


def test_a_missing_file_is_unreadable():
    """It must not pass for a rejection."""
    done = subprocess.run([program(), "absent.json", os.devnull], capture_output=True, text=True)
    assert (done.returncode, "absent.json" in done.stderr) == (2, True)
