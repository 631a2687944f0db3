"""The layers, the core's rules and the public names stay as documented."""

import ast
import sys
from collections import Counter
from graphlib import CycleError, TopologicalSorter
from itertools import count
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
    {"auditing"},
    {"report"},
    {"api"},
    {"__init__"},
    {"claims", "solving"},
    {"cli"},
    {"__main__"},
]
LAYER = {part: depth for depth, parts in enumerate(LAYERS) for part in parts}


def name_of(path):
    return ".".join(path.relative_to(SOURCE.parent).with_suffix("").parts)


MODULES = {name_of(path): path for path in SOURCE.rglob("*.py")}


def imports(path):
    """Yield what a file imports anywhere in it. A package counts as its `__init__`."""
    for node in ast.walk(ast.parse(path.read_text())):
        if isinstance(node, ast.Import):
            yield from (own_module(alias.name) or alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            assert node.level == 0, f"{path} has a relative import"
            inner = (own_module(f"{node.module}.{alias.name}") for alias in node.names)
            yield from (found or own_module(node.module) or node.module for found in inner)
        elif isinstance(node, ast.Call) and ast.unparse(node.func).endswith("import_module"):
            yield from loadable(path)


def own_module(name):
    return next((each for each in (name, f"{name}.__init__") if each in MODULES), None)


def loadable(path):
    """Yield the modules that a computed import may load: those that the file's strings name."""
    package = name_of(path).rpartition(".")[0]
    for node in ast.walk(ast.parse(path.read_text())):
        if isinstance(node, ast.Constant) and isinstance(node.value, str):
            found = own_module(node.value) or own_module(f"{package}.{node.value.split('.')[0]}")
            if found and found != name_of(path):
                yield found


def own_imports(name):
    return {module for module in imports(MODULES[name]) if module in MODULES}


def cycle_in(graph):
    """Return a cycle among the files and folders that share a folder, or None."""
    siblings = {}
    for name, targets in graph.items():
        for target in targets - {name}:
            here, there = name.split("."), target.split(".")
            depth = next(at for at in count() if here[:at] != there[:at])
            siblings.setdefault(".".join(here[:depth]), set()).add(".".join(there[:depth]))
    try:
        TopologicalSorter(siblings).prepare()
    except CycleError as error:
        return error.args[1]
    return None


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
    for name in MODULES:
        for module in own_imports(name):
            assert LAYER[module.split(".")[1]] <= LAYER[name.split(".")[1]], f"{name}: {module}"


def test_no_imports_form_a_cycle():
    """That holds for modules and packages, and for imports inside functions or by name."""
    assert cycle_in({name: own_imports(name) for name in MODULES}) is None


def test_a_cycle_would_be_seen():
    """Two packages that need each other count, even if no two of their modules do."""
    assert cycle_in({"m.a.x": {"m.b.y"}, "m.b.z": {"m.a.w"}})
    assert cycle_in({"m.a.x": {"m.a.y"}, "m.a.y": {"m.a.x"}})
    assert "minsum.report.notebook" in own_imports("minsum.api.presenting")
    assert "minsum.cli.solve" in own_imports("minsum.cli.app")


def test_the_root_holds_few_modules():
    """Its listing shows the architecture, with no helpers lying loose."""
    assert len(list(SOURCE.glob("*.py"))) <= 5


def test_the_paper_and_the_solver_import_no_reader():
    """They take an `Instance`, and nothing that they import leads to a file format."""
    reached = [name for name in MODULES if name.split(".")[1] in ("paper", "solver")]
    for name in reached:
        reached += own_imports(name).difference(reached)
    assert {name.split(".")[1] for name in reached} <= set().union(*LAYERS[: LAYER["io"]])


def test_no_two_classes_share_a_name():
    """One word means one thing."""
    nodes = (node for path in MODULES.values() for node in ast.parse(path.read_text()).body)
    names = Counter(node.name for node in nodes if isinstance(node, ast.ClassDef))
    assert [name for name, uses in names.items() if uses > 1 and name[0] != "_"] == []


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
    assert sum(bool(line.strip()) for line in lines) <= 2800


def test_the_public_names_are_pinned():
    """Whatever is exported must keep working, so adding a name is a decision."""
    names = """Audit Certificate Established Guarantee Infeasible InputError Instance Job
        NoScheduleFound Progress Rejected
        Schedule Solution __version__ audit augment read read_certificate solve verify write"""
    assert minsum.__all__ == names.split()
    assert all(hasattr(minsum, name) for name in minsum.__all__)
