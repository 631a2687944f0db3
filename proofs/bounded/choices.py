"""Turn a symbolic integer into one path for each of a few options."""

from bisect import bisect_left
from collections.abc import Sequence
from typing import TypeVar

Option = TypeVar("Option")


def pick(options: Sequence[Option], choice: int) -> Option:
    return options[bisect_left(range(len(options) - 1), choice)]
