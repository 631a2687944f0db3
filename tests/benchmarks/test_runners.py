import json
import subprocess
import sys
from pathlib import Path

import pytest

pytest.importorskip("matplotlib")

ROOT = Path(__file__).parents[2]


def run(module, out, *options):
    command = [sys.executable, "-m", f"benchmarks.{module}", "--out", out, *options]
    return subprocess.run(command, capture_output=True, text=True, check=False, cwd=ROOT)


@pytest.mark.parametrize(("reference", "status"), [(90, 0), (89, 1)])
def test_a_bound_above_a_reference_fails_the_run(tmp_path, reference, status):
    """The table and the plot are written either way, from the results kept so far."""
    record = {"key": "k", "set": "wt100", "case": "c", "solver": "minsum", "limit": 10}
    record |= {"reference": reference, "cost": 100, "bound": 90, "has_guarantee": True}
    record |= {"seconds": 1.0, "check_seconds": 0.5, "certificate_bytes": 2000}
    (tmp_path / "quality.jsonl").write_text(json.dumps(record))
    result = run("quality", tmp_path, "--sets")
    assert result.returncode == status
    assert ("above the known cost" in result.stderr) == bool(status)
    assert "| 0 | 10% | 10% | 1.00 s |" in (tmp_path / "quality.md").read_text()
    assert (tmp_path / "quality.svg").stat().st_size > 0


def test_the_scale_runner_needs_no_data(tmp_path):
    """It generates its input, runs the real command and records its memory."""
    assert run("scale", tmp_path, "--sets", "augment-flow", "--every", "100").returncode == 0
    [record] = map(json.loads, (tmp_path / "scale.jsonl").read_text().splitlines())
    assert record["peak_bytes"] > 0
    assert "`augment`, flow time" in (tmp_path / "scale.md").read_text()


def test_everyday_tables_come_with_their_references(tmp_path, monkeypatch):
    """A set takes only its own tables, and the fresh sets need none."""
    monkeypatch.syspath_prepend(ROOT)
    from benchmarks.sets import SETS

    (folder := tmp_path / "everyday").mkdir()
    (folder / "references.csv").write_text("instance,cost\nheavy-flow-n1,7\nbusy-due-n1,9\n")
    (folder / "heavy-flow-n1.csv").write_text("name,duration\na,7\n")
    [case] = SETS["everyday-heavy"].cases(tmp_path)
    assert (case.objective, case.reference, len(case.load())) == ("flow", 7, 1)
    for name in ("fresh-heavy", "fresh-trace", "fresh-seconds"):
        assert len(next(SETS[name].cases(None)).load()) >= 30


def test_a_checker_that_hangs_is_ended_with_its_children(monkeypatch):
    """The verified checker is a script around a program, and neither may hold up the run."""
    monkeypatch.syspath_prepend(ROOT)
    from benchmarks.verified import _objection

    assert _objection(["sh", "-c", "sleep 600; true"], 0.2) == "no verdict within 0.2 s"
    assert _objection(["sh", "-c", "echo rejected; exit 1"], 60) == "status 1: rejected\n"
    assert _objection(["true"], 60) is None
