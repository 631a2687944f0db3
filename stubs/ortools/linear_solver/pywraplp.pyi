from ortools.linear_solver.linear_solver_pb2 import MPModelRequest, MPSolutionResponse

class Solver:
    @staticmethod
    def SolveWithProto(request: MPModelRequest, response: MPSolutionResponse, /) -> None: ...
