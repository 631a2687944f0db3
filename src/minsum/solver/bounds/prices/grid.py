"""Where a market's price of time gets further knots."""

import numpy as np

from minsum.solver.bounds.prices.tables import HEAD, KNOT, RATE, SHARE, TAIL, Listing, Reals

_CUTS = np.arange(1, 8) / 8


def refined(
    market: Reals, listing: Listing, growth: float, heat: float, level: float, usual_size: float
) -> Reals:
    """Add up to `growth` times as many knots, where demand is most uneven within a piece."""
    knots, rates = market[KNOT], market[RATE]
    lengths = np.diff(knots, append=np.inf)
    unevenness, cuts = _unevenness(listing, lengths, usual_size)
    jumps = np.abs(np.diff(rates, prepend=rates[0], append=0.0))
    at_stake = jumps[:-1] + jumps[1:] + heat * rates + level / 50
    # More jobs wait where time is dear, so a knot there takes longer to check.
    worth = (unevenness * lengths * at_stake / np.sqrt(rates + level))[:-1]
    chosen = np.argsort(-worth, kind="stable")[: max(0, round(growth * len(knots)))]
    finer = np.union1d(knots, (knots + lengths * cuts)[chosen[worth[chosen] > 0]].round())
    market = market.take(np.searchsorted(knots, finer, "right") - 1, axis=1)
    market[KNOT] = finer
    return market


def _unevenness(listing: Listing, lengths: Reals, usual_size: float) -> tuple[Reals, Reals]:
    """Return, for each piece, how far work runs ahead of an even pace, and the worst cut."""
    used = np.flatnonzero(listing.runs[: listing.size, SHARE] > 1e-3)
    runs, pieces = listing.runs[used], listing.pieces[used, : TAIL + 1].ravel().astype(np.intp)
    places = runs[:, [HEAD, TAIL]].ravel() / lengths[pieces]
    flows = np.outer(runs[:, SHARE], (1, -1)).ravel()
    scores = np.zeros((len(_CUTS), len(lengths)))
    # In a piece longer than a job, a cut near the edge only moves the crowd along.
    centring = np.where(lengths > usual_size, 1.0, 0.25)
    for row, cut in enumerate(_CUTS):
        ahead = np.bincount(pieces, flows * (np.minimum(places, cut) - places * cut), len(lengths))
        has_room = lengths * min(cut, 1 - cut) >= 1
        scores[row] = np.abs(ahead) * has_room * (cut * (1 - cut)) ** centring
    return scores.max(axis=0), _CUTS[scores.argmax(axis=0)]
