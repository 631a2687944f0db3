"""A run under rules that ends without an order: a refutation that the core accepts, or nothing."""

from typing import NoReturn

from minsum.core.problem import Reduction
from minsum.core.verify import verify
from minsum.results import Infeasible, NoScheduleFound
from minsum.solver.incumbent import Incumbent
from minsum.toolkit.own_work import certificate_for, own_work


def give_up(reduction: Reduction, incumbent: Incumbent, stopped_by: str) -> NoReturn:
    if not incumbent.is_closed:
        raise KeyboardInterrupt if stopped_by == "interrupt" else NoScheduleFound(stopped_by)
    certificate = certificate_for(reduction, (), incumbent.bound.witness)
    with own_work("refutation"):
        verify(reduction.instance, certificate)
    raise Infeasible(certificate, reduction.instance)
