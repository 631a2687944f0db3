"""The layers, the core's rules and the public names stay as documented."""

import ast
import sys
from pathlib import Path

import pytest

import minsum

SOURCE = Path(minsum.__file__).parent
CORE = sorted((SOURCE / "core").rglob("*.py"))
TRUSTED = [path for path in CORE if "lemmas" not in path.parts]
CORE_MAY_IMPORT = {
    *("abc", "bisect", "collections", "dataclasses", "fractions", "functools", "hashlib", "heapq"),
    *("itertools", "json", "math", "re", "typing"),
}

# A part of the package may import only itself and the layers above it in this list.
LAYERS = [
    {"core"},
    {"results", "toolkit"},
    {"paper"},
    {"solver"},
    {"io"},
    {"api", "auditing"},
    {"claims", "solving"},
    {"report"},
    {"cli"},
    {"__init__", "__main__"},
]
LAYER = {part: depth for depth, parts in enumerate(LAYERS) for part in parts}
# A result draws itself in a notebook, and loads the report only then.
EXCEPTIONS = {("results", "minsum.report.notebook")}


def imports(path):
    for node in ast.walk(ast.parse(path.read_text())):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            names = [f"minsum.{alias.name}" for alias in node.names]
            yield from names if node.module == "minsum" else [node.module]


def test_the_core_imports_only_itself_and_the_standard_library():
    """The one exception is the NumPy twin of the walk check. No lemma is under `verify`."""
    assert sys.stdlib_module_names >= CORE_MAY_IMPORT
    for path in CORE:
        allowed = CORE_MAY_IMPORT | ({"numpy"} if "numpy" in path.name else set())
        for module in imports(path):
            assert module.startswith("minsum.core") or module.split(".")[0] in allowed, path
            assert path not in TRUSTED or "lemmas" not in module, path


def test_imports_follow_the_layers():
    """No part of the package reaches into one that is built on it."""
    for path in SOURCE.rglob("*.py"):
        part = path.relative_to(SOURCE).parts[0].removesuffix(".py")
        for module in imports(path):
            if module.startswith("minsum.") and (part, module) not in EXCEPTIONS:
                assert LAYER[module.split(".")[1]] <= LAYER[part], f"{path} imports {module}"


@pytest.mark.parametrize("path", CORE, ids=lambda path: path.name)
def test_the_core_is_exact_and_survives_optimisation(path):
    """It has no float, and no `assert` for `python -O` to remove."""
    for node in ast.walk(ast.parse(path.read_text())):
        assert not isinstance(node, ast.Assert)
        assert not (isinstance(node, ast.Constant) and isinstance(node.value, float))
        assert not (isinstance(node, ast.Name) and node.id in ("float", "Any"))


def test_the_trusted_core_stays_small():
    """What `verify` trusts can be read in an hour."""
    lines = [line for path in TRUSTED for line in path.read_text().splitlines()]
    assert sum(bool(line.strip()) for line in lines) <= 2000


def test_the_public_names_are_pinned():
    """Whatever is exported must keep working, so adding a name is a decision."""
    names = "InputError Instance Job Rejected audit augment read solve verify write"
    assert minsum.__all__ == names.split()
    assert all(callable(getattr(minsum, name)) for name in minsum.__all__)
