"""Every case in order of size, so that the first to fail is a smallest one.

A case's size is its number of jobs plus the steps by which its numbers exceed their least values.
Jobs come in one order only, so ties between them are always broken the same way.
"""

from collections.abc import Iterator
from random import Random

from minsum.claims.cases import Coordinates, Row, Space
from minsum.claims.searches.trial import Trial


def search(trial: Trial, _: Random) -> None:
    space, tally = trial.space, trial.tally
    largest = Coordinates(
        tuple(width - 1 for width in space.setting_widths),
        (tuple(width - 1 for width in space.row_widths),) * space.max_jobs,
    )
    for size in range(largest.size + 1):
        for point in points_of_size(space, size):
            if trial.stops_at(trial.attempt(point)):
                return
        tally.covered = size
    tally.ending = "exhaustion"


def points_of_size(space: Space, size: int) -> Iterator[Coordinates]:
    for count in range(space.min_jobs, min(size, space.max_jobs) + 1):
        for spent in range(size - count + 1):
            for settings in _rows_with_sum(space.setting_widths, spent):
                for rows in _tables(space.row_widths, count, size - count - spent, (0, ())):
                    if space.point(settings, rows) == (point := Coordinates(settings, rows)):
                        yield point


def _tables(
    widths: Row, count: int, total: int, after: tuple[int, Row]
) -> Iterator[tuple[Row, ...]]:
    """Yield `count` rows that add up to `total`, ascending by sum and then by value."""
    if count == 0:
        if total == 0:
            yield ()
        return
    for spent in range(after[0] if count > 1 else total, total // count + 1):
        for row in _rows_with_sum(widths, spent):
            if (spent, row) >= after:
                for rest in _tables(widths, count - 1, total - spent, (spent, row)):
                    yield row, *rest


def _rows_with_sum(widths: Row, total: int) -> Iterator[Row]:
    if not widths:
        if total == 0:
            yield ()
        return
    room_after = sum(widths[1:]) - len(widths[1:])
    for first in range(max(0, total - room_after), min(widths[0] - 1, total) + 1):
        for rest in _rows_with_sum(widths[1:], total - first):
            yield first, *rest
