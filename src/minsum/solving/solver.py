"""A released import path for `minsum.solve` and `minsum.Progress`."""

from minsum.api.solving import solve
from minsum.results import Progress

__all__ = ["Progress", "solve"]
