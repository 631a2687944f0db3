"""The types help a caller: right programs pass `mypy --strict`, and mistakes do not."""

import subprocess
import sys
from pathlib import Path
from typing import get_args

import minsum
from api import typed_program
from minsum.core.objectives import OBJECTIVES, ObjectiveName
from minsum.paper.methods import ROWS
from minsum.results import MethodName

ROOT = Path(__file__).parents[2]


def test_a_program_and_the_examples_pass_mypy():
    """Strict mode also reports an ignore that is not needed, so each mistake is really found."""
    files = [typed_program.__file__, *ROOT.glob("examples/*.py")]
    command = [sys.executable, "-m", "mypy", "--strict", *files]
    done = subprocess.run(command, cwd=ROOT, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout


def test_the_typed_program_runs(tmp_path):
    """What the types allow also works."""
    assert typed_program.main(tmp_path) == f"{minsum.__version__} b 4 3"


def test_the_literals_are_the_tables():
    """A new objective or method needs its name in the type too."""
    assert get_args(ObjectiveName) == tuple(OBJECTIVES)
    assert get_args(MethodName) == tuple(ROWS)
