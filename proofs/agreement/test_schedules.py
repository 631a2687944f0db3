"""Both checkers say the same of schedules under a workshop's rules."""

from dataclasses import replace
from fractions import Fraction
from itertools import islice
from random import Random

from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from agreement.checkers import agreed
from agreement.drawing import stating
from minsum import Rejected, Schedule
from minsum.core.certificate import Result
from minsum.core.feasibility import check_schedule
from minsum.core.objectives import OBJECTIVES as BY_NAME
from minsum.core.witnesses.subsets import Subsets
from minsum.core.workshop.problem import reduce_with_rules
from workshop_oracle import OBJECTIVES, plans, workshops


def listed(times):
    """Return the schedule of {name: (start, end)}, in half units."""
    starts, ends = (tuple(int(2 * run[side]) for run in times.values()) for side in (0, 1))
    return Schedule(Fraction(1), 1, 2, tuple(times), (0,) * len(times), starts, ends)


def shifted(random, times):
    """Move one run, or only one of its ends, by a little."""
    name, by = random.choice(sorted(times)), Fraction(random.choice((-4, -2, -1, 1, 2, 4)), 2)
    (start, end), (early, late) = times[name], random.choice(((1, 1), (1, 1), (1, 0), (0, 1)))
    return times | {name: (start + by * early, end + by * late)}


def test_schedules_under_rules_agree():
    """Feasible ones are nudged, so that each rule in turn is just kept or just broken."""
    reasons = []

    @settings(max_examples=150, derandomize=True, deadline=None, suppress_health_check=HealthCheck)
    @given(workshops(), st.sampled_from(OBJECTIVES))
    def compare(instance, objective):
        random, reduction = Random(instance.digest), reduce_with_rules(instance, BY_NAME[objective])
        for _, times in islice(plans(instance), 2):
            for schedule in map(listed, (times, *(shifted(random, times) for _ in range(4)))):
                try:
                    cost = check_schedule(instance, reduction.objective, schedule)
                except Rejected:
                    cost = 0
                certificate = stating(reduction, Subsets(0), (Result(schedule, Fraction(cost)),))
                names = random.sample(instance.names, len(instance))
                given_as = instance.in_order(tuple(names))
                reasons.append(agreed(given_as, replace(certificate, jobs=instance.names)).reason)

    compare()
    faults = ("fixed start", "latest end", "predecessor", "across a break", "is free", "its setup")
    assert "" in reasons
    assert [fault for fault in faults if not any(fault in reason for reason in reasons)] == []
