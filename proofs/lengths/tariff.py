"""A `Bill` exists only for a sound tariff, and then `until` is the price of time."""

from nagini_contracts.contracts import *

from .basis import *
from .pieces import *


class Bill:
    def __init__(self, tariff: Tariff) -> None:
        Requires(tariff is given())
        Exsures(Rejected, True)
        if tariff.denominator < 1:
            raise Rejected(f"the prices have denominator {tariff.denominator}")
        if len(tariff.ends) != len(tariff.rates):
            raise Rejected(f"there are {len(tariff.rates)} prices for {len(tariff.ends)} periods")
        totals: list[int] = []
        total = start = piece = 0
        Assert(Reveal(is_sound_before(0)) and Reveal(price_before(0)) == 0)
        while piece < len(tariff.ends):
            Invariant(
                list_pred(totals)
                and len(totals) == piece
                and is_piece(piece)
                and is_sound_before(piece)
            )
            Invariant(start == opens(piece) and total == price_before(piece))
            Invariant(
                Forall(
                    int,
                    lambda i: (
                        Implies(0 <= i and i < piece, totals[i] == price_before(i + 1)),
                        [[price_before(i + 1)]],
                    ),
                )
            )
            end, rate = tariff.ends[piece], tariff.rates[piece]
            if end <= start:
                raise Rejected(f"a price period runs from {start} to {end}")
            if rate < 0:
                raise Rejected(f"the price from {start} to {end} is negative: {rate}")
            total += rate * (end - start)
            Assert(Reveal(times(rate_in(piece), end - start)) == rate * (end - start))
            Assert(Reveal(is_sound_before(piece + 1)) and Reveal(price_before(piece + 1)) == total)
            totals.append(total)
            start, piece = end, piece + 1
        self.ends = tariff.ends
        self.rates = tariff.rates
        self.totals = totals
        self.total = total
        Assert(Reveal(self.is_right()))
        Ensures(Acc(self.ends) and Acc(self.rates) and Acc(self.totals) and Acc(self.total))
        Ensures(list_pred(self.totals) and self.is_right() and tariff.denominator >= 1)

    @Pure
    @Opaque
    def is_right(self) -> bool:
        Requires(Acc(self.ends) and Acc(self.rates) and Acc(self.totals) and Acc(self.total))
        Requires(list_pred(self.totals))
        Decreases(None)
        Ensures(Implies(Result(), is_sound() and self.total == price_before(periods())))
        Ensures(Implies(Result(), self.ends is given().ends and self.rates is given().rates))
        return (
            is_sound()
            and self.ends is given().ends
            and self.rates is given().rates
            and self.total == price_before(periods())
            and len(self.totals) == periods()
            and Forall(
                int,
                lambda i: (
                    Implies(0 <= i and i < periods(), self.totals[i] == price_before(i + 1)),
                    [[price_before(i + 1)]],
                ),
            )
        )

    def until(self, time: int) -> int:
        Requires(Acc(self.ends) and Acc(self.rates) and Acc(self.totals) and Acc(self.total))
        Requires(list_pred(self.totals) and self.is_right() and time >= 0)
        Ensures(Acc(self.ends) and Acc(self.rates) and Acc(self.totals) and Acc(self.total))
        Ensures(list_pred(self.totals) and self.is_right() and Result() == price_until(time))
        piece = bisect_right(self.ends, time)
        Assert(Reveal(self.is_right()) and lemma_back(piece, time))
        if piece == len(self.ends):
            return self.total
        return self.totals[piece] - self.rates[piece] * (self.ends[piece] - time)
