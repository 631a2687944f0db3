"""What verify-requirements.txt installs is enough to verify any certificate, and has no solver."""

import re
import subprocess
import sys
import tomllib
from importlib import metadata
from pathlib import Path

import minsum

ROOT = Path(__file__).parents[2]
LIGHT = set(re.findall(r"^[\w-]+", (ROOT / "verify-requirements.txt").read_text(), re.MULTILINE))

PROGRAM = """
import sys
sys.modules.update(dict.fromkeys(sys.argv[1].split()))
from minsum.cli.app import main
for line in sys.stdin:
    try:
        main(line.rstrip("\\n").split("\\t"))
    except SystemExit as end:
        assert end.code == 0, line
assert not [name for name in sys.modules if name.startswith("minsum.solver.bounds")]
"""


def name_in(requirement):
    return re.match(r"[\w.-]+", requirement)[0].lower().replace("_", "-")


def modules_left_out():
    """Return the modules installed here that the light install would lack."""
    needed = [*LIGHT]
    for name in needed:
        try:
            requirements = metadata.requires(name) or []
        except metadata.PackageNotFoundError:  # It is for another platform.
            continue
        needed += {name_in(each) for each in requirements if "extra ==" not in each} - {*needed}
    owners = metadata.packages_distributions().items()
    lacking = {module for module, names in owners if not {*map(name_in, names)} & {*needed}}
    return lacking - {"minsum"} - sys.stdlib_module_names


def test_it_is_all_dependencies_but_the_solvers():
    """A new reader's library belongs in it too."""
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    assert {*map(name_in, project["dependencies"])} - {"numba", "ortools"} == LIGHT


def test_it_verifies_every_sample_and_a_workbook(tmp_path):
    """Everything else is hidden from the process, and no search is even imported."""
    samples = [p for p in ROOT.glob("tests/samples/*/*.csv") if "schedule" not in p.name]
    pairs = [(path, path.with_suffix(".json")) for path in samples]
    lines = [["verify", jobs, proof] for jobs, proof in pairs if proof.exists()]
    solution = minsum.solve(ROOT / "examples" / "dates.csv", guarantee=False)
    jobs, plan, proof = (tmp_path / name for name in ("jobs.xlsx", "plan.xlsx", "proof.json"))
    minsum.write(solution.instance, jobs)
    minsum.write(solution, plan)
    minsum.write(solution.certificate, proof)
    lines.append(["verify", jobs, proof, "--schedule", plan, "--out", tmp_path / "out.xlsx"])
    hidden = modules_left_out()
    assert {"numba", "ortools", "pandas"} <= hidden
    done = subprocess.run(
        [sys.executable, "-c", PROGRAM, " ".join(hidden)],
        input="".join("\t".join(map(str, line)) + "\n" for line in lines),
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0, done.stderr
    assert done.stdout.count("Accepted") == len(lines) > 8


def test_the_other_commands_say_what_they_lack():
    """The help lists them all the same."""
    program = "import sys; sys.modules.update(numba=None, ortools=None); import minsum.__main__"
    for line, status, words in [
        ("--help", 0, "verify"),
        ("fuzz lemma-3 --seed 1", 2, "ortools"),
        ("augment examples/jobs.csv", 2, "ortools"),
    ]:
        command = [sys.executable, "-c", program, *line.split()]
        done = subprocess.run(command, cwd=ROOT, capture_output=True, text=True)
        assert (done.returncode, words in done.stdout + done.stderr) == (status, True), done.stderr
