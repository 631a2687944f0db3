"""Minima over points (time, value) that are added from right to left."""

from bisect import bisect_left


class Suffix:
    def __init__(self) -> None:
        # Both lists run from right to left: points lower than all to their left; the lower hull.
        self._records: list[tuple[int, int]] = []
        self._hull: list[tuple[int, int]] = []

    def prepend(self, time: int, value: int) -> None:
        records, hull = self._records, self._hull
        while records and records[-1][1] >= value:
            records.pop()
        records.append((-time, value))
        while len(hull) > 1:
            (far, far_value), (near, near_value) = hull[-2], hull[-1]
            if (near_value - value) * (far - time) < (far_value - value) * (near - time):
                break
            hull.pop()
        hull.append((time, value))

    def least_until(self, last: int) -> int:
        """Return the least value at a time up to `last`. There must be one."""
        return self._records[bisect_left(self._records, (-last,))][1]

    def least_with_slope(self, slope: int) -> int:
        """Return the least value + slope * time."""

        def at(index: int) -> int:
            return self._hull[index][1] + slope * self._hull[index][0]

        return at(bisect_left(range(len(self._hull) - 1), True, key=lambda i: at(i) < at(i + 1)))
