"""OR-Tools' LP solvers behind one signature. Nothing that they return is trusted."""

import math
import signal
import time
from collections.abc import Callable
from dataclasses import dataclass
from datetime import timedelta
from functools import partial

import numpy as np
from numpy.typing import NDArray
from ortools.linear_solver import linear_solver_pb2, pywraplp

from minsum.paper.signals import keeping_ctrl_c

ENDLESS_SECONDS = 1e8
"""Three years. Much longer limits overflow in the solvers."""

Floats = NDArray[np.float64]
Indices = NDArray[np.int64]


@dataclass(frozen=True)
class Equations:
    """A x = right, with the entries of A sorted by row and then by column."""

    rows: Indices
    columns: Indices
    entries: Floats
    right: Floats


Backend = Callable[[Equations, Floats, float], tuple[Floats, Floats] | None]
"""Minimises the costs over x >= 0 within some seconds, and returns x and the duals, or None."""


def _linear_solver(
    solver: str, equations: Equations, costs: Floats, seconds: float
) -> tuple[Floats, Floats] | None:
    request = linear_solver_pb2.MPModelRequest(solver_type=solver)
    if seconds < ENDLESS_SECONDS:
        request.solver_time_limit_seconds = seconds
    add_variable, add_row = request.model.variable.add, request.model.constraint.add
    for cost in costs.tolist():
        add_variable(lower_bound=0.0, objective_coefficient=cost)
    columns, entries = equations.columns.tolist(), equations.entries.tolist()
    firsts = np.searchsorted(equations.rows, np.arange(len(equations.right) + 1)).tolist()
    for right, first, last in zip(equations.right.tolist(), firsts, firsts[1:], strict=False):
        add_row(
            lower_bound=right,
            upper_bound=right,
            var_index=columns[first:last],
            coefficient=entries[first:last],
        )
    response = linear_solver_pb2.MPSolutionResponse()
    wall, processor = time.monotonic(), time.process_time()
    with keeping_ctrl_c():
        pywraplp.Solver.SolveWithProto(request, response)
    took = max(time.monotonic() - wall, time.process_time() - processor)
    if response.status == linear_solver_pb2.MPSOLVER_FEASIBLE and took < seconds - 1:
        # CLP takes Ctrl-C for itself, and shows it only by stopping before either clock runs out.
        signal.raise_signal(signal.SIGINT)
    if response.status != linear_solver_pb2.MPSOLVER_OPTIMAL:
        return None
    return np.array(response.variable_value), np.array(response.dual_value)


def highs(equations: Equations, costs: Floats, seconds: float) -> tuple[Floats, Floats] | None:
    """Go through MathOpt, since OR-Tools' other routes return row activities as HiGHS's duals."""
    from ortools.math_opt import model_pb2
    from ortools.math_opt.python import mathopt

    width, height = len(costs), len(equations.right)
    proto = model_pb2.ModelProto()
    proto.variables.ids.extend(range(width))
    proto.variables.lower_bounds.extend([0.0] * width)
    proto.variables.upper_bounds.extend([math.inf] * width)
    proto.variables.integers.extend([False] * width)
    proto.objective.linear_coefficients.ids.extend(range(width))
    proto.objective.linear_coefficients.values.extend(costs.tolist())
    proto.linear_constraints.ids.extend(range(height))
    proto.linear_constraints.lower_bounds.extend(equations.right.tolist())
    proto.linear_constraints.upper_bounds.extend(equations.right.tolist())
    proto.linear_constraint_matrix.row_ids.extend(equations.rows.tolist())
    proto.linear_constraint_matrix.column_ids.extend(equations.columns.tolist())
    proto.linear_constraint_matrix.coefficients.extend(equations.entries.tolist())
    model = mathopt.Model.from_model_proto(proto)
    limit = timedelta(seconds=seconds) if seconds < ENDLESS_SECONDS else None
    result = mathopt.solve(
        model, mathopt.SolverType.HIGHS, params=mathopt.SolveParameters(time_limit=limit)
    )
    if result.termination.reason != mathopt.TerminationReason.OPTIMAL:
        return None
    values = result.variable_values(list(model.variables()))
    return np.array(values), np.array(result.dual_values(list(model.linear_constraints())))


clp: Backend = partial(_linear_solver, "CLP_LINEAR_PROGRAMMING")
glop: Backend = partial(_linear_solver, "GLOP_LINEAR_PROGRAMMING")
BACKENDS: tuple[Backend, ...] = (clp, glop, highs)
FEW_COLUMNS = 20_000


def backends_for(columns: int) -> list[Backend]:
    """GLOP fails on large programs, and CLP can swallow a Ctrl-C during a small one."""
    return sorted(BACKENDS, key=lambda backend: columns > FEW_COLUMNS or backend is not glop)
