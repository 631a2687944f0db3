"""Hands out the open blocks in rounds of growing effort, and publishes the sum of the answers."""

import math
import time
from collections.abc import Iterator
from concurrent.futures import Executor
from heapq import nsmallest

from minsum.core.witnesses.base import MAX_STEPS
from minsum.core.witnesses.prices import Prices
from minsum.core.witnesses.tolls import Tolls
from minsum.solver.blocks.cutting import cut
from minsum.solver.blocks.parts import Part, mend, seconds_to_check, total_bound
from minsum.solver.blocks.slowdown import Slowdown
from minsum.solver.blocks.worker import BlockAnswer, BlockTask, appraise, solve_block
from minsum.solver.bounds.easy import quick_bound
from minsum.solver.bounds.prices import WORK_PER_TRIAL
from minsum.solver.incumbent import Incumbent
from minsum.solver.running.local import LocalExecutor
from minsum.solver.running.tasks import run_tasks
from minsum.solver.search.orders import offer
from minsum.toolkit.budget import WORK_PER_STEP, Budget

# An effort is work per job, for a block with a queue of the usual length.
_LEAST_EFFORT, _USEFUL_EFFORT, _FIRST_EFFORT, _MOST_EFFORT = 10, 200, 600, 10**6
_GROWTH = 5
_EFFORT_FOR_SMALL_BLOCKS = 2000
_SMALL_BLOCK, _LARGE_BLOCK = 8, 500
_ROUND_SHARE = 0.99
_CHECK_SHARE = 0.2
"""Checking a block's prices may take this share of its effort, unless one core checks for many."""
_STEPS_FOR_BLOCKS = 0.85 * MAX_STEPS


def solve_in_blocks(
    incumbent: Incumbent, budget: Budget, seed: int, executor: Executor, workers: int
) -> None:
    """Offer better orders and bounds until the gap closes or what is left would gain little.

    It stops in time for its last bound to be checked. A block whose worker fails or lies keeps
    the order and the bound that it had. Under a work limit, `workers` changes only the speed.
    """
    if not (incumbent.is_closed or budget.is_spent):
        _Rounds(incumbent, budget, seed, executor, workers).run()


class _Rounds:
    def __init__(
        self, incumbent: Incumbent, budget: Budget, seed: int, executor: Executor, workers: int
    ) -> None:
        self._incumbent, self._problem, self._budget = incumbent, incumbent.problem, budget
        self._seed, self._executor, self._workers = seed, executor, workers
        self._is_repeatable = budget.is_repeatable
        self._lanes = 1 if self._is_repeatable else workers
        # Our own processes run the same core, so they check their answers. We check all others.
        self._is_local = type(executor) is LocalExecutor
        self._check_share = _CHECK_SHARE * (1 if self._is_local else min(1, 2 / self._lanes))
        self._parts: list[Part] = []
        self._seconds_to_check = self._next_publication = 0.0
        self._steps_per_load = 0.0
        self._slowdown = Slowdown(workers)

    def run(self) -> None:
        self._cut()
        self._slowdown.note_crowding()
        wanted: float = _FIRST_EFFORT
        while not (self._incumbent.is_closed or self._budget.is_spent):
            self._seconds_to_check = seconds_to_check(self._parts)
            self._steps_per_load = _STEPS_FOR_BLOCKS / sum(part.load for part in self._parts)
            parts, effort = self._plan(wanted)
            if effort >= _LEAST_EFFORT:
                self._solve(parts, effort)
            elif not all(part.best.is_closed for part in self._parts):
                return
            self._publish()
            if not (self._incumbent.is_closed or self._budget.is_spent):
                self._parts = mend(self._problem, self._parts)
            wanted = min(max(wanted, effort * _GROWTH), _MOST_EFFORT)

    def _cut(self) -> None:
        count = len(self._problem)
        is_ample = self._affordable(count) >= _EFFORT_FOR_SMALL_BLOCKS
        place = [0] * count
        for index, job in enumerate(self._incumbent.order):
            place[job] = index
        for jobs in cut(self._problem, _SMALL_BLOCK if is_ample else _LARGE_BLOCK):
            if self._budget.is_spent:
                return
            self._parts.append(Part(self._problem, sorted(jobs, key=place.__getitem__)))
            quick_bound(self._parts[-1].best)
        self._budget.spend(10 * count)

    def _seconds_left(self) -> float:
        return max(
            0.0, self._budget.seconds_left - self._slowdown.crowding * self._seconds_to_check
        )

    def _affordable(self, jobs: int) -> float:
        """Return the effort that a round can spend on so many jobs and still check the answers."""
        left = self._budget.work_left if self._is_repeatable else self._seconds_left() * 1e6
        return _ROUND_SHARE * left * self._lanes / (1 + self._check_share) / jobs

    def _plan(self, wanted: float) -> tuple[list[Part], float]:
        """Choose the open blocks, or so few of the most promising that none just repeats itself."""
        parts = [part for part in self._parts if not part.best.is_closed]
        while parts:
            effort = self._affordable(sum(len(part.jobs) for part in parts))
            effort = effort if effort < _GROWTH * wanted / 2 else wanted
            idle = [part for part in parts if part.is_searched and not part.would_gain(effort)]
            if not idle:
                return sorted(parts, key=lambda part: -part.load), effort
            dropped = set(nsmallest(1 + len(idle) // 8, idle, key=lambda part: part.promise))
            parts = [part for part in parts if part not in dropped]
        return [], 0.0

    def _solve(self, parts: list[Part], effort: float) -> None:
        tasks, spent = self._tasks(parts, effort), []
        answers = run_tasks(self._executor, solve_block, tasks, self._workers, self._budget)
        for task, answer in answers:
            part = parts[task.number]
            if type(answer) is BlockAnswer:
                spent.append(self._accept(part, task, answer))
            part.is_searched, part.effort = True, max(part.effort, effort)
            if not self._is_repeatable and time.monotonic() > self._next_publication:
                self._publish()
        # Charged only now, so that the order in which answers arrive changes nothing.
        self._budget.spend(math.fsum(spent))

    def _accept(self, part: Part, task: BlockTask, answer: BlockAnswer) -> float:
        """Take what is true in the answer, and return the work to charge for it."""
        appraisal = answer.appraisal if task.is_trusted else None
        appraisal = appraisal or appraise(task, answer.witness, Budget(self._budget.seconds_left))
        before = part.best.bound
        part.accept_order(answer.order)
        part.best.offer_bound(appraisal.bound)
        after = part.best.bound
        self._seconds_to_check += after.seconds_to_check - before.seconds_to_check
        if task.trials and after is not before and isinstance(after.witness, Prices | Tolls):
            self._slowdown.note_check(task.trials * WORK_PER_TRIAL, appraisal.seconds)
        is_credible = type(answer.work) is float and 0 <= answer.work < task.work
        if is_credible and type(answer.seconds) is float and answer.seconds > 0:
            self._slowdown.note_work(answer.work, answer.seconds)
        return (answer.work if is_credible else task.work) + appraisal.steps * WORK_PER_STEP

    def _tasks(self, parts: list[Part], effort: float) -> Iterator[BlockTask]:
        """Size each task, once a worker is free, by the time that is left.

        Prices found in great haste are worthless, so if need be the last blocks go without.
        """
        waiting = sum(part.load for part in parts)
        work_left = effort * sum(len(part.jobs) for part in parts)
        work_per_load, least_share = work_left / waiting, _USEFUL_EFFORT / effort
        is_timed = not self._is_repeatable and math.isfinite(self._budget.seconds_left)
        self._slowdown.start_round(self._seconds_left())
        for number, part in enumerate(parts):
            share, seconds = 1.0, self._budget.seconds_left
            if is_timed:
                ahead = work_per_load * max(part.load, waiting / self._workers)
                left = self._seconds_left()
                share = self._slowdown.fitting_share(ahead, ahead * self._check_share, left)
            if share <= 0 or work_left <= 0:
                return
            usual = work_per_load * part.load
            work = min(usual * max(min(share, 1), least_share), work_left)
            least_check = min(work, usual * least_share) * _CHECK_SHARE
            check = max(work * self._check_share, least_check) if part.would_gain(effort) else 0
            if is_timed:
                allotted = self._slowdown.allot(work, check) * max(1, share)
                seconds = min(allotted, 0.8 * left)
            self._seed += 1
            yield BlockTask(
                number=number,
                problem=part.best.problem,
                order=part.best.order,
                seed=self._seed,
                work=work,
                trials=check / WORK_PER_TRIAL,
                seconds=seconds,
                is_repeatable=self._is_repeatable,
                most_steps=int(self._steps_per_load * part.load),
                is_trusted=self._is_local,
            )
            waiting, work_left = waiting - part.load, work_left - work

    def _publish(self) -> None:
        started = time.monotonic()
        offer(self._incumbent, [job for part in self._parts for job in part.order])
        self._incumbent.offer_bound(total_bound(self._parts, (p.jobs for p in self._parts), 0))
        # Seldom, since it reads every job; but the caller may stop us as the time runs out.
        took = time.monotonic() - started
        pause = max(3 * took, min(30 * took, self._seconds_left() / 2))
        self._next_publication = time.monotonic() + pause
