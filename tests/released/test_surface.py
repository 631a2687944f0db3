"""Programs that were written against a release keep working. Each JSON file here pins one."""

import json
from pathlib import Path

import pytest

from released import surface

RELEASES = [json.loads(path.read_text()) for path in sorted(Path(__file__).parent.glob("*.json"))]
SIGNATURES = [pair for release in RELEASES for pair in release["parameters"].items()]


@pytest.mark.parametrize(("path", "pinned"), SIGNATURES, ids=[path for path, _ in SIGNATURES])
def test_every_released_call_still_works(path, pinned):
    """No name, parameter, position or default is lost, and what is new is optional."""
    today = surface.parameters(surface.find(path))
    in_order = [each for each in pinned if each[1] != "KEYWORD_ONLY"]
    assert [each for each in today if each[1] != "KEYWORD_ONLY"][: len(in_order)] == in_order
    assert [each for each in pinned if each not in today] == []
    assert all(each[2] != "required" for each in today if each not in pinned)


@pytest.mark.parametrize("part", ["attributes", "flags", "json_keys"])
def test_nothing_that_was_offered_is_gone(part):
    """Results keep their attributes, commands their flags, and `--json` its keys."""
    today = getattr(surface, part)()
    for release in RELEASES:
        for owner, names in release[part].items():
            assert set(names) <= set(today[owner]), owner
