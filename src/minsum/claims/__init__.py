"""A workbench for testing what anyone says about the algorithm."""

from minsum.claims.exact import optimum
from minsum.claims.families import generate

__all__ = ["generate", "optimum"]
