"""A light colour for each family, on which dark text can be read and which prints well."""

from collections.abc import Iterable
from itertools import cycle

# A family that is called "red" would be confusing in green.
_NAMED = {
    "blue": "#8fb5f5",
    "green": "#8fd3a0",
    "yellow": "#f5df6e",
    "purple": "#c3a6ea",
    "orange": "#f8b871",
    "teal": "#86d5d5",
    "pink": "#f5b5d8",
    "brown": "#c9a98b",
    "lime": "#cde58a",
    "red": "#f2918a",
}
_SHADES = {"white": "#fafaf5", "black": "#8d939e", "grey": "#c5c9d1", "gray": "#c5c9d1"}


def colours_of(families: Iterable[str | None]) -> dict[str, str]:
    """Colours go by the names' order, so that a new plan keeps them. Past ten they repeat."""
    names = sorted(set(filter(None, families)))
    own = {name: it for name in names if (it := (_NAMED | _SHADES).get(name.casefold()))}
    spare = cycle([it for it in _NAMED.values() if it not in own.values()] or _NAMED.values())
    return {name: own.get(name) or next(spare) for name in names}
