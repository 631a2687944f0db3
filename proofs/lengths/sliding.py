"""What a run is charged as it slides from one breakpoint to the next."""

from nagini_contracts.contracts import *

from .basis import *
from .pieces import *


@Pure
@Opaque
def spans(piece: int, early: int, late: int) -> bool:
    """`holds`, with no more of it in sight than the loop needs."""
    Decreases(None)
    Ensures(
        Implies(Result(), is_piece(piece) and (piece == periods() or late <= given().ends[piece]))
    )
    return holds(piece, early, late)


@Pure
@Opaque
def lemma_first(time: int) -> bool:
    Requires(is_sound() and time >= 0)
    Decreases(None)
    Ensures(Result() and spans(piece_of(time), time, time + 1))
    return Reveal(spans(piece_of(time), time, time + 1))


@Pure
@Opaque
def lemma_next(piece: int, time: int, later: int) -> bool:
    Requires(is_sound() and spans(piece, time, time + 1) and time < later)
    Requires(piece == periods() or later <= given().ends[piece])
    Decreases(None)
    Ensures(Result() and spans(piece, time, later))
    Ensures(
        spans(
            piece + 1 if piece < periods() and later == given().ends[piece] else piece,
            later,
            later + 1,
        )
    )
    return (
        Reveal(spans(piece, time, time + 1))
        and Reveal(spans(piece, time, later))
        and (
            lemma_period(piece + 1) and Reveal(spans(piece + 1, later, later + 1))
            if piece < periods() and later == given().ends[piece]
            else Reveal(spans(piece, later, later + 1))
        )
    )


@Pure
@Opaque
def lemma_free(start: int, end: int) -> bool:
    Requires(is_sound() and spans(periods(), start, start + 1) and start <= end)
    Decreases(None)
    Ensures(Result() and price_until(start) == price_until(end))
    return (
        Reveal(spans(periods(), start, start + 1))
        and lemma_linear(periods(), start, end)
        and Reveal(times(0, end - start)) == 0
    )


@Pure
def charge(is_step: bool, weight: int, due: int, start: int, end: int) -> int:
    Decreases(None)
    return job_cost(is_step, weight, due, end) + price_until(end) - price_until(start)


@Pure
def cost_slope(is_step: bool, weight: int, due: int, end: int) -> int:
    Decreases(None)
    return 0 if end <= due or is_step else 0 + weight


@Pure
@Opaque
def lemma_cost(is_step: bool, weight: int, due: int, end: int, later: int) -> bool:
    Requires(weight >= 0 and end <= later)
    Decreases(None)
    Ensures(
        Result() and job_cost(is_step, weight, due, end) <= job_cost(is_step, weight, due, later)
    )
    Ensures(
        Implies(
            due < end or later <= due,
            job_cost(is_step, weight, due, later) - job_cost(is_step, weight, due, end)
            == times(cost_slope(is_step, weight, due, end), later - end),
        )
    )
    return Reveal(times(cost_slope(is_step, weight, due, end), later - end)) >= 0 and Reveal(
        job_cost(is_step, weight, due, end)
    ) <= Reveal(job_cost(is_step, weight, due, later))


@Pure
@Opaque
def lemma_between(cost: int, tail: int, head: int, gone: int, step: int) -> bool:
    """A linear function is least at one end."""
    Requires(0 <= gone and gone <= step)
    Decreases(None)
    Ensures(Result())
    Ensures(
        0 <= times(cost, gone) + times(tail, gone) - times(head, gone)
        or times(cost, step) + times(tail, step) - times(head, step)
        <= times(cost, gone) + times(tail, gone) - times(head, gone)
    )
    return (
        Reveal(times(cost, gone)) + Reveal(times(tail, gone)) - Reveal(times(head, gone))
        == (cost + tail - head) * gone
        and Reveal(times(cost, step)) + Reveal(times(tail, step)) - Reveal(times(head, step))
        == (cost + tail - head) * step
    )


@Pure
@Opaque
def lemma_passed(
    is_step: bool,
    weight: int,
    due: int,
    job: int,
    head: int,
    tail: int,
    start: int,
    end: int,
    step: int,
) -> bool:
    """A start that a step passes over is no cheaper than both ends of the step."""
    Requires(
        is_sound()
        and weight >= 0
        and type(step) == int
        and end - start == end_of(job) - start_of(job)
    )
    Requires(spans(head, start, start + step) and spans(tail, end, end + step))
    Requires(
        start < start_of(job) and start_of(job) < start + step and (due < end or end + step <= due)
    )
    Decreases(None)
    Ensures(Result())
    Ensures(
        charge(is_step, weight, due, start, end)
        <= charge(is_step, weight, due, start_of(job), end_of(job))
        or charge(is_step, weight, due, start + step, end + step)
        <= charge(is_step, weight, due, start_of(job), end_of(job))
    )
    return (
        Reveal(spans(head, start, start + step))
        and Reveal(spans(tail, end, end + step))
        and lemma_linear(head, start, start + step)
        and lemma_linear(tail, end, end + step)
        and lemma_cost(is_step, weight, due, end, end + step)
        and lemma_linear(head, start, start_of(job))
        and lemma_linear(tail, end, end_of(job))
        and lemma_cost(is_step, weight, due, end, end_of(job))
        and lemma_between(
            cost_slope(is_step, weight, due, end),
            rate_in(tail),
            rate_in(head),
            start_of(job) - start,
            step,
        )
    )


@Pure
@Opaque
def lemma_difference(tail: int, head: int, step: int) -> bool:
    Decreases(None)
    Ensures(Result() and times(tail, step) - times(head, step) == (tail - head) * step)
    return Reveal(times(tail, step)) - Reveal(times(head, step)) == (tail - head) * step


@Pure
@Opaque
def lemma_moved(head: int, tail: int, start: int, end: int, slope: int, step: int) -> bool:
    Requires(is_sound() and type(step) == int and slope == rate_in(tail) - rate_in(head))
    Requires(spans(head, start, start + step) and spans(tail, end, end + step))
    Decreases(None)
    Ensures(
        Result()
        and price_until(end + step) - price_until(start + step)
        == price_until(end) - price_until(start) + slope * step
    )
    return (
        Reveal(spans(head, start, start + step))
        and Reveal(spans(tail, end, end + step))
        and lemma_linear(head, start, start + step)
        and lemma_linear(tail, end, end + step)
        and lemma_difference(rate_in(tail), rate_in(head), step)
    )
