"""Section 2.6: time as a beta-ary tree, split only where some job needs the detail."""

from bisect import bisect_left
from collections.abc import Iterable, Iterator
from fractions import Fraction
from typing import NamedTuple

from minsum.core.lemmas.values import RoundedInstance
from minsum.core.numbers import round_up


class Node(NamedTuple):
    """An aligned interval whose length is a power of beta."""

    start: int
    length: int

    @property
    def end(self) -> int:
        return self.start + self.length


def job_nodes(
    rounded: RoundedInstance, job: int, horizon: int, epsilon: Fraction
) -> Iterator[Node]:
    """Cover the job's slots with the longest nodes in which its cost grows by at most epsilon.

    There are about log(horizon) / epsilon of them. A step's late slots are left out.
    """
    size, due, beta = rounded.size[job], rounded.due[job], rounded.beta
    start = round_up(rounded.release[job], size)
    last_end = min(horizon, due) if rounded.is_step else horizon
    while start + size <= last_end:
        lateness = max(0, start + size - due)
        limit = min(last_end, due + lateness + lateness * epsilon.numerator // epsilon.denominator)
        length = size
        while start % (length * beta) == 0 and start + length * beta <= limit:
            length *= beta
        yield Node(start, length)
        start += length


class TimeTree:
    """The smallest forest that has the given nodes. Its leaves cover them without overlap."""

    def __init__(self, beta: int, nodes: Iterable[Node]) -> None:
        self.beta = beta
        wanted = set(nodes)
        top = max((node.length for node in wanted), default=1)
        self.inner: set[Node] = set()
        for start, length in wanted:
            while length < top:
                length *= beta
                if (parent := Node(start - start % length, length)) in self.inner:
                    break
                self.inner.add(parent)
        children = (child for node in self.inner for child in self.children(node))
        self.leaves = sorted(wanted.union(children) - self.inner)
        self._starts = [leaf.start for leaf in self.leaves]

    def children(self, node: Node) -> list[Node]:
        length = node.length // self.beta
        return [Node(start, length) for start in range(node.start, node.end, length)]

    def is_cell(self, node: Node, size: int) -> bool:
        """Tell whether a class has one variable here: a slot of its own size, or a longer leaf."""
        return node.length == size or node not in self.inner

    def leaves_under(self, node: Node) -> range:
        return range(bisect_left(self._starts, node.start), bisect_left(self._starts, node.end))
