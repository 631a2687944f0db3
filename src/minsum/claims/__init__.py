"""A workbench for testing what anyone says about the algorithm.

`minsum.claims.strategies` has Hypothesis strategies for use in any test suite.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from minsum.claims.exact import optimum
from minsum.claims.families import generate
from minsum.claims.outcomes import assume, at_most

if TYPE_CHECKING:
    from minsum.claims.campaign import fuzz
    from minsum.claims.runs import PaperRun
    from minsum.claims.statement import claim

    Run = PaperRun

__all__ = ["Run", "assume", "at_most", "claim", "fuzz", "generate", "optimum"]

# Loaded on first use, so that generating jobs imports no solver.
_HOMES = {"Run": "runs.PaperRun", "claim": "statement.claim", "fuzz": "campaign.fuzz"}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        module, own_name = _HOMES[name].split(".")
        return getattr(import_module(f"{__name__}.{module}"), own_name)
