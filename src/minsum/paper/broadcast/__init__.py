"""Section 3.3, repaired: broadcast at speed 28, within 4 times the optimum."""

from fractions import Fraction

from minsum.core.errors import CheckFailed
from minsum.core.lemmas.fitting import check_fit
from minsum.core.lemmas.relaxation import check_lower_bound
from minsum.core.numbers import show
from minsum.core.problem import Reduction
from minsum.core.witnesses.blocks import Block, Blocks
from minsum.paper.broadcast.relaxation import BroadcastRelaxation
from minsum.paper.broadcast.rounding import LOSS, broadcast_shrink, round_broadcasts
from minsum.paper.conclusion import conclude
from minsum.paper.fit import final_speed, fit, shrink_factor
from minsum.paper.lp import require_time
from minsum.paper.options import Options
from minsum.paper.pictures import stage_pictures
from minsum.paper.pipeline import WORK_PER_JOB, Trace, check_lemma_2, checked_lane
from minsum.paper.relaxation import OVERCOUNT
from minsum.paper.roundings import Fitting
from minsum.paper.sizes import round_sizes
from minsum.paper.theorems import compression_notes
from minsum.results import Guarantee


def broadcast_trace(reduction: Reduction, options: Options) -> Trace:
    """Run every stage and check. An outcome's jobs are broadcasts, by their latest requests."""
    problem, passed = reduction.problem, set[str]()
    require_time(options.budget, WORK_PER_JOB * len(problem))
    names = [reduction.instance.names[job] for job in reduction.jobs]
    rounded = round_sizes(problem, options.beta, names=names)
    relaxation = BroadcastRelaxation(problem, rounded, options.epsilon, options.budget)

    periods, outcomes, blocks = [], [], []
    for period in relaxation.periods():
        requests = problem.part(period.jobs)
        periods.append(period)
        outcomes.append(round_broadcasts(requests, period.rounded, period.fractional, passed))
        blocks.append(Block(period.jobs, relaxation.tolls(requests, period.rates)))

    speed = final_speed(options.beta, broadcast_shrink(options.beta))
    lane = checked_lane(problem, periods, outcomes, speed, passed)
    bound = sum(period.dual // OVERCOUNT for period in periods)
    passed.add(check_lower_bound(bound, check_lemma_2(problem, rounded, passed)))
    return Trace(
        rounded,
        relaxation.epsilon,
        tuple(periods),
        tuple((outcome,) for outcome in outcomes),
        Blocks(tuple(blocks)),
        bound,
        (lane,),
        speed,
        2 * LOSS * (1 + relaxation.epsilon),
        frozenset(passed),
    )


def broadcast_guarantee(reduction: Reduction, options: Options) -> Guarantee:
    run = broadcast_trace(reduction, options)
    papers_shrink = 2 * shrink_factor(options.beta)
    sufficed = all(fits(outcome, papers_shrink) for (outcome,) in run.outcomes)
    verdict = (
        f"The paper's speed of {show(final_speed(options.beta, papers_shrink))} "
        f"{'sufficed' if sufficed else 'did not suffice'} for FIT on these requests."
    )
    return conclude(
        reduction,
        method=options.method,
        theorem="Section 3.3",
        lanes=run.lanes,
        speed=run.speed,
        ratio=run.ratio,
        witness=run.witness,
        expected_bound=run.bound,
        passed=run.passed,
        notes=[verdict, *compression_notes(run.epsilon)],
        stages=stage_pictures(reduction, run),
    )


def fits(outcome: Fitting, shrink: Fraction) -> bool:
    """Tell whether Lemma 8 still holds when FIT shrinks the broadcasts by only this much."""
    rounded = outcome.workload.rounded
    try:
        check_fit(rounded, outcome.pseudo, fit(rounded, outcome.pseudo, shrink))
    except CheckFailed:
        return False
    return True
