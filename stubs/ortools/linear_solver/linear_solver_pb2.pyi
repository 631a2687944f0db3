from collections.abc import Sequence

MPSOLVER_FEASIBLE: int
MPSOLVER_OPTIMAL: int

class _Variables:
    def add(self, *, lower_bound: float, objective_coefficient: float) -> object: ...

class _Constraints:
    def add(
        self,
        *,
        lower_bound: float,
        upper_bound: float,
        var_index: Sequence[int],
        coefficient: Sequence[float],
    ) -> object: ...

class MPModelProto:
    variable: _Variables
    constraint: _Constraints

class MPModelRequest:
    model: MPModelProto
    solver_time_limit_seconds: float
    def __init__(self, *, solver_type: str) -> None: ...

class MPSolutionResponse:
    status: int
    variable_value: Sequence[float]
    dual_value: Sequence[float]
