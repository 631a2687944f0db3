from fractions import Fraction

import pytest

from minsum import Instance
from minsum.claims.construction import Construction, written_batches, written_share
from minsum.core.objectives import OBJECTIVES
from minsum.core.problem import reduce
from minsum.toolkit.placing import cost_at_speed


def solution(construction, jobs):
    """Spell the fractional solution out as (job, start, mass)."""
    pieces = [(job, job.release_date, 1) for job in jobs if job.name.startswith("tiny")]
    windows = zip(construction.windows(), construction.shares(), strict=True)
    for batch, ((opens, count), share) in enumerate(windows, 1):
        pieces.append((jobs[0], opens, share))
        rate = Fraction(count, construction.size)
        for index, job in enumerate(j for j in jobs if j.name.startswith(f"medium-{batch}-")):
            for slot in range(construction.size):
                if (mass := min(index + 1, (slot + 1) * rate) - max(index, slot * rate)) > 0:
                    pieces.append((job, opens + slot, mass))
    return pieces


@pytest.mark.parametrize("size", [4, 5, 6])
def test_the_closed_form_is_the_value_of_a_feasible_solution(size):
    """Written out and summed job by job, program (1) is feasible and has the stated value."""
    construction = Construction.scaled_down(2, size)
    jobs = list(construction.jobs())
    pieces = solution(construction, jobs)
    masses, changes, value = dict.fromkeys(jobs, 0), [], 0
    for job, start, mass in pieces:
        assert start >= job.release_date
        assert start % job.duration == 0
        masses[job] += mass
        changes += [(start, mass), (start + job.duration, -mass)]
        value += job.weight * mass * (start + job.duration - job.release_date)
        for other in jobs if job.duration >= 1 else ():
            if other.duration < job.duration and start <= other.release_date < start + job.duration:
                value += other.weight * mass * (start + job.duration - other.release_date)
    load = 0
    for _, change in sorted(changes):
        load += change
        assert load <= 1
    assert set(masses.values()) == {1}
    assert construction.is_feasible()
    assert construction.lp_value() == (value + sum(j.weight * j.duration for j in jobs)) / 2


def test_windows_that_outlast_the_tiny_jobs_are_infeasible():
    """The closed-form check can fail."""
    assert not Construction.scaled_down(2, 3).is_feasible()


def test_the_displacement_bound_is_below_the_natural_schedules():
    """Wherever the big job goes, and whatever it pushes to the next window, the bound holds."""
    construction = Construction.scaled_down(2, 16)
    jobs = Instance(construction.jobs())
    reduction = reduce(jobs, OBJECTIVES["flow"])
    (_, count), (next_window, _) = construction.windows()[:2]
    costs = []
    for pushed in range(4):
        turn = {f"medium-1-{count - index}": next_window for index in range(pushed)}
        turns = [turn.get(job.name, job.release_date) for job in jobs]
        order = sorted(range(len(jobs)), key=turns.__getitem__)
        costs.append(cost_at_speed(reduction, [order], construction.speed))
    assert 0 < construction.least_flow() <= min(costs) <= 10 * construction.least_flow()


@pytest.mark.parametrize("k", range(2, 34, 2))
def test_one_more_batch_mends_the_mass(k):
    """The paper's shares stop short of 1 for most epsilon, and one more always passes it."""
    shares = [written_share(k, batch) for batch in range(1, written_batches(k) + 2)]
    assert (sum(shares[:-1]) >= 1) == (k in (8, 16, 24, 26))
    assert sum(shares) >= 1
