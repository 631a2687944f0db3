"""Hypothesis and CrossHair are optional."""

from importlib.util import find_spec

from minsum.core.errors import InputError

_PACKAGES = {
    "hypothesis": ["hypothesis"],
    "crosshair": ["hypothesis", "crosshair", "hypothesis_crosshair_provider"],
}
_DISTRIBUTIONS = {"hypothesis": "hypothesis", "crosshair": "hypothesis-crosshair"}


def require_extra(backend: str, *, error: type[Exception] = InputError) -> None:
    for package in _PACKAGES.get(backend, []):
        if find_spec(package) is None:
            raise error(
                f"{package} is not installed; get it with: pip install {_DISTRIBUTIONS[backend]} "
                "(`minsum fuzz --backend exhaustive` works without it)"
            )
