from concurrent.futures import Executor, Future
from dataclasses import replace

import pytest

import minsum
from minsum.claims import generate
from minsum.solver.batch import Assignment, solve_batch

JOBS = generate("random", jobs=8, load=3)


class Liar(Executor):
    def __init__(self, alter):
        self.alter = alter

    def submit(self, function, task):
        future = Future()
        future.set_result(self.alter(function(task)))
        return future


def outcome_from(executor):
    outcomes = []
    task = Assignment(0, JOBS, work_limit=10)
    solve_batch([task], executor, 1, lambda _, outcome: outcomes.append(outcome))
    return outcomes[0]


def test_an_honest_answer_is_accepted():
    """The checks below reject for their own reason, not every answer."""
    assert outcome_from(Liar(lambda answer: answer)).is_optimal


@pytest.mark.parametrize(
    ("alter", "reason"),
    [
        (lambda s: None, "not a solution"),
        (lambda s: replace(s, cost=s.cost - 1), "schedule"),
        (lambda s: replace(s, schedule=s.guarantee.schedule, cost=s.guarantee.cost), "schedule"),
        (lambda s: replace(s, lower_bound=s.lower_bound + 1), "lower bound"),
        (lambda s: replace(s, cost=float(s.cost)), "float"),
        (lambda s: replace(s, matching_speed=0), "matching speed"),
        (lambda s: replace(s, stopped_by="time limit"), "reason to stop"),
        (lambda s: replace(s, guarantee=replace(s.guarantee, ratio=1)), "guarantee"),
        (lambda s: replace(s, guarantee=replace(s.guarantee, least_speed=0)), "guarantee"),
        (lambda s: minsum.solve(JOBS, "flow"), "objective"),
        (lambda s: minsum.solve(generate("random", jobs=3)), "other jobs"),
    ],
)
def test_a_workers_word_is_not_taken(alter, reason):
    """Every figure that reaches the user is checked against the verified certificate."""
    assert reason in str(outcome_from(Liar(alter)).error)
