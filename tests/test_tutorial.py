"""The tutorial does what it shows, with workbooks that equal their readable source."""

import re
import shlex
import shutil
import subprocess
import sys

import openpyxl
import pytest

from installed import EXAMPLES

TUTORIAL = (EXAMPLES.parent / "docs/tutorial.md").read_text()


def test_the_tutorial_shows_real_output(tmp_path):
    """Its commands run in order in one folder. A line of dots stands for lines left out."""
    shutil.copytree(EXAMPLES, tmp_path / "examples")
    blocks = re.findall(
        r"^```console\n\$ (.*?[^\\])\n(.*?)^```", TUTORIAL, re.DOTALL | re.MULTILINE
    )
    assert len(blocks) >= 6
    for line, shown in blocks:
        command = [sys.executable, "-m", *shlex.split(line.replace("\\\n", ""))]
        done = subprocess.run(command, cwd=tmp_path, capture_output=True, encoding="utf-8")
        pattern = "(?:.*\n)*".join(map(re.escape, re.split(r"(?m)^\.\.\.\n", shown)))
        assert re.fullmatch(pattern, done.stdout), f"{line}\n{done.stdout}{done.stderr}"
    assert "Day by day" in (tmp_path / "plan.html").read_text(encoding="utf-8")


@pytest.mark.parametrize("name", ["week.xlsx", "wednesday.xlsx"])
def test_the_shipped_workbooks_are_those_of_their_script(tmp_path, name):
    """A reviewer can read the script, and need not open a workbook."""
    subprocess.run([sys.executable, EXAMPLES / "make_workbooks.py", tmp_path], check=True)
    shipped, made = (
        {sheet.title: list(sheet.values) for sheet in openpyxl.load_workbook(folder / name)}
        for folder in (EXAMPLES, tmp_path)
    )
    assert shipped == made
