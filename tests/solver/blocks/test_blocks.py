"""Solving in blocks: right answers from honest workers, and no wrong ones from the others."""

from concurrent.futures import Executor, Future, ThreadPoolExecutor
from dataclasses import replace
from random import Random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from minsum import Instance, Job
from minsum.core.objectives import OBJECTIVES
from minsum.core.problem import Problem, reduce
from minsum.core.verify import require_plain_data
from minsum.core.witnesses.base import Meter, Witness
from minsum.core.witnesses.blocks import Block, Blocks
from minsum.core.witnesses.prices import Prices
from minsum.core.witnesses.subsets import Subsets
from minsum.core.witnesses.tariff import Tariff
from minsum.core.witnesses.walks import Walks
from minsum.solver.blocks import rounds, solve_in_blocks, suits
from minsum.solver.blocks.cutting import cut
from minsum.solver.blocks.worker import Appraisal
from minsum.solver.bounds.easy import quick_bound
from minsum.solver.incumbent import Bound
from minsum.solver.running.local import LocalExecutor
from minsum.solver.search.dispatch import best_rule
from minsum.solver.search.orders import order_cost
from minsum.toolkit.budget import Budget
from oracle import instances, optimum


class Tampering(Executor):
    """Runs each task at once, and passes its answer through `tamper`."""

    def __init__(self, tamper=lambda answer: answer):
        self.tamper, self.tasks = tamper, []

    def submit(self, function, task):
        self.tasks.append(task)
        future = Future()
        try:
            future.set_result(self.tamper(function(task)))
        except OSError as error:
            future.set_exception(error)
        return future


def stream(count, load=0.9, *, slack=0, is_step=False, tick=1):
    draw = Random(count).randint
    release = tuple(draw(0, int(count * 50.5 * tick / load)) for _ in range(count))
    duration = tuple(draw(tick, 100 * tick) for _ in release)
    weight = tuple(draw(1, 10) for _ in release)
    due = tuple(r + p + draw(0, slack * tick) for r, p in zip(release, duration, strict=True))
    return Problem(release, duration, weight, due if slack else release, is_step)


def solved(problem, effort, executor=None, workers=1):
    """Solve, and confirm that the order and the bound are what the incumbent says."""
    incumbent = best_rule(problem)
    budget = Budget(work=effort * len(problem))
    solve_in_blocks(incumbent, budget, 0, executor or Tampering(), workers)
    assert sorted(incumbent.order) == list(range(len(problem)))
    assert order_cost(problem, incumbent.order) == incumbent.cost
    require_plain_data(incumbent.bound.witness, depth=3)
    assert incumbent.bound.witness.bound(problem, Meter()) == incumbent.bound.value
    return incumbent


def gap(incumbent):
    return 1 - incumbent.bound.value / incumbent.cost


@pytest.mark.parametrize("is_step", [False, True])
@pytest.mark.parametrize("size", [1, 8, 500])
def test_a_cut_holds_every_job_once(size, is_step):
    """A job left out would vanish from the schedule."""
    blocks = cut(stream(2000, slack=100, is_step=is_step), size)
    assert sorted(job for block in blocks for job in block) == list(range(2000))
    assert len(blocks) > 2


def test_the_longest_pause_nearby_is_chosen():
    """There, one block's order is least likely to run into the next."""
    release = (0, 2, 4, 50, 52, 54)
    assert cut(Problem(release, (1,) * 6, (1,) * 6, release), 4)[0] == [0, 1, 2]


def test_no_cut_lets_a_long_job_wait_for_free():
    """Alone with the jobs before a cut, it would run after them all and hold up nobody."""
    short = stream(600, 0.5)
    columns = (0, *short.release), (3000, *short.duration), (1, *short.weight)
    assert len(cut(short, 1)) > 100
    assert len(cut(Problem(*columns, columns[0]), 1)) == 1


def test_local_workers_check_their_own_answers_to_the_same_result():
    """Where the core runs changes neither the bound nor the work that is counted."""
    problem = stream(60, 0.7, tick=1000)
    with LocalExecutor(1) as executor:
        assert solved(problem, 3000, executor).bound.witness == solved(problem, 3000).bound.witness


def test_only_problems_that_fall_apart_suit():
    """One long queue, a small problem and broadcast are better solved whole."""
    assert suits(stream(2000))
    assert suits(stream(2000, 1.5, slack=300, is_step=True))
    assert suits(stream(100, 0.5, tick=10**6))
    assert not suits(stream(2000, 2))
    assert not suits(stream(50, 0.5))
    assert not suits(replace(stream(2000), page=tuple(range(2000))))
    assert not suits(Problem((), (), (), ()))


@pytest.mark.parametrize("objective", ["flow", "tardiness", "throughput"])
@settings(max_examples=15)
@given(data=st.data())
def test_far_apart_clusters_are_solved_to_their_summed_optimum(objective, data):
    """Each block has its own clock, so gaps of 1.7e18 lose nothing."""
    clusters = [data.draw(instances(objective, max_jobs=4, max_time=6)) for _ in range(3)]
    jobs = [
        Job(
            duration=job.duration,
            weight=job.weight,
            release_date=job.release_date + shift,
            due_date=None if job.due_date is None else job.due_date + shift,
        )
        for cluster, shift in zip(clusters, (0, 17 * 10**17, 34 * 10**17), strict=True)
        for job in cluster
    ]
    reduction = reduce(Instance(jobs), OBJECTIVES[objective])
    incumbent = solved(reduction.problem, 10**6)
    assert incumbent.bound.value == incumbent.cost
    assert reduction.in_user_units(incumbent.cost) == sum(optimum(c, objective) for c in clusters)


def test_mending_the_seams_proves_the_whole_optimal():
    """Blocks whose best orders collide are joined and solved again, until none do."""
    executor = Tampering()
    incumbent = solved(stream(150, 0.6), 10**5, executor)
    assert incumbent.bound.value == incumbent.cost
    largest = max(map(len, cut(incumbent.problem, 8)))
    assert max(len(task.problem) for task in executor.tasks) > largest


@pytest.mark.parametrize(
    ("problem", "most"),
    [(stream(1200), 0.06), (stream(1200, 1.3, slack=400, is_step=True), 0.2)],
    ids=["flow", "throughput"],
)
def test_a_long_stream_gets_a_small_gap(problem, most):
    """The first order and bound alone leave more than twice as much."""
    first = best_rule(problem)
    quick_bound(first)
    assert gap(solved(problem, 700)) < most < gap(first) / 2


def test_prices_fit_the_steps_that_a_very_long_instance_leaves_to_a_block(monkeypatch):
    """Prices that the core refuses would leave a block with its first bound."""
    problem = stream(3000)
    monkeypatch.setattr(rounds, "_STEPS_FOR_BLOCKS", 400 * len(problem))
    blocks = solved(problem, 700).bound.witness.blocks
    assert {block.witness.kind for block in blocks} == {"prices"}


def test_a_work_limit_gives_the_same_result_on_any_number_of_workers():
    """Answers arrive in any order from threads, and that changes nothing."""
    problem = stream(150, 0.7, tick=1000)
    alone = solved(problem, 3000)
    with ThreadPoolExecutor(3) as threads:
        together = solved(problem, 3000, threads, 3)
    assert (together.order, together.bound.witness) == (alone.order, alone.bound.witness)


class Flattering(Witness):
    kind = "flattering"

    def derive(self, problem, meter):
        return 10**9


def die(answer):
    raise OSError("the worker is gone")


def spoil(**fields):
    return lambda answer: replace(answer, **{"order": (), "witness": None, **fields})


@pytest.mark.parametrize(
    "tamper",
    [
        die,
        lambda answer: None,
        lambda answer: replace(answer, order=answer.order[1:], witness=None),
        lambda answer: replace(answer, order=(0,) * len(answer.order), witness=None),
        lambda answer: replace(answer, order=tuple(map(float, answer.order)), witness=None),
        spoil(order=None, work=float("nan")),
        spoil(witness="optimal"),
        spoil(appraisal=Appraisal(Bound(10**9, Blocks(())), 0, 0.0)),
        spoil(witness=Flattering()),
        spoil(witness=Walks(10**9, 1, ())),
        spoil(witness=Prices(Tariff(1, (10**9,), (-1,)))),
        spoil(witness=Prices(Tariff(1, (0.5,), (1,)))),
        spoil(witness=Prices(3)),
        spoil(witness=Blocks((Block((0, 0), Subsets(10**9)),))),
    ],
)
def test_a_bad_answer_leaves_its_block_as_it_was(tamper):
    """Every block falls back on its first order and bound, and nothing is raised."""
    problem = stream(40, 0.7)
    first = best_rule(problem)
    quick_bound(first)
    executor = Tampering(tamper)
    incumbent = solved(problem, 3000, executor)
    assert executor.tasks
    assert incumbent.cost == first.cost
    assert incumbent.bound.value == pytest.approx(first.bound.value, abs=len(executor.tasks))


def test_one_dead_worker_costs_only_its_own_block():
    """The other blocks' answers still count."""
    problem, answers = stream(80, 0.6), []

    def lose_the_first(answer):
        answers.append(answer)
        return answer if len(answers) > 1 else None

    assert gap(solved(problem, 3000, Tampering(lose_the_first))) < gap(
        solved(problem, 3000, Tampering(die))
    )


def test_a_small_budget_goes_to_a_few_blocks():
    """Spread over all of them, it would buy prices that are worse than the first bound."""
    problem, executor = stream(4000), Tampering()
    first = best_rule(problem)
    quick_bound(first)
    assert solved(problem, 100, executor).bound.value > 1.005 * first.bound.value
    assert len(executor.tasks) < len(cut(problem, 500))
