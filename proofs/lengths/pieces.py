"""The price of time under the given tariff is linear within each piece, and never falls."""

from nagini_contracts.contracts import *

from .basis import *


@Pure
def periods() -> int:
    """The periods are the pieces of time, and one more piece is the free time after them."""
    Decreases(None)
    return len(given().ends)


@Pure
def is_piece(piece: int) -> bool:
    Decreases(None)
    return type(piece) == int and 0 <= piece and piece <= periods()


@Pure
def opens(piece: int) -> int:
    Decreases(None)
    return 0 + given().ends[piece - 1] if 0 < piece and piece <= periods() else 0


@Pure
def rate_in(piece: int) -> int:
    Decreases(None)
    return 0 + given().rates[piece] if 0 <= piece and piece < len(given().rates) else 0


@Pure
@Opaque
def is_sound_before(piece: int) -> bool:
    Decreases(piece)
    return piece <= 0 or (
        is_sound_before(piece - 1) and opens(piece - 1) < opens(piece) and rate_in(piece - 1) >= 0
    )


@Pure
@Opaque
def price_before(piece: int) -> int:
    Decreases(piece)
    Ensures(type(Result()) == int)
    return (
        0
        if piece <= 0
        else price_before(piece - 1) + times(rate_in(piece - 1), opens(piece) - opens(piece - 1))
    )


@Pure
def is_sound() -> bool:
    Decreases(None)
    return len(given().rates) == periods() and is_sound_before(periods())


@Pure
def piece_of(time: int) -> int:
    Decreases(None)
    return bisect_right(given().ends, time)


@Pure
def holds(piece: int, early: int, late: int) -> bool:
    Decreases(None)
    return (
        is_piece(piece)
        and opens(piece) <= early
        and early <= late
        and (piece == periods() or late <= opens(piece + 1))
    )


@Pure
@Opaque
def price_until(time: int) -> int:
    Decreases(None)
    Ensures(type(Result()) == int)
    return price_before(piece_of(time)) + times(
        rate_in(piece_of(time)), time - opens(piece_of(time))
    )


@Pure
@Opaque
def lemma_period(piece: int) -> bool:
    Requires(is_sound() and is_piece(piece))
    Decreases(periods() - piece)
    Ensures(Result() and is_sound_before(piece) and rate_in(piece) >= 0)
    Ensures(piece == periods() or opens(piece) < opens(piece + 1))
    return piece == periods() or (lemma_period(piece + 1) and Reveal(is_sound_before(piece + 1)))


@Pure
@Opaque
def lemma_in_order(early: int, late: int) -> bool:
    Requires(is_sound() and is_piece(early) and is_piece(late))
    Decreases(late)
    Ensures(Result() and Implies(early < late, opens(early) < opens(late)))
    return late <= early or (lemma_in_order(early, late - 1) and lemma_period(late - 1))


@Pure
@Opaque
def lemma_located(piece: int, time: int) -> bool:
    Requires(is_sound() and holds(piece, time, time))
    Decreases(None)
    Ensures(
        Result()
        and (piece_of(time) == piece or (piece_of(time) == piece + 1 and time == opens(piece + 1)))
    )
    return piece_of(time) == piece or (
        lemma_in_order(piece + 1, piece_of(time))
        if piece < piece_of(time)
        else lemma_in_order(piece_of(time) + 1, piece)
    )


@Pure
@Opaque
def lemma_along(piece: int, time: int) -> bool:
    """Where two pieces meet, both give the same price."""
    Requires(is_sound() and holds(piece, time, time))
    Decreases(None)
    Ensures(
        Result()
        and price_until(time) == price_before(piece) + times(rate_in(piece), time - opens(piece))
    )
    return (
        lemma_located(piece, time)
        and Reveal(price_until(time)) == price_until(time)
        and Reveal(price_before(piece + 1)) == price_before(piece + 1)
        and Reveal(times(rate_in(piece + 1), 0)) == 0
    )


@Pure
@Opaque
def lemma_linear(piece: int, early: int, late: int) -> bool:
    Requires(is_sound() and holds(piece, early, late))
    Decreases(None)
    Ensures(
        Result() and price_until(late) == price_until(early) + times(rate_in(piece), late - early)
    )
    return (
        lemma_along(piece, early)
        and lemma_along(piece, late)
        and lemma_product(rate_in(piece), early - opens(piece), late - opens(piece))
    )


@Pure
@Opaque
def lemma_tick(time: int) -> bool:
    Requires(is_sound() and 0 <= time)
    Decreases(None)
    Ensures(Result() and price_until(time) <= price_until(time + 1))
    return (
        lemma_linear(piece_of(time), time, time + 1)
        and lemma_period(piece_of(time))
        and Reveal(times(rate_in(piece_of(time)), 1)) >= 0
    )


@Pure
@Opaque
def lemma_rising(early: int, late: int) -> bool:
    Requires(
        is_sound() and type(early) == int and type(late) == int and 0 <= early and early <= late
    )
    Decreases(late)
    Ensures(Result() and price_until(early) <= price_until(late))
    return early == late or (lemma_rising(early, late - 1) and lemma_tick(late - 1))


@Pure
def horizon() -> int:
    Decreases(None)
    return opens(periods()) if makespan() < opens(periods()) else makespan()


@Pure
@Opaque
def lemma_whole() -> bool:
    Requires(is_sound())
    Decreases(None)
    Ensures(
        Result()
        and 0 <= horizon()
        and price_until(horizon()) - price_until(0) == price_before(periods())
    )
    return (
        lemma_in_order(0, periods())
        and lemma_period(0)
        and lemma_along(0, 0)
        and lemma_along(periods(), horizon())
        and Reveal(price_before(0)) == Reveal(times(rate_in(0), 0))
        and Reveal(times(0, horizon() - opens(periods()))) == 0
    )


@Pure
@Opaque
def lemma_back(piece: int, time: int) -> bool:
    Requires(is_sound() and holds(piece, time, time))
    Decreases(None)
    Ensures(
        Result()
        and price_until(time)
        == price_before(piece if piece == periods() else piece + 1)
        - rate_in(piece) * (opens(piece + 1) - time)
    )
    return (
        lemma_along(piece, time)
        and Reveal(price_before(piece + 1)) == price_before(piece + 1)
        and Reveal(times(rate_in(piece), opens(piece + 1) - opens(piece)))
        - Reveal(times(rate_in(piece), time - opens(piece)))
        == rate_in(piece) * (opens(piece + 1) - time)
    )
