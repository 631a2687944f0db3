"""`solve`: search for a schedule and a bound side by side, then have the core check both."""

from minsum.solving.solver import Progress, solve

__all__ = ["Progress", "solve"]
