"""Each contestant, run on one case. Costs are as the core finds them, CP-SAT's too."""

import math
import time

import minsum
from benchmarks.ledger import Record
from benchmarks.sets import Case
from minsum.core.objectives import OBJECTIVES
from minsum.core.problem import reduce
from minsum.io.certificates import dump_certificate
from minsum.solver.running.local import available_cores
from minsum.solver.search import broadcast_orders

MINSUM, CP_SAT = "minsum", "CP-SAT"
BROADCAST_RULES = {
    "first come": broadcast_orders.first_come,
    "longest wait first": broadcast_orders.longest_wait_first,
}
_WEIGHT_FOR = {
    "flow": "weight_total_flow_time",
    "tardiness": "weight_total_tardiness",
    "throughput": "weight_tardy_jobs",
}


def run_minsum(case: Case, seconds: float, guarantee: bool) -> Record:
    jobs = case.load()
    started = time.perf_counter()
    solution = minsum.solve(jobs, case.objective, time_limit=seconds, guarantee=guarantee)
    elapsed = time.perf_counter() - started
    certificate = dump_certificate(solution.certificate)
    started = time.perf_counter()
    minsum.verify(jobs, certificate)
    return {
        "cost": int(solution.cost),
        "bound": int(solution.lower_bound),
        "seconds": elapsed,
        "check_seconds": time.perf_counter() - started,
        "certificate_bytes": len(certificate.encode()),
        "has_guarantee": solution.guarantee is not None,
    }


def suits_cp_sat(case: Case) -> bool:
    """PyJobShop lets a setup run during a break, so with both it would state another problem."""
    return not case.load().breaks


def run_cp_sat(case: Case, seconds: float) -> Record:
    """The cost is None where it found no schedule. Its bound is taken on trust."""
    from pyjobshop import Model

    jobs, model = case.load(), Model()
    machine, tasks = model.add_machine(), []
    for release, duration, weight, due in zip(
        jobs.release, jobs.duration, jobs.weight, jobs.due, strict=True
    ):
        job = model.add_job(weight=weight, release_date=release, due_date=due)
        tasks.append(model.add_task(job))
        model.add_mode(tasks[-1], machine, duration)
    if rules := jobs.rules:
        # The first job's setup follows a task of no length at time 0.
        model.add_mode(start := model.add_task(latest_end=0), machine, 0)
        for before, family in zip(
            [*tasks, start], [*rules.family, rules.first_family], strict=True
        ):
            for index, task in enumerate(tasks):
                if task is not before:
                    model.add_setup_time(machine, before, task, rules.setup_time(family, index))
    model.set_objective(**{_WEIGHT_FOR[case.objective]: 1})
    result = model.solve(time_limit=seconds, display=False, num_workers=available_cores())
    cost = None
    if math.isfinite(result.objective):
        starts = {
            "name": jobs.names,
            "start": [task.start for task in result.best.tasks[: len(jobs)]],
        }
        cost = minsum.audit(jobs, starts, objective=case.objective, check_only=True).cost
    return {"cost": cost, "bound": round(result.lower_bound), "seconds": result.runtime}


def run_rule(case: Case, rule: str) -> Record:
    reduction = reduce(case.load(), OBJECTIVES[case.objective])
    started = time.perf_counter()
    cost = reduction.in_user_units(BROADCAST_RULES[rule](reduction.problem).cost)
    return {"cost": int(cost), "bound": None, "seconds": time.perf_counter() - started}
