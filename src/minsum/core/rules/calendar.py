"""Clock time and working time. Working time counts only the moments outside breaks."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable


class Calendar:
    """The breaks, joined where they touch. After the last one the machine never stands.

    `marks` holds the working time at which each break falls, and `idle[i]` the length of the
    first i breaks.
    """

    def __init__(self, breaks: Iterable[tuple[int, int]]) -> None:
        self.starts: list[int] = []
        self.ends: list[int] = []
        for start, end in sorted(breaks):
            if self.ends and start <= self.ends[-1]:
                self.ends[-1] = max(self.ends[-1], end)
            elif start < end:
                self.starts.append(start)
                self.ends.append(end)
        self.marks: list[int] = []
        self.idle = [0]
        for start, end in zip(self.starts, self.ends, strict=True):
            self.marks.append(start - self.idle[-1])
            self.idle.append(self.idle[-1] + end - start)

    def worked(self, time: int) -> int:
        """Return the working time from 0 up to this clock time."""
        begun = bisect_right(self.starts, time)
        return max(time, self.ends[begun - 1]) - self.idle[begun] if begun else time

    def end_of(self, work: int) -> int:
        """Return the earliest clock time by which this much is worked."""
        return work + self.idle[bisect_left(self.marks, work)]

    def start_of(self, work: int) -> int:
        """Return the latest clock time by which no more than this is worked."""
        return work + self.idle[bisect_right(self.marks, work)]

    def room(self, work: int, duration: int) -> int:
        """Return the first working time, from `work` on, at which this duration spans no break."""
        following = bisect_right(self.marks, work)
        while following < len(self.marks) and self.marks[following] < work + duration:
            work, following = self.marks[following], following + 1
        return work
