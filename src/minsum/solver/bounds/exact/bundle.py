"""Climbs a concave function from its subgradients, by the proximal bundle method.

Each probe gives a plane that lies above the function. The next probe maximises the lowest of the
planes, less a penalty for straying from the best point so far.
"""

import numpy as np

from minsum.solver.bounds.exact.kernels import Reals, settle_shares

_PLANES = 48


class Bundle:
    """`metric` turns a slope into a step, and `stride` scales that step."""

    def __init__(
        self, metric: Reals, stride: float, centre: Reals, value: float, slope: Reals
    ) -> None:
        self._centre, self._value, self._stride = centre, value, stride
        self._metric = metric
        self._slopes = np.tile(slope, (_PLANES, 1))
        self._gram = np.full((_PLANES, _PLANES), slope @ metric @ slope)
        self._errors = np.zeros(_PLANES)
        self._shares = np.zeros(_PLANES)
        self._shares[0] = 1
        self._ages = np.zeros(_PLANES)
        self._scratch = np.zeros(_PLANES)
        self._misses = 0
        self._promise = 0.0

    def propose(self, least_promise: float) -> Reals:
        """Return the next point to probe. The stride grows while the planes promise too little."""
        point = self._highest_point()
        for _ in range(3):
            if self._promise >= least_promise:
                break
            self._stride *= 2
            point = self._highest_point()
        return point

    def learn(self, point: Reals, value: float, slope: Reals) -> None:
        step, rise = point - self._centre, value - self._value
        error = rise - float(slope @ step)
        self._store(self._free_plane(), slope, error)
        if rise > 0.01 * self._promise:
            self._errors += self._slopes @ step - rise
            self._stride *= 2 if rise > self._promise / 2 else 1 if self._misses else 1.2
            self._centre, self._value, self._misses = point, value, 0
        else:
            self._misses += 1
            if self._misses % 5 == 0 and error > 3 * self._promise:
                self._stride *= 0.7

    def _highest_point(self) -> Reals:
        settle_shares(self._gram, self._errors, self._stride, self._shares, self._scratch)
        slope = self._shares @ self._slopes
        step = self._stride * (self._metric @ slope)
        self._promise = float(slope @ step + self._shares @ self._errors)
        return self._centre + step

    def _free_plane(self) -> int:
        """Give up the plane that was unused for longest, or else merge the two least used."""
        self._ages = (self._ages + 1) * (self._shares == 0)
        oldest = int(self._ages.argmax())
        if self._ages[oldest] == 0:
            pair = self._shares.argsort()[:2]
            oldest, merged = pair.tolist()
            total = self._shares[pair].sum()
            mix = self._shares[pair] / total
            self._store(merged, mix @ self._slopes[pair], mix @ self._errors[pair])
            self._shares[pair] = 0, total
        self._ages[oldest] = 0
        return oldest

    def _store(self, plane: int, slope: Reals, error: float) -> None:
        self._slopes[plane], self._errors[plane] = slope, error
        self._gram[plane] = self._gram[:, plane] = self._slopes @ (self._metric @ slope)
