"""Iterated local search for ramp costs: kick a few jobs, then mend by insertions and swaps.

A `line` has one row a position, between a blank first row and a blank last one. The cost of any
run of rows is convex in the time at which it may begin, so its tangent bounds a move from below
in constant time, and only the moves that pass this test are priced in full. Only jobs next to a
change are looked at again, which makes an iteration's cost independent of the number of jobs.
"""

import numpy as np
from numpy.typing import NDArray

from minsum.solver.compiled import jit

Table = NDArray[np.int64]

# A row. SLOPE is what a tick's delay of the previous row adds to this row and all later ones.
JOB, RELEASE, DURATION, WEIGHT, DUE, END, COST, SLOPE = range(8)
# A row of `agenda`: a job's position, whether it is queued, and one cell of the circular queue.
POSITION, IS_QUEUED, QUEUE = range(3)
# The cells of `state`. Rows LOW to HIGH differ from `kept`, and BEST_LOW to BEST_HIGH from `best`.
TOTAL, KEPT_TOTAL, BEST_TOTAL, LOW, HIGH, BEST_LOW, BEST_HIGH = range(7)
HEAD, QUEUED, RANDOM, WORK, REACH, SETBACK, CELLS = range(7, 14)
LATER, EARLIER, SWAP = range(3)


@jit
def _draw(state: Table, count: int) -> int:
    state[RANDOM] = (state[RANDOM] * 1103515245 + 12345) & 0xFFFFFFFF
    return int(state[RANDOM] * count >> 32)


@jit
def _cost(line: Table, at: int, end: int) -> int:
    return int(line[at, WEIGHT] * max(0, end - line[at, DUE]))


@jit
def _end(line: Table, at: int, free: int) -> int:
    return int(max(free, line[at, RELEASE]) + line[at, DURATION])


@jit
def _slope(line: Table, at: int, later: int) -> int:
    """Return the slope of the rows from `at` on, given that of the rows after it."""
    if line[at, RELEASE] > line[at - 1, END]:
        return 0
    return int(later + (line[at, WEIGHT] if line[at, COST] else 0))


@jit
def _retime(line: Table, agenda: Table, state: Table, low: int, high: int) -> None:
    """Bring the derived columns up to date after rows `low` to `high` have changed."""
    at, now = low, line[low - 1, END]
    while at < len(line) - 1:
        now = _end(line, at, now)
        is_settled = at > high and now == line[at, END]
        cost = _cost(line, at, now)
        state[TOTAL] += cost - line[at, COST]
        line[at, END], line[at, COST] = now, cost
        agenda[line[at, JOB], POSITION] = at
        at += 1
        if is_settled:
            break
    state[WORK] += 4 * (at - low)
    # Slopes only steer the search, so those far behind may go stale.
    for back in range(at - 1, max(0, low - state[REACH]), -1):
        slope = _slope(line, back, line[back + 1, SLOPE])
        if back < low and slope == line[back, SLOPE]:
            break
        line[back, SLOPE] = slope


@jit
def _enqueue(line: Table, agenda: Table, state: Table, at: int) -> None:
    if 0 < at < len(line) - 1 and not agenda[line[at, JOB], IS_QUEUED]:
        agenda[line[at, JOB], IS_QUEUED] = 1
        agenda[(state[HEAD] + state[QUEUED]) % len(agenda), QUEUE] = line[at, JOB]
        state[QUEUED] += 1


@jit
def _apply(line: Table, agenda: Table, state: Table, move: int, low: int, high: int) -> None:
    """Move row `low` to `high`, or `high` to `low`, or swap them, and queue the jobs around."""
    for column in range(END):
        first, last = line[low, column], line[high, column]
        if move == LATER:
            for at in range(low, high):
                line[at, column] = line[at + 1, column]
        elif move == EARLIER:
            for at in range(high, low, -1):
                line[at, column] = line[at - 1, column]
        if move != LATER:
            line[low, column] = last
        if move != EARLIER:
            line[high, column] = first
    state[LOW], state[HIGH] = min(state[LOW], low), max(state[HIGH], high)
    state[WORK] += 4 * (high - low)
    _retime(line, agenda, state, low, high)
    for at in (low - 1, high + 1, low + 1, high - 1, low, high):
        _enqueue(line, agenda, state, at)


@jit
def _change(line: Table, state: Table, move: int, low: int, high: int, to_beat: int) -> int:
    """Return what the move adds to the cost, or `to_beat` once it cannot add less than that."""
    now, change = line[low - 1, END], 0
    if move != LATER:
        now = _end(line, high, now)
        change += _cost(line, high, now) - line[high, COST]
    for at in range(low + (move != EARLIER), high + (move == LATER)):
        now = _end(line, at, now)
        change += _cost(line, at, now) - line[at, COST]
    if move != EARLIER:
        now = _end(line, low, now)
        change += _cost(line, low, now) - line[low, COST]
    at = high + 1
    while at < len(line) - 1 and now != line[at - 1, END]:
        if change + line[at, SLOPE] * (now - line[at - 1, END]) >= to_beat:
            change = to_beat
            break
        now = _end(line, at, now)
        change += _cost(line, at, now) - line[at, COST]
        at += 1
    state[WORK] += at - low + 4
    return change


@jit
def _floor(line: Table, is_swap: bool, low: int, high: int, between: tuple[int, int, int]) -> int:
    """Bound from below the move of row `low` to `high`, or their swap.

    `between` holds the slope, the length and the earliest end of the rows between the two.
    """
    slope, length, ready = between
    now, floor = line[low - 1, END], -line[low, COST] - line[high, COST]
    if is_swap:
        now = _end(line, high, now)
        floor += _cost(line, high, now)
    floor += slope * (now - line[low, END])
    now = max(now + length, ready)
    if not is_swap:
        now = _end(line, high, now)
        floor += _cost(line, high, now)
    now = _end(line, low, now)
    return int(floor + _cost(line, low, now) + line[high + 1, SLOPE] * (now - line[high, END]))


@jit
def _best_move_later(line: Table, state: Table, low: int) -> tuple[int, int, int]:
    """Return the change, kind and other row of the best move between `low` and a later row."""
    best, best_move, best_high = 0, LATER, low
    now, passed, slope, length, ready, is_busy = line[low - 1, END], 0, 0, 0, 0, True
    high = low
    for high in range(low + 1, min(len(line) - 1, low + state[REACH])):
        if line[high, RELEASE] < line[low, END] and (
            _floor(line, True, low, high, (slope, length, ready)) < best
        ):
            change = _change(line, state, SWAP, low, high, best)
            if change < best:
                best, best_move, best_high = change, SWAP, high
        now = _end(line, high, now)
        passed += _cost(line, high, now) - line[high, COST]
        end = _end(line, low, now)
        change = passed + _cost(line, low, end) - line[low, COST]
        if change + line[high + 1, SLOPE] * (end - line[high, END]) < best:
            if end != line[high, END]:
                change = _change(line, state, LATER, low, high, best)
            if change < best:
                best, best_move, best_high = change, LATER, high
        is_tidier = best_high == high - 1 and line[high, DUE] < line[low, DUE]
        if is_tidier and best == change == 0 and end <= line[high, END]:
            best_high = high
        if now - line[high, DURATION] > line[high, END] + line[low, DURATION]:
            break
        is_busy = is_busy and line[high, RELEASE] <= line[high - 1, END]
        slope += line[high, WEIGHT] if is_busy and line[high, COST] else 0
        length, ready = length + line[high, DURATION], _end(line, high, ready)
    state[WORK] += 4 * (high - low)
    return best, best_move, best_high


@jit
def _best_move_earlier(line: Table, state: Table, high: int) -> tuple[int, int, int]:
    """Return the change, kind and other row of the best move between `high` and an earlier row."""
    best, best_move, best_low = 0, EARLIER, high
    shift, passed, slope, length, ready = line[high, DURATION], 0, 0, 0, 0
    low = high
    for low in range(high - 1, max(0, high - state[REACH]), -1):
        if line[high, RELEASE] >= line[low, END]:
            break
        if _floor(line, False, low, high, (slope, length, ready)) < best:
            change = _change(line, state, LATER, low, high, best)
            if change < best:
                best, best_move, best_low = change, LATER, low
        if _floor(line, True, low, high, (slope, length, ready)) < best:
            change = _change(line, state, SWAP, low, high, best)
            if change < best:
                best, best_move, best_low = change, SWAP, low
        length += line[low, DURATION]
        ready = max(ready, line[low, RELEASE] + length)
        slope = _slope(line, low, slope)
        passed += _cost(line, low, line[low, END] + shift) - line[low, COST]
        free, now = line[low - 1, END], _end(line, high, line[low - 1, END])
        # Without idle time, the rows passed are all delayed by at least the job's duration.
        if line[high - 1, END] == free + length:
            floor = passed + slope * (now - free - shift)
        else:
            floor = slope * (now - free)
        floor += _cost(line, high, now) - line[high, COST]
        end = max(now + length, ready)
        is_tidier = best_low == low + 1 and line[high, DUE] < line[low, DUE]
        if is_tidier and best == floor == 0 and end == line[high, END] == free + shift + length:
            best_low = low
        if floor + line[high + 1, SLOPE] * (end - line[high, END]) < best:
            change = _change(line, state, EARLIER, low, high, best)
            if change < best:
                best, best_move, best_low = change, EARLIER, low
    state[WORK] += 4 * (high - low)
    return best, best_move, best_low


@jit
def _kick(line: Table, agenda: Table, state: Table) -> None:
    """Make a few random moves near one another, none of them far ahead of a release date."""
    count = len(agenda)
    span = min(count, state[REACH], 4 << _draw(state, 9))
    centre = 1 + _draw(state, count)
    for _ in range(_draw(state, 32)):
        if not line[centre, COST]:
            centre = 1 + _draw(state, count)
    first = min(max(1, centre - span // 2), count + 1 - span)
    one, moves = centre, 1 + _draw(state, 4)
    for _ in range(8 * moves):
        other, move = first + _draw(state, span), _draw(state, 3)
        low, high = min(one, other), max(one, other)
        if moves and low < high and (move == LATER or line[high, RELEASE] < line[low + 1, END]):
            _apply(line, agenda, state, move, low, high)
            moves -= 1
        one = first + _draw(state, span)
    state[WORK] += 40


@jit
def _settle(line: Table, kept: Table, best: Table, agenda: Table, state: Table, slack: int) -> None:
    """At a local optimum, keep it if it is within a random part of `slack`, or else go back."""
    low, high, setback = state[LOW], state[HIGH], state[TOTAL] - state[KEPT_TOTAL]
    if setback > 0:
        # A running estimate of the median setback, by which the driver sets the slack.
        step = 1 + (state[SETBACK] >> 4)
        state[SETBACK] += step if setback > state[SETBACK] else -step
    if setback <= slack >> _draw(state, 8):
        for at in range(low, high + 1):
            for column in range(END):
                kept[at, column] = line[at, column]
        state[KEPT_TOTAL] = state[TOTAL]
        state[BEST_LOW], state[BEST_HIGH] = min(state[BEST_LOW], low), max(state[BEST_HIGH], high)
    else:
        for at in range(low, high + 1):
            for column in range(END):
                line[at, column] = kept[at, column]
        _retime(line, agenda, state, low, high)
    state[LOW], state[HIGH] = len(line), 0
    if state[TOTAL] < state[BEST_TOTAL]:
        for at in range(state[BEST_LOW], state[BEST_HIGH] + 1):
            best[at - 1] = line[at, JOB]
        state[BEST_TOTAL], state[BEST_LOW], state[BEST_HIGH] = state[TOTAL], len(line), 0


@jit
def search(
    line: Table, kept: Table, best: Table, agenda: Table, state: Table, slack: int, work: int
) -> None:
    """Go on for about `work` steps. A state whose TOTAL is 0 has its derived columns filled in."""
    state[WORK] = 0
    if state[TOTAL] == 0:
        _retime(line, agenda, state, 1, len(agenda))
        state[KEPT_TOTAL] = state[TOTAL]
    while state[WORK] < work and state[BEST_TOTAL] > 0:
        if state[QUEUED] == 0:
            _settle(line, kept, best, agenda, state, slack)
            _kick(line, agenda, state)
            continue
        job = agenda[state[HEAD], QUEUE]
        state[HEAD], state[QUEUED] = (state[HEAD] + 1) % len(agenda), state[QUEUED] - 1
        agenda[job, IS_QUEUED] = 0
        at = agenda[job, POSITION]
        later, earlier = _best_move_later(line, state, at), _best_move_earlier(line, state, at)
        _, move, other = later if later[0] < earlier[0] or earlier[2] == at else earlier
        if other != at:
            _apply(line, agenda, state, move, min(at, other), max(at, other))
        state[WORK] += 10
    if state[TOTAL] < state[KEPT_TOTAL]:
        _settle(line, kept, best, agenda, state, slack)
