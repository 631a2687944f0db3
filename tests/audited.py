"""An incumbent for testing the finders of bounds."""

from minsum.core.witnesses.base import Meter
from minsum.solver.incumbent import Incumbent
from minsum.solver.search.orders import order_cost


class Audited(Incumbent):
    """Starts from the jobs as listed, and has the core check everything that it is offered."""

    def __init__(self, problem):
        super().__init__(problem, range(len(problem)), order_cost(problem, range(len(problem))))

    def offer_order(self, order, cost):
        assert sorted(order) == list(range(len(self.problem)))
        assert order_cost(self.problem, order) == cost
        super().offer_order(order, cost)

    def offer_bound(self, bound):
        assert bound.witness.bound(self.problem, Meter()) == bound.value
        super().offer_bound(bound)
