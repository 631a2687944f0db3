"""A price on machine time. Runs never overlap, so together they pay at most its total."""

from bisect import bisect_right
from dataclasses import dataclass

from minsum.core.errors import Rejected


@dataclass(frozen=True)
class Tariff:
    """Each tick from the previous end, or 0, up to `ends[i]` costs `rates[i] / denominator`.

    Later time is free.
    """

    denominator: int
    ends: tuple[int, ...]
    rates: tuple[int, ...]


class Bill:
    """A checked tariff with its running totals, all multiplied by its denominator."""

    def __init__(self, tariff: Tariff) -> None:
        if tariff.denominator < 1:
            raise Rejected(f"the prices have denominator {tariff.denominator}")
        if len(tariff.ends) != len(tariff.rates):
            raise Rejected(f"there are {len(tariff.rates)} prices for {len(tariff.ends)} periods")
        totals: list[int] = []
        total = start = piece = 0
        while piece < len(tariff.ends):
            end, rate = tariff.ends[piece], tariff.rates[piece]
            if end <= start:
                raise Rejected(f"a price period runs from {start} to {end}")
            if rate < 0:
                raise Rejected(f"the price from {start} to {end} is negative: {rate}")
            total += rate * (end - start)
            totals.append(total)
            start, piece = end, piece + 1
        self.ends = tariff.ends
        self.rates = tariff.rates
        self.totals = totals
        self.total = total

    def until(self, time: int) -> int:
        """Return the price of all ticks from 0 up to `time`."""
        piece = bisect_right(self.ends, time)
        if piece == len(self.ends):
            return self.total
        return self.totals[piece] - self.rates[piece] * (self.ends[piece] - time)
