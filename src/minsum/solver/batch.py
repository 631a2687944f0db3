"""Solving many instances at once, on workers whose answers are verified again here."""

from collections.abc import Callable, Iterable
from concurrent.futures import Executor, wait
from dataclasses import dataclass, replace
from itertools import takewhile

from minsum.core.certificate import Result
from minsum.core.errors import CheckFailed, Rejected
from minsum.core.model import Instance
from minsum.core.numbers import Exact
from minsum.core.objectives import objective_for
from minsum.core.verify import require_plain_data, verify
from minsum.results import Guarantee, Infeasible, NoScheduleFound, Solution
from minsum.solver.running.crew import in_background
from minsum.solver.running.limits import Limits
from minsum.solver.running.local import LocalExecutor
from minsum.solver.running.tasks import POLL_SECONDS, Failure, run_tasks
from minsum.solver.supervisor import solve_instance
from minsum.toolkit.budget import Budget

SECONDS_TO_HAND_IN = 1.6
_REASONS_TO_STOP = ("time limit", "work limit", "interrupt")

Outcome = Solution | Infeasible | NoScheduleFound


@dataclass(frozen=True)
class Assignment:
    """One instance of a batch, with the arguments for `solve`."""

    number: int
    instance: Instance
    objective: str | None = None
    time_limit: float | None = None
    work_limit: float | None = None
    seed: int = 0
    workers: int = 1
    guarantee: bool = True


def solve_batch(
    assignments: Iterable[Assignment],
    executor: Executor,
    workers: int,
    deliver: Callable[[Assignment, Outcome | Failure], None],
) -> None:
    """Deliver each outcome as it arrives. After Ctrl-C, local workers hand in what they have."""
    drawing, waiting = Budget(), Budget()

    def collect() -> None:
        tasks = takewhile(lambda _: not drawing.is_spent, assignments)
        for task, answer in run_tasks(executor, _solve, tasks, workers, waiting):
            deliver(task, answer if isinstance(answer, Failure) else _accept(task, answer))

    collecting = in_background(collect)
    try:
        while not wait([collecting], POLL_SECONDS).done:
            pass
    except KeyboardInterrupt:
        drawing.stop()
        if isinstance(executor, LocalExecutor):
            executor.interrupt()
            wait([collecting], SECONDS_TO_HAND_IN)
    finally:
        waiting.stop()
    collecting.result()


def _solve(task: Assignment) -> Outcome:
    try:
        return solve_instance(
            task.instance,
            task.objective,
            Limits(task.time_limit, task.work_limit),
            seed=task.seed,
            workers=task.workers,
            guarantee=task.guarantee,
        )
    except (Infeasible, NoScheduleFound) as refusal:
        return refusal


def _accept(task: Assignment, answer: object) -> Outcome | Failure:
    try:
        if isinstance(answer, NoScheduleFound):
            return answer
        if isinstance(answer, Infeasible):
            if not verify(task.instance, answer.certificate).is_infeasible:
                raise Rejected("its certificate does not refute the jobs")
            return Infeasible(answer.certificate, task.instance)
        if not isinstance(answer, Solution):
            raise Rejected(f"it is a {type(answer).__name__}, not a solution")
        _check_solution(task, answer)
    except (Rejected, AttributeError, TypeError) as rejection:
        return Failure(CheckFailed("a worker's answer", str(rejection)))
    guarantee = answer.guarantee and replace(answer.guarantee, instance=task.instance)
    return replace(answer, instance=task.instance, guarantee=guarantee)


def _check_solution(task: Assignment, solution: Solution) -> None:
    """Reject unless the certificate holds, and states every figure of the solution."""
    require_plain_data(_figures(solution))
    established = verify(task.instance, solution.certificate)
    objective = objective_for(task.instance, task.objective).name
    results = [
        result
        for section in solution.certificate.sections
        for result in section.results
        if result.schedule.machines == 1
    ]
    speed = solution.matching_speed
    claims = {
        "objective": solution.objective == established.objective == objective,
        "lower bound": solution.lower_bound == established.lower_bound,
        "schedule": solution.schedule.speed == 1
        and any((r.schedule, r.cost) == (solution.schedule, solution.cost) for r in results),
        "matching speed": speed is None or _reaches(results, speed, established.lower_bound),
        "reason to stop": solution.stopped_by
        in (("optimal",) if solution.is_optimal else _REASONS_TO_STOP),
        "guarantee": solution.guarantee is None or _states(solution, solution.guarantee),
    }
    for claim, is_stated in claims.items():
        if not is_stated:
            raise Rejected(f"its {claim} is not what its certificate states")


def _figures(solution: Solution) -> tuple[object, ...]:
    """Return what is compared with the certificate, where an inexact twin would pass as equal."""
    own = solution.cost, solution.lower_bound, solution.matching_speed, solution.schedule
    if (paper := solution.guarantee) is None:
        return own
    return *own, paper.cost, paper.lower_bound, paper.ratio, paper.speed, paper.least_speed


def _reaches(results: Iterable[Result], speed: Exact, cost: Exact) -> bool:
    return any(result.schedule.speed == speed and result.cost <= cost for result in results)


def _states(solution: Solution, guarantee: Guarantee) -> bool:
    whole, schedule = solution.certificate, guarantee.schedule
    section = whole.sections[-1]
    return (
        guarantee.certificate == replace(whole, sections=(section,))
        and (guarantee.objective, guarantee.lower_bound) == (whole.objective, section.lower_bound)
        and (guarantee.speed, guarantee.machines) == (schedule.speed, schedule.machines)
        and (schedule, guarantee.cost, guarantee.ratio)
        in [(result.schedule, result.cost, result.ratio) for result in section.results]
        and _reaches(section.results, guarantee.least_speed, guarantee.ratio * section.lower_bound)
    )
