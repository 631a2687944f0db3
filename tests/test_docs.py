"""The examples in the README and the docs do what they show, and their links lead somewhere."""

import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import minsum

ROOT = Path(__file__).parents[1]
README = ROOT / "README.md"
PAGES = [README, *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text(), re.DOTALL | re.MULTILINE)


@pytest.fixture
def python(tmp_path):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")

    def run(*arguments):
        command = [sys.executable, *arguments]
        return subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)

    return run


def test_the_readme_shows_real_output(python):
    """Each command prints exactly what stands under it."""
    shown = blocks(README, "console")
    assert len(shown) >= 3
    for block in shown:
        command, output = block.split("\n", 1)
        assert python("-m", *shlex.split(command.removeprefix("$ "))).stdout == output


@pytest.mark.parametrize(
    "name", ["README.md", "docs/python.md", "docs/input.md", "docs/audit.md", "docs/workshop.md"]
)
def test_python_examples_print_their_comments(python, name):
    """The comment after each `print` is what it prints."""
    shown = blocks(ROOT / name, "python")
    assert shown
    for block in shown:
        done = python("-c", block)
        assert done.stdout.splitlines() == re.findall(r"^print.*  # (.*)", block, re.MULTILINE)
        assert done.returncode == 0, done.stderr


def test_the_auditors_page_shows_real_output(python):
    """It starts from the files that its own command makes."""
    page = ROOT / "docs/verifying.md"
    python("-m", *shlex.split(blocks(page, "sh")[1]))
    for block in blocks(page, "console"):
        command, output = block.split("\n", 1)
        assert python("-m", *shlex.split(command.removeprefix("$ "))).stdout == output


def test_the_example_method_works_as_the_only_row(monkeypatch):
    """A newcomer who copies it gets its order from `solve`."""
    exec(blocks(ROOT / "docs/architecture.md", "python")[0], example := {})
    monkeypatch.setattr("minsum.solver.methods.METHODS", (example["ROW"],))
    jobs = [{"duration": 2, "due": due} for due in (6, 2, 4)]
    assert minsum.solve(jobs, workers=1, guarantee=False).schedule.names == ("2", "3", "1")


def test_the_example_certificate_is_accepted():
    """The format page's worked example is a real certificate."""
    jobs = [{"name": "a", "duration": 1, "weight": 2}, {"name": "b", "duration": 2, "weight": 1}]
    assert minsum.verify(jobs, blocks(ROOT / "docs/certificates.md", "json")[0]).is_optimal


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    """A moved page or a renamed heading does not leave a dead link."""
    assert page == README or f"docs/{page.name}" in README.read_text()
    for path, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text()):
        target = page.parent / path if path else page
        assert target.exists(), path
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text(), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", h).lower().replace(" ", "-") for h in headings]
