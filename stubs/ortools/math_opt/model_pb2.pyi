class _Ranges:
    ids: list[int]
    lower_bounds: list[float]
    upper_bounds: list[float]

class VariablesProto(_Ranges):
    integers: list[bool]

class _Vector:
    ids: list[int]
    values: list[float]

class ObjectiveProto:
    linear_coefficients: _Vector

class _Matrix:
    row_ids: list[int]
    column_ids: list[int]
    coefficients: list[float]

class ModelProto:
    variables: VariablesProto
    objective: ObjectiveProto
    linear_constraints: _Ranges
    linear_constraint_matrix: _Matrix
