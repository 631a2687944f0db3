"""The names of families, as another table may spell them."""

import re
import unicodedata
from collections.abc import Collection, Iterable

_WHOLE = re.compile(r"0*(\d+)(\.0*)?", re.ASCII)


class Families:
    """Finds a family by its name, even if a spreadsheet has changed its case or its zeros."""

    def __init__(self, names: Iterable[str]) -> None:
        self.names = dict.fromkeys(names)
        self._alike: dict[str, list[str]] = {}
        for name in self.names:
            self._alike.setdefault(self._key(name), []).append(name)

    def named(self, label: str) -> str | None:
        alike = [label] if label in self.names else self._alike.get(self._key(label), [])
        return alike[0] if len(alike) == 1 else None

    def among(self, labels: Collection[str]) -> dict[str, str]:
        return {label: name for label in labels if (name := self.named(label))}

    @staticmethod
    def _key(name: str) -> str:
        text = " ".join(unicodedata.normalize("NFKC", name).casefold().split())
        return number[1] if (number := _WHOLE.fullmatch(text)) else text
