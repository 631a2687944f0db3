"""What is expected to be proved, and what became of it."""

import tomllib
from dataclasses import dataclass
from pathlib import Path

PROOFS = Path(__file__).resolve().parents[1]
PACKAGE = PROOFS.parent / "src" / "minsum"


class OutOfStep(Exception):
    """The proofs no longer match the shipped source or the catalogue."""


@dataclass(frozen=True)
class Condition:
    """Its twin is the shipped `file` with `old` replaced by `new`."""

    name: str
    where: str
    file: str
    old: str
    new: str

    def broken(self, source: str) -> str:
        if (count := source.count(self.old)) != 1:
            raise OutOfStep(f"{self.name}: {self.old!r} occurs {count} times in {self.file}")
        return source.replace(self.old, self.new)


@dataclass(frozen=True)
class Outcome:
    """`verdict` is "confirmed", "refuted", or whatever else the prover said."""

    name: str
    is_twin: bool
    verdict: str
    detail: str = ""

    @property
    def is_expected(self) -> bool:
        return self.verdict == ("refuted" if self.is_twin else "confirmed")


def conditions() -> list[Condition]:
    entries = tomllib.loads((PROOFS / "conditions.toml").read_text())
    return [Condition(name, **entry) for name, entry in entries.items()]
