"""Random search with Hypothesis, steered by the claim's slack."""

from collections.abc import Callable, Iterable
from contextlib import suppress
from fractions import Fraction
from itertools import chain, repeat
from operator import mul, rshift
from random import Random

import hypothesis
from hypothesis import HealthCheck, Phase, Verbosity
from hypothesis import strategies as st
from hypothesis.errors import Flaky

from minsum.claims.cases import Coordinates, Row, Space
from minsum.claims.rules import ODDS
from minsum.claims.searches.edits import climb
from minsum.claims.searches.trial import Trial

EXAMPLES_A_ROUND = 60
PATIENCE = 300
MOST_HALVINGS = 2
_LARGEST = Fraction(10**300)


class Falsified(Exception):
    """Tells Hypothesis to start shrinking."""


def points(space: Space) -> st.SearchStrategy[Coordinates]:
    """Draw uniform numbers, and then narrow some columns for the whole case, so that jobs meet."""

    def narrowed(settings: Row, rows: list[Row], halvings: Row) -> Coordinates:
        return space.point(settings, (map(rshift, row, halvings) for row in rows))

    halvings = _row((MOST_HALVINGS + 1,) * len(space.row_widths))
    settings = _row(space.setting_widths, [*[""] * len(space.parameters), *space.machine])
    return st.builds(narrowed, settings, _rows(space, space.columns), halvings)


def plain_points(space: Space) -> st.SearchStrategy[Coordinates]:
    return st.builds(space.point, _row(space.setting_widths), _rows(space))


def _rows(space: Space, names: Iterable[str] = ()) -> st.SearchStrategy[list[Row]]:
    row = _row(space.row_widths, names)
    return st.lists(row, min_size=space.min_jobs, max_size=space.max_jobs)


def _row(widths: Row, names: Iterable[str] = ()) -> st.SearchStrategy[Row]:
    """Draw each index uniformly, unless it is given a name that has `ODDS`."""
    return st.tuples(*map(_index, widths, chain(names, repeat(""))))


def _index(width: int, name: str) -> st.SearchStrategy[int]:
    if name not in ODDS or width == 1:
        return st.integers(0, width - 1)
    is_drawn = st.integers(1, ODDS[name]).map(lambda draw: draw == ODDS[name])
    return st.builds(mul, is_drawn, st.integers(1, width - 1))


def search(trial: Trial, dice: Random) -> None:
    """Alternate a round of Hypothesis with a climb from the round's tightest case."""
    while trial.tally.failing is None:
        scored = _round(trial, dice)
        if scored and trial.tally.failing is None:
            climb(trial, max(scored, key=scored.__getitem__), dice, PATIENCE)


def _round(trial: Trial, dice: Random) -> dict[Coordinates, Fraction]:
    scored: dict[Coordinates, Fraction] = {}

    def test(point: Coordinates) -> None:
        outcome = trial.attempt(point)
        if trial.stops_at(outcome):
            raise Falsified
        if (score := trial.score(outcome)) is not None:
            scored[point] = score
            hypothesis.target(float(max(-_LARGEST, min(score, _LARGEST))))

    drive(test, points(trial.space), dice, "hypothesis", EXAMPLES_A_ROUND)
    return scored


def drive(
    test: Callable[[Coordinates], None],
    strategy: st.SearchStrategy[Coordinates],
    dice: Random,
    backend: str,
    examples: int,
) -> None:
    """Run Hypothesis silently, and regardless of any profile that the caller has loaded."""
    settings = hypothesis.settings(
        hypothesis.settings.get_profile("default"),
        backend=backend,
        max_examples=examples,
        database=None,
        deadline=None,
        derandomize=False,
        phases=(Phase.generate, Phase.target, Phase.shrink),
        report_multiple_bugs=False,
        suppress_health_check=list(HealthCheck),
        verbosity=Verbosity.quiet,
    )
    with suppress(Falsified, Flaky):
        hypothesis.seed(dice.getrandbits(64))(settings(hypothesis.given(strategy)(test)))()
