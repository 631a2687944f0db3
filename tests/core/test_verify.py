"""`verify` states what follows and no more, and rejects each false certificate for its reason."""

import pickle
from dataclasses import replace
from fractions import Fraction

import pytest

from minsum import Instance, Job, Rejected
from minsum.core.certificate import Certificate, Result, Section
from minsum.core.errors import CheckFailed
from minsum.core.schedule import Schedule
from minsum.core.verify import verify
from minsum.core.witnesses.base import Meter
from minsum.core.witnesses.blocks import Block, Blocks
from minsum.core.witnesses.prices import Prices
from minsum.core.witnesses.subsets import Subsets
from minsum.core.witnesses.tariff import Tariff
from minsum.core.witnesses.tolls import Tolls
from minsum.core.witnesses.walks import Stage, Walks

JOBS = Instance([Job(name="a", duration=1), Job(name="b", duration=2)])
BEST = Result(Schedule(Fraction(1), 1, 1, ("a", "b"), (0, 0), (0, 1), (1, 3)), Fraction(4))
WORSE = Result(replace(BEST.schedule, start=(2, 0), end=(3, 2)), Fraction(5))
FAST = Result(replace(BEST.schedule, speed=Fraction(2), time_scale=2), Fraction(2))
WIDE = Result(Schedule(Fraction(1), 2, 1, ("a", "b"), (0, 1), (0, 0), (1, 2)), Fraction(3))
SECTION = Section(Fraction(4), Subsets(9), (BEST,))
GOOD = Certificate(JOBS.digest, "flow", (SECTION,))


def altered(**changes):
    return replace(GOOD, sections=(replace(SECTION, **changes),))


def priced(denominator, ends, rates):
    return altered(witness=Prices(Tariff(denominator, ends, rates)))


def blocked(*blocks):
    return altered(witness=Blocks(tuple(Block(jobs, Subsets(9)) for jobs in blocks)))


def nested(depth):
    return Blocks((Block((0, 1), nested(depth - 1)),)) if depth else Subsets(9)


class Impostor(Subsets):
    def derive(self, problem, meter):
        return 5


def test_an_optimum_is_established_across_sections():
    """The highest bound meets the cheapest schedule for the user's own machine."""
    weaker = Section(Fraction(2), Subsets(2), (replace(BEST, ratio=Fraction(2)), WIDE))
    sections = weaker, replace(SECTION, results=(WORSE, FAST))
    established = verify(JOBS, replace(GOOD, sections=sections))
    assert (established.objective, established.lower_bound, established.cost) == ("flow", 4, 4)
    assert established.is_optimal
    assert established.statements == (
        "No schedule on 1 machine of speed 1 has a weighted flow time below 2.",
        "A feasible schedule on 1 machine of speed 1 costs 4, at most 2 times that bound.",
        "A feasible schedule on 2 machines of speed 1 costs 3.",
        "No schedule on 1 machine of speed 1 has a weighted flow time below 4.",
        "A feasible schedule on 1 machine of speed 1 costs 5.",
        "A feasible schedule on 1 machine of speed 2 costs 2.",
        "So 4 is the optimum on 1 machine of speed 1.",
    )


@pytest.mark.parametrize(
    ("result", "bound", "cost"), [(FAST, 2, None), (WIDE, 3, None), (WORSE, 4, 5)]
)
def test_no_optimum_is_claimed_from_another_machine_or_across_a_gap(result, bound, cost):
    """A faster or a second machine may meet the bound, and that proves nothing about the user's."""
    certificate = altered(lower_bound=Fraction(bound), witness=Subsets(bound), results=(result,))
    established = verify(JOBS, certificate)
    assert (established.cost, established.is_optimal) == (cost, False)
    assert "optimum" not in "".join(established.statements)


@pytest.mark.parametrize(
    ("certificate", "reason"),
    [
        (replace(GOOD, digest=Instance([]).digest), "is for other jobs"),
        (replace(GOOD, sections=()), "states nothing"),
        (replace(GOOD, objective="makespan"), "unknown objective 'makespan'"),
        (replace(GOOD, objective="broadcast"), "broadcast needs a page"),
        (replace(GOOD, objective="tardiness"), "lower bound is 4; its witness gives 0"),
        (altered(lower_bound=Fraction(9, 2)), "lower bound is 4.5; its witness gives 4"),
        (altered(lower_bound=Fraction(3)), "lower bound is 3; its witness gives 4"),
        (altered(results=(replace(WORSE, cost=BEST.cost),)), "cost is 4; its schedule costs 5"),
        (
            altered(results=(replace(WORSE, ratio=Fraction(6, 5)),)),
            "5 is not within 1.2 times the lower bound 4",
        ),
        (altered(results=(replace(BEST, ratio=Fraction(-1)),)), "not within -1 times"),
        (priced(0, (), ()), "prices have denominator 0"),
        (priced(1, (1,), (-1,)), "price from 0 to 1 is negative: -1"),
        (priced(1, (2, 2), (1, 1)), "period runs from 2 to 2"),
        (priced(1, (1, 2), (1,)), "1 prices for 2 periods"),
        (priced(1, (10**799,), (10**799,)), "its witness gives 0"),
        (priced(1, (10**800,), (1,)), "more than 800 digits"),
        (altered(lower_bound=Fraction(1, 10**800)), "more than 800 digits"),
        (blocked((0, 1), (1,)), "job number 1, which is unknown or repeated"),
        (blocked((0, -1)), "job number -1, which is unknown or repeated"),
        (altered(witness=Blocks((Block((0,), Subsets(9), 1),))), "from 1, which is after a job's"),
        (altered(witness=Blocks((Block((0,), Walks(1, 1, ()), -(10**12)),))), "is negative"),
        (altered(witness=Tolls(Tariff(1, (), ()), ())), "0 tolls for"),
        (altered(witness=nested(20)), "nested more than 32 deep"),
        (altered(witness=Impostor(5), lower_bound=Fraction(5)), "cannot hold a Impostor"),
        (altered(witness=Subsets(4.0)), "cannot hold a float"),
        (altered(witness=Blocks((1,))), "cannot hold a int"),
        (priced(1, [1], [1]), "cannot hold a list"),
        (priced(1, (1.0,), (1,)), "cannot hold a float"),
    ],
)
def test_each_false_certificate_is_rejected_for_its_reason(certificate, reason):
    """Every check in `verify` is seen to fail."""
    with pytest.raises(Rejected, match=reason):
        verify(JOBS, certificate)


def test_a_fraction_cannot_stand_in_for_an_integer():
    """A refutation of costs up to 3.5 would otherwise pass for a bound of 4.5."""
    walks = Walks(Fraction(9, 2), 1, (Stage(False, (0, 1), (0, 0)),))
    with pytest.raises(Rejected, match="cannot hold a Fraction"):
        verify(JOBS, altered(witness=walks, lower_bound=Fraction(9, 2)))


def test_a_ratio_may_be_below_one_but_not_below_zero():
    """A faster machine can beat the bound. A negative ratio says nothing, even of a cost of 0."""
    assert verify(JOBS, altered(results=(replace(FAST, ratio=Fraction(1, 2)),))).lower_bound == 4

    def free(ratio):
        result = Result(BEST.schedule, Fraction(0), Fraction(ratio))
        return replace(altered(lower_bound=Fraction(0), results=(result,)), objective="tardiness")

    assert verify(JOBS, free(0)).is_optimal
    with pytest.raises(Rejected, match="not within -1 times"):
        verify(JOBS, free(-1))


@pytest.mark.parametrize(("ratio", "words"), [(0, "0 times that bound"), (1, "that bound")])
def test_a_ratio_is_stated_as_it_was_checked(ratio, words):
    """Only a ratio of 1 goes without saying."""
    result = Result(BEST.schedule, Fraction(0), Fraction(ratio))
    free = replace(altered(lower_bound=Fraction(0), results=(result,)), objective="tardiness")
    assert verify(JOBS, free).statements[1].endswith(f"costs 0, at most {words}.")


def test_a_witness_for_jobs_is_rejected_for_broadcast():
    """One broadcast serves both requests, so prices that charge each would prove too much."""
    requests = Instance([Job(duration=1, page="p")] * 2)
    section = Section(Fraction(3), Prices(Tariff(1, (1,), (1,))), ())
    with pytest.raises(Rejected, match="'prices' says nothing about this objective"):
        verify(requests, Certificate(requests.digest, "broadcast", (section,)))


def test_nesting_is_counted_in_records_and_tuples():
    """Nine levels of blocks fit, and a tenth does not."""
    assert verify(JOBS, altered(witness=nested(9))).is_optimal
    with pytest.raises(Rejected, match="nested more than 32 deep"):
        verify(JOBS, altered(witness=nested(10)))


def test_every_schedule_is_paid_for_before_it_is_checked():
    """Many short schedules for many jobs cannot outrun the meter."""
    meter = Meter()
    verify(JOBS, altered(lower_bound=Fraction(0), witness=Blocks(()), results=(BEST,) * 3), meter)
    assert meter.spent == len(JOBS) * (1 + 3 * 10 + 3)


def test_the_meter_stops_at_its_limit():
    """All sections draw on one meter, and exactly its limit may be spent."""
    meter = Meter()
    verify(JOBS, GOOD, meter)
    assert verify(JOBS, GOOD, Meter(meter.spent)).is_optimal
    with pytest.raises(Rejected, match=f"would take over {meter.spent:,} steps"):
        verify(JOBS, replace(GOOD, sections=(SECTION, SECTION)), Meter(meter.spent))


def test_a_failed_check_survives_the_way_back_from_a_worker():
    """It is pickled between processes, and still names the check."""
    failure = pickle.loads(pickle.dumps(CheckFailed("Lemma 6", "too full")))
    assert (failure.check, str(failure)) == ("Lemma 6", "Lemma 6: too full")


def test_a_huge_horizon_is_refused_before_it_is_walked():
    """The meter is charged first, so the check neither hangs nor fills the memory."""
    jobs = Instance([Job(duration=1), Job(duration=1, release_date=10**12)])
    section = Section(Fraction(1), Walks(1, 1, ()), ())
    with pytest.raises(Rejected, match="would take over"):
        verify(jobs, Certificate(jobs.digest, "flow", (section,)))


def test_prices_refuse_a_workshop_before_they_count_their_steps():
    """That count divides by weights, and a refutation's are 0."""
    jobs = Instance(JOBS, now=1)
    refutation = Prices(Tariff(1, tuple(range(1, 50)), (1,) * 49))
    with pytest.raises(Rejected, match="knows no workshop's rules"):
        verify(jobs, Certificate(jobs.digest, "flow", (), refutation), Meter(100))


@pytest.mark.parametrize(("sections", "results"), [(20, 0), (1, 20)])
def test_each_pass_over_the_rules_is_charged(sections, results):
    """Every section and every schedule goes through all breaks, however few the jobs."""
    jobs = Instance(JOBS, breaks=[(time, time + 1) for time in range(10, 2010, 2)])
    section = Section(Fraction(0), Subsets(0), (BEST,) * results)
    assert verify(jobs, Certificate(jobs.digest, "flow", (section,)), Meter(10**6))
    with pytest.raises(Rejected, match="would take over 20,000 steps"):
        verify(jobs, Certificate(jobs.digest, "flow", (section,) * sections), Meter(20_000))
