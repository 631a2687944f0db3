"""The paper's canonical form on a small input, judged by the definitions."""

from itertools import combinations

from minsum.core.lemmas.values import FractionalSchedule, Piece, RoundedInstance
from minsum.paper.canonical import by_weight, canonical_form

Three = tuple[int, int, int]


def three_unit_jobs_keep_priority(weight: Three, masses: tuple[Three, Three]) -> bool:
    """Lemmas 4 and 5, for jobs released at 0, 1 and 2 with any weights and masses in three slots.

    Only a heavier job runs while another is partly done, and no two alternate as in a, b, a, b.

    post: _
    """
    spread = masses[0] + masses[1]
    cells = ((0, 0), (0, 1), (1, 1), (0, 2), (1, 2), (2, 2))
    if sum(mass <= 0 for mass in spread):
        return True
    pieces = tuple(Piece(job, t, t + 1, mass) for (job, t), mass in zip(cells, spread, strict=True))
    rounded = RoundedInstance(2, ("a", "b", "c"), (0, 1, 2), (1, 1, 1), weight, (0, 1, 2))
    after = canonical_form(rounded, by_weight(rounded), FractionalSchedule(1, pieces))
    jobs = [piece.job for piece in after.pieces]
    keeps_priority = all(weight[b] > weight[a] for a, b, c in combinations(jobs, 3) if a == c != b)
    return keeps_priority and not any(a == c != b == d for a, b, c, d in combinations(jobs, 4))
