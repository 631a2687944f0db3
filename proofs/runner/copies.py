"""Nagini reads annotated copies. Without their annotations they must be the shipped code."""

import ast
from copy import deepcopy

from runner.catalogue import PACKAGE, PROOFS, OutOfStep, conditions

MODULES = ("basis", "sweeps", "sizes", "pieces", "tariff", "sliding", "cheapest", "prices")
ASSUMED = {"Rejected", "Meter", "bisect_right"}
"""Nagini takes their contracts on trust."""
ARBITRARY = {"given", "start_of", "end_of", "makespan"}
"""They have no body, so they stand for any tariff and any schedule."""

_SUPPORT = {
    "job_cost": "core/objectives.py",
    "Problem": "core/problem.py",
    "Tariff": "core/witnesses/tariff.py",
}
_ANNOTATIONS = {"Requires", "Ensures", "Exsures", "Invariant", "Decreases", "Assert"}
_MARKS = {"Pure", "Opaque"}

Definition = ast.FunctionDef | ast.ClassDef


def definitions(source: str) -> dict[str, Definition]:
    return {node.name: node for node in ast.parse(source).body if isinstance(node, Definition)}


def annotated() -> dict[str, Definition]:
    """Return everything under lengths/, each definition after those that it uses."""
    return definitions("".join((PROOFS / "lengths" / f"{m}.py").read_text() for m in MODULES))


def check_copies() -> None:
    files = _SUPPORT | {each.name: each.file for each in conditions() if each.prover == "nagini"}
    copies = annotated()
    if absent := files.keys() - copies.keys():
        raise OutOfStep(f"lengths/ has no copy of {', '.join(sorted(absent))}")
    ghosts = copies.keys() - files.keys() - ASSUMED
    later = set(copies)
    for name, copy in copies.items():
        later.remove(name)
        if forward := _names(copy) & (later | {"Assume"}):
            raise OutOfStep(f"{name} could argue in a circle: it uses {min(forward)}")
        if "ContractOnly" in _names(copy) and name not in ASSUMED | ARBITRARY:
            raise OutOfStep(f"{name} is assumed, and not proved")
        if name in files:
            source = (PACKAGE / files[name]).read_text()
            check_copy(copy, source)
            if hidden := _names(definitions(source)[name]) & ghosts:
                raise OutOfStep(f"{name} uses the name {min(hidden)}, which lengths/ redefines")
        elif name in ghosts:
            _check_ghost(copy)


def check_copy(copy: Definition, shipped_source: str) -> None:
    """A class may leave out members, and may add pure ones for its contracts."""
    shipped = definitions(shipped_source).get(copy.name)
    if isinstance(copy, ast.ClassDef) and isinstance(shipped, ast.ClassDef):
        own = {member.name for member in shipped.body if isinstance(member, ast.FunctionDef)}
        members = [each for each in copy.body if not _is_pure(each) or each.name in own]
        found = {ast.dump(_stripped(each)) for each in (*members, *copy.decorator_list)}
        if found <= {ast.dump(_stripped(e)) for e in (*shipped.body, *shipped.decorator_list)}:
            return
    elif shipped and ast.dump(_stripped(copy)) == ast.dump(_stripped(shipped)):
        return
    raise OutOfStep(f"the annotated copy of {copy.name} differs from the shipped code")


def _check_ghost(ghost: Definition) -> None:
    if not _is_pure(ghost):
        raise OutOfStep(f"{ghost.name} is neither a copy nor pure")
    text = ast.unparse(ghost)
    if ghost.name in _names(ghost) and ("Decreases(None)" in text or "Decreases(" not in text):
        raise OutOfStep(f"{ghost.name} calls itself, and is not shown to stop")


def _is_pure(node: ast.AST) -> bool:
    return isinstance(node, ast.FunctionDef) and "Pure" in map(ast.unparse, node.decorator_list)


def _names(node: ast.AST) -> set[str]:
    return {each.id for each in ast.walk(node) if isinstance(each, ast.Name)}


def _stripped(node: ast.AST) -> ast.AST:
    """Return the code without docstrings, contracts and Nagini's decorators."""
    node = deepcopy(node)
    for each in ast.walk(node):
        for field, value in ast.iter_fields(each):
            if field in ("body", "orelse", "decorator_list") and isinstance(value, list):
                value[:] = [item for item in value if not _is_annotation(item)]
    return node


def _is_annotation(node: ast.AST) -> bool:
    match node:
        case ast.Expr(ast.Call(ast.Name(name))):
            return name in _ANNOTATIONS
        case ast.Name(name):
            return name in _MARKS
    return isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant)
