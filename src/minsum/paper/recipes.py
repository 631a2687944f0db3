"""A recipe says how one theorem turns the LP's solution into layers that alpha rounding accepts."""

from collections.abc import Callable
from dataclasses import dataclass

from minsum.core.lemmas.canonical import check_canonical
from minsum.core.lemmas.laminarity import check_interruptions, check_laminar
from minsum.core.lemmas.values import FractionalSchedule, Priority, RoundedInstance
from minsum.paper.canonical import canonical_form


@dataclass(frozen=True)
class Workload:
    """The jobs of one machine, numbered afresh in `rounded`, in layers that are rounded apart."""

    jobs: tuple[int, ...]
    rounded: RoundedInstance
    layers: tuple[FractionalSchedule, ...]

    @property
    def fractional(self) -> FractionalSchedule:
        pieces = tuple(piece for layer in self.layers for piece in layer.pieces)
        return FractionalSchedule(self.layers[0].denominator, pieces)


Prepare = Callable[[RoundedInstance, FractionalSchedule, set[str]], tuple[Workload, ...]]
"""Returns a workload for each machine, and adds the names of the checks that it ran."""


@dataclass(frozen=True)
class Recipe:
    """`load` multiplies the speed, and `loss` the LP's value. `exchanges` is section 3.2's LP."""

    theorem: str
    prepare: Prepare
    machines: int = 1
    load: int = 1
    loss: int = 1
    exchanges: bool = False


def checked_canonical_form(
    rounded: RoundedInstance, priority: Priority, fractional: FractionalSchedule, passed: set[str]
) -> FractionalSchedule:
    canonical = canonical_form(rounded, priority, fractional)
    passed.add(check_canonical(rounded, priority, fractional, canonical))
    passed.add(check_interruptions(rounded, priority, canonical))
    passed.add(check_laminar(rounded, canonical))
    return canonical


def one_machine(priority_of: Callable[[RoundedInstance], Priority] | None) -> Prepare:
    """Keep all jobs together: in canonical form, or with no priority as the LP left them."""

    def prepare(
        rounded: RoundedInstance, fractional: FractionalSchedule, passed: set[str]
    ) -> tuple[Workload, ...]:
        if priority_of:
            fractional = checked_canonical_form(rounded, priority_of(rounded), fractional, passed)
        return (Workload(tuple(range(len(rounded))), rounded, (fractional,)),)

    return prepare
