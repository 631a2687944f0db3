"""Small edits to a case: to climb towards a claim's limit, and to finish shrinking."""

from collections.abc import Iterator
from fractions import Fraction
from random import Random

from minsum.claims.cases import Coordinates, Row, Space
from minsum.claims.searches.trial import Trial


def climb(trial: Trial, point: Coordinates, dice: Random, patience: int) -> None:
    """Keep each random edit that leaves no more slack, until `patience` in a row gain nothing."""
    score: Fraction | None = trial.score(trial.attempt(point))
    idle = 0
    while score is not None and idle < patience and trial.tally.failing is None:
        edited = point
        for _ in range(dice.choice((1, 1, 2, 3))):
            edited = _nudge(trial.space, edited, dice)
        found = trial.score(trial.attempt(edited))
        idle = 0 if found is not None and found > score else idle + 1
        if found is not None and found >= score:
            point, score = edited, found


def _nudge(space: Space, point: Coordinates, dice: Random) -> Coordinates:
    settings, rows = point.settings, list(point.rows)
    at, move = dice.randrange(len(rows)), dice.random()
    if (move < 0.05 and settings) or (space.machine and dice.random() < 0.25):
        settings = _change_one(settings, space.setting_widths, dice)
    elif move < 0.15 and len(rows) > 1:
        del rows[at]
    elif move < 0.3 and len(rows) < space.max_jobs:
        rows.insert(dice.randint(0, len(rows)), _change_one(rows[at], space.row_widths, dice))
    else:
        rows[at] = _change_one(rows[at], space.row_widths, dice)
    return space.point(settings, rows)


def _change_one(row: Row, widths: Row, dice: Random) -> Row:
    at = dice.choice([at for at, width in enumerate(widths) if width > 1] or [0])
    old = row[at]
    new = dice.choice((old - 1, old + 1, old // 2, 2 * old + 1, 0, dice.randrange(widths[at])))
    return _with(row, at, min(max(new, 0), widths[at] - 1))


def shrink(trial: Trial) -> None:
    """Simplify the failing point until no single edit of it still fails."""
    while (point := trial.tally.failing) is not None and not trial.tally.is_shrunk:
        for edited in _simpler(trial.space, point):
            trial.attempt(edited)
            if trial.tally.failing != point:
                break
        else:
            trial.tally.is_shrunk = True


def _simpler(space: Space, point: Coordinates) -> Iterator[Coordinates]:
    settings, rows = point.settings, point.rows
    if len(rows) > 1:
        for at in range(len(rows)):
            yield space.point(settings, rows[:at] + rows[at + 1 :])
    if rows:
        # Claims about time often survive a shift or a halving of all jobs at once, and no less.
        for columns in ((0, 1), (0,), (1,), (2,)):
            for less, divisor in (0, 2), (1, 1):
                edited = (
                    [max(0, v - less) // divisor if c in columns else v for c, v in enumerate(row)]
                    for row in rows
                )
                yield space.point(settings, edited)
    if space.machine:
        yield space.point(_without_machine(space, settings), rows)
    for lowered in _lowered(settings):
        yield space.point(lowered, rows)
    for at, row in enumerate(rows):
        for lowered in _lowered(row):
            yield space.point(settings, (*rows[:at], lowered, *rows[at + 1 :]))
    yield space.point(settings, sorted(rows))


def _without_machine(space: Space, settings: Row) -> Row:
    return (*settings[: len(space.parameters)], *[0] * len(space.machine))


def _lowered(row: Row) -> Iterator[Row]:
    for at, value in enumerate(row):
        for lower in sorted({*range(min(value, 8)), value // 2, max(0, value - 1)} - {value}):
            yield _with(row, at, lower)


def _with(row: Row, at: int, value: int) -> Row:
    return (*row[:at], value, *row[at + 1 :])
