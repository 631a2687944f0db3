"""Find claims by name in the catalogue, or in a user's Python file."""

import difflib
import hashlib
import importlib.util
import sys
import traceback
from collections.abc import Iterable
from pathlib import Path
from types import ModuleType

from minsum.claims.catalogue import CATALOGUE
from minsum.claims.statement import Claim, claims_in
from minsum.core.errors import InputError
from minsum.io.files import read_bytes


def select(wanted: Iterable[str | Claim]) -> list[Claim]:
    """Resolve names, "file.py" and "file.py::name" to claims. Nothing means the catalogue."""
    chosen = [found for item in wanted for found in _resolve(item)] or CATALOGUE.values()
    by_name: dict[str, Claim] = {}
    for claim in chosen:
        if by_name.setdefault(claim.name, claim) is not claim:
            both = f"{by_name[claim.name].source} and {claim.source}"
            raise InputError(f"two claims are named {claim.name!r}: {both}")
    return list(by_name.values())


def _resolve(item: str | Claim) -> list[Claim]:
    if isinstance(item, Claim):
        return [item]
    path, _, name = str(item).partition("::")
    if not path.endswith(".py"):
        return _named(str(item), CATALOGUE, "`minsum claims` lists them")
    try:
        text = importlib.util.decode_source(read_bytes(path))
    except (SyntaxError, UnicodeDecodeError) as error:
        raise InputError(f"{path} is not Python text: {error}") from None
    found = claims_in(_load(path, text))
    if not found:
        raise InputError(f"{path} has no claim; put @minsum.claims.claim above a function")
    by_name = {claim.name: claim for claim in found}
    return _named(name, by_name, f"{path} has {', '.join(by_name)}") if name else found


def _named(name: str, claims: dict[str, Claim], hint: str) -> list[Claim]:
    """Return the claim of that name, or else the group whose names continue it."""
    for spelling in (name, name.replace("_", "-")):
        if spelling in claims:
            return [claims[spelling]]
    if group := [claim for claim in claims.values() if claim.name.startswith(f"{name}-")]:
        return group
    close = difflib.get_close_matches(name, claims, n=1)
    raise InputError(f"no claim is named {name!r}; {f'try {close[0]!r}' if close else hint}")


def _load(path: str, text: str) -> ModuleType:
    """Run a file's text once in this process, as a module that can import its neighbours."""
    name = "claims_" + hashlib.sha256(repr((path, text)).encode()).hexdigest()[:16]
    if name in sys.modules:
        return sys.modules[name]
    module = sys.modules[name] = ModuleType(name)
    vars(module).update(__file__=path, __recipe__=(_load, path, text))
    if (folder := str(Path(path).resolve().parent)) not in sys.path:
        sys.path.append(folder)
    try:
        exec(compile(text, path, "exec"), vars(module))
    except (Exception, SystemExit) as error:
        del sys.modules[name]
        raise InputError(_describe(error, path)) from error
    return module


def _describe(error: BaseException, path: str) -> str:
    if isinstance(error, SyntaxError):
        return f"{error.filename or path}, line {error.lineno}: {error.msg}"
    lines = [f.lineno for f in traceback.extract_tb(error.__traceback__) if f.filename == path]
    kind = "" if isinstance(error, InputError) else f"{type(error).__name__}: "
    return f"{path}{f', line {lines[-1]}' if lines else ''}: {kind}{error}"
