"""The claims that ship with minsum: the paper's in its order, ours, and tempting falsehoods."""

from importlib import import_module

from minsum.claims.statement import claims_in

_CHAPTERS = (
    "introduction",
    "lemmas",
    "theorem_1",
    "polynomial",
    "due_dates",
    "broadcast",
    "theorem_11",
    "machines",
    "matching",
    "witnesses",
    "workshop",
    "falsehoods",
)

CATALOGUE = {
    claim.name: claim
    for chapter in _CHAPTERS
    for claim in claims_in(import_module(f"{__name__}.{chapter}"))
}
