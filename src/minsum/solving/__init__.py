"""A released import path. The code is in `minsum.api` and `minsum.solver`."""

from minsum.solving.solver import Progress, solve

__all__ = ["Progress", "solve"]
