"""The paper's stages on small inputs, each judged by a definition or by its lemma's checker."""

from itertools import combinations, product

from bounded.choices import pick
from minsum.core.errors import CheckFailed
from minsum.core.lemmas.fitting import check_fit
from minsum.core.lemmas.laminarity import check_laminar
from minsum.core.lemmas.values import FractionalSchedule, Piece, RoundedInstance, Slot
from minsum.core.lemmas.volume import check_pseudo_schedule
from minsum.paper.alpha import all_draws, round_at
from minsum.paper.canonical import by_weight, canonical_form
from minsum.paper.fit import fit, shrink_factor

Three = tuple[int, int, int]

SLOTS = ((4, 4), (2, 4), (2, 6), (1, 4), (1, 5), (1, 6), (1, 7))
"""The size and the start of every slot inside one interval of length 4."""
TRIPLES = list(combinations(SLOTS, 3))
ORDERS = [(0, *rest) for rest in product(range(3), repeat=4)]


def _rounded(
    release: tuple[int, ...], size: tuple[int, ...], weight: tuple[int, ...] = ()
) -> RoundedInstance:
    names = tuple("abcdefg"[: len(size)])
    return RoundedInstance(2, names, release, size, weight or size, release)


def _is_laminar(jobs: list[int]) -> bool:
    """No two jobs alternate as in a, b, a, b."""
    return not any(a == c != b == d for a, b, c, d in combinations(jobs, 4))


def canonical_is_laminar(weight: Three, masses: tuple[Three, Three]) -> bool:
    """Lemmas 4 and 5, for jobs released at 0, 1 and 2 with any weights and masses in three slots.

    post: _
    """
    spread = masses[0] + masses[1]
    cells = ((0, 0), (0, 1), (1, 1), (0, 2), (1, 2), (2, 2))
    if sum(mass <= 0 for mass in spread):
        return True
    pieces = tuple(Piece(job, t, t + 1, mass) for (job, t), mass in zip(cells, spread, strict=True))
    rounded = _rounded((0, 1, 2), (1, 1, 1), weight)
    after = canonical_form(rounded, by_weight(rounded), FractionalSchedule(1, pieces))
    return _is_laminar([piece.job for piece in after.pieces])


def laminar_check_is_the_definition(choice: int) -> bool:
    """Lemma 5's checker, on five pieces of three jobs in any order.

    post: _
    """
    order = list(pick(ORDERS, choice))
    pieces = tuple(Piece(job, time, time + 1, 1) for time, job in enumerate(order))
    try:
        check_laminar(_rounded((0, 0, 0), (1, 1, 1)), FractionalSchedule(1, pieces))
    except CheckFailed:
        return not _is_laminar(order)
    return _is_laminar(order)


def alpha_picks_each_job_once(shape: int, first: int, second: int, alpha: int) -> bool:
    """Lemma 6, part 1, for three jobs that nest in each possible way, with masses in millionths.

    pre: 0 <= alpha < 10**6
    pre: (0 < first) & (0 < second) & (first < 10**6) & (second < 10**6)
    post: _
    """
    whole = 10**6
    shapes = (
        ((0, first), (1, second), (2, whole), (1, whole - second), (0, whole - first)),
        ((0, first), (1, whole), (0, second), (2, whole), (0, whole - first - second)),
        ((0, first), (1, whole), (2, whole), (0, whole - first)),
        ((0, first), (1, whole), (0, whole - first), (2, whole)),
    )
    order = pick(shapes, shape)
    if order[-1][1] <= 0:
        return True
    pieces = tuple(Piece(job, time, time + 1, mass) for time, (job, mass) in enumerate(order))
    rounded = _rounded((0, 0, 0), (1, 1, 1))
    draws = all_draws(rounded, FractionalSchedule(whole, pieces))
    return sorted(slot.job for slot in round_at(rounded, draws, alpha)) == [0, 1, 2]


def _fit_holds(slots: list[tuple[int, int]], release: tuple[int, ...]) -> bool:
    rounded = _rounded(release, tuple(size for size, _ in slots))
    pseudo = tuple(Slot(job, start) for job, (_, start) in enumerate(slots))
    try:
        check_pseudo_schedule(rounded, pseudo)
    except CheckFailed:
        return True
    try:
        check_fit(rounded, pseudo, fit(rounded, pseudo, shrink_factor(2)))
    except CheckFailed:
        return False
    return True


def fit_keeps_its_guarantees(choice: int, release: Three) -> bool:
    """Lemma 6's bound implies Lemma 8, for three jobs in any of `SLOTS` with any releases.

    post: _
    """
    return _fit_holds(list(pick(TRIPLES, choice)), release)


def fit_packs_a_full_interval(empty: int, release: int) -> bool:
    """The same where the bound is tight: all of `SLOTS` or all but one, released together.

    pre: 0 <= empty <= len(SLOTS)
    post: _
    """
    slots = [slot for index, slot in enumerate(SLOTS) if index != empty]
    return _fit_holds(slots, (release,) * len(slots))
