"""Finds a conflict, a set of jobs whose hard times cannot all be met, and makes it small.

A conflict is offered as a bound at the problem's ceiling, which no order reaches.
"""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import replace

from minsum.core.errors import Rejected
from minsum.core.witnesses.base import Meter, Witness
from minsum.core.witnesses.only import Only, part_of
from minsum.core.witnesses.prices import Prices
from minsum.core.witnesses.relaxed import Relaxed, without_rules
from minsum.core.witnesses.tariff import Tariff
from minsum.core.workshop.problem import Workshop
from minsum.solver.incumbent import Bound, Incumbent
from minsum.solver.workshop import routes, small
from minsum.solver.workshop.dispatch import offer_dispatched
from minsum.solver.workshop.orders import offer, workshop_of
from minsum.toolkit.budget import Budget
from minsum.toolkit.links import successors_of

_GROUP_SIZES = 1, 3, 6, 12
_MOST_JOBS_BY_SUBSETS, _MOST_WORK_BY_SUBSETS = 24, 1_500_000
_MOST_SETUP_TRIALS = 3_000_000
_MOST_WINDOW_STARTS = 300
_WORK_PER_JOB = 30


def seek_overbooking(incumbent: Incumbent) -> None:
    """Offer the plainest kind of conflict: more work than a stretch of time holds."""
    whole = _weightless(workshop_of(incumbent))
    if not incumbent.order and (jobs := _overbooked(whole)):
        _offer(incumbent, _refutation(whole, jobs, Budget(work=_MOST_WORK_BY_SUBSETS)))


def seek(incumbent: Incumbent, budget: Budget) -> None:
    """While no order is known, try ever larger groups of the jobs with hard times, then all."""
    whole = _weightless(workshop_of(incumbent))
    for jobs in _groups(whole):
        if incumbent.order or incumbent.is_closed or budget.is_spent:
            return
        _offer(incumbent, _refutation(whole, jobs, budget.share(0.5)))
    if not (incumbent.order or incumbent.is_closed):
        routes.prove(trial := Incumbent.without_order(whole), budget)
        if trial.order:
            offer(incumbent, trial.order)
        elif trial.is_closed:
            _offer(incumbent, trial.bound.witness)


def shrink(incumbent: Incumbent, budget: Budget) -> None:
    """Leave out jobs for as long as the rest is refuted anew: a job may shorten a changeover."""
    whole = _weightless(workshop_of(incumbent))
    jobs = conflict_in(whole, incumbent.bound.witness)
    size = max(1, len(jobs) // 2)
    while size:
        for dropped in [set(jobs[at : at + size]) for at in range(0, len(jobs), size)]:
            rest = [job for job in jobs if job not in dropped]
            if budget.is_spent:
                return
            if rest and (witness := _refutation(whole, rest, budget.share(0.2))):
                jobs = rest
                incumbent.replace_witness(witness)
        size //= 2


def conflict_in(workshop: Workshop, refutation: Witness) -> list[int]:
    return sorted(refutation.jobs if isinstance(refutation, Only) else range(len(workshop)))


def _offer(incumbent: Incumbent, refutation: Witness | None) -> None:
    if refutation is not None:
        incumbent.offer_bound(Bound(incumbent.problem.ceiling, refutation))


def _weightless(workshop: Workshop) -> Workshop:
    return replace(workshop, weight=(0,) * len(workshop))


def _refutation(whole: Workshop, jobs: Iterable[int], budget: Budget) -> Only | None:
    """Return a witness that these jobs alone have no schedule, if one is found."""
    kept = tuple(sorted(jobs))
    setups = _shortest_setups(whole, kept)
    budget.spend(_WORK_PER_JOB * len(kept) + len(whole) * len(setups) * (1 + len(kept)) / 10)
    part = Incumbent.without_order(workshop := part_of(whole, kept, setups))
    offer_dispatched(part)
    if not part.is_closed and (witness := _overbooking(workshop)):
        return Only(kept, setups, witness)
    if len(kept) <= _MOST_JOBS_BY_SUBSETS:
        small.prove(part, budget.share(1, at_most=_MOST_WORK_BY_SUBSETS))
    if not part.is_closed:
        routes.prove(part, budget)
    return Only(kept, setups, part.bound.witness) if part.is_closed and not part.order else None


def _groups(workshop: Workshop) -> Iterator[frozenset[int]]:
    """Yield runs of the jobs with a latest end, by that end, each with the jobs linked to it."""
    closes = workshop.closes
    hard = sorted(
        (job for job, end in enumerate(closes) if end is not None), key=lambda j: closes[j] or 0
    )
    seen = set()
    for size in (*_GROUP_SIZES, len(hard)):
        for first in range(0, len(hard), max(1, size // 3)):
            group = _linked(hard[first : first + size], workshop)
            if group not in seen and (first == 0 or first + size < len(hard) + size // 3 + 1):
                seen.add(group)
                yield group


def _linked(jobs: list[int], workshop: Workshop) -> frozenset[int]:
    """Add what narrows these jobs' windows: ancestors, and descendants with a latest end."""
    found = set(jobs)
    for links in (successors_of(workshop.rules.after), workshop.rules.after):
        queue = list(found)
        for job in queue:
            new = [o for o in links[job] if o not in found and workshop.closes[o] is not None]
            found.update(new)
            queue += new
    return frozenset(found)


def _shortest_setups(workshop: Workshop, kept: tuple[int, ...]) -> tuple[tuple[int, ...], ...]:
    """Return each kept job's least setup after each family, by way of any dropped jobs."""
    rules, families = workshop.rules, range(workshop.rules.families)
    if not rules.has_setups or len(families) * len(workshop) * len(kept) > _MOST_SETUP_TRIALS:
        return ()
    hops: list[dict[int, int]] = [{} for _ in families]
    for job in set(range(len(workshop))).difference(kept):
        for family in families if workshop.duration[job] else ():
            time = rules.setup_time(family, job) + workshop.duration[job]
            hops[rules.family[job]][family] = min(time, hops[rules.family[job]].get(family, time))
    columns = []
    for job in kept:
        least, waiting = [rules.setup_time(family, job) for family in families], set(families)
        while waiting:
            waiting.remove(nearest := min(waiting, key=least.__getitem__))
            for family, time in hops[nearest].items():
                least[family] = min(least[family], time + least[nearest])
        columns.append(least)
    return tuple(zip(*columns, strict=True))


def _overbooking(workshop: Workshop) -> Witness | None:
    """Return prices that show a stretch of time to be overbooked, if one is."""
    plain = without_rules(workshop, hard=True).problem
    tariff = Tariff(1, (), ())
    if stretch := _overbooked_stretch(plain.release, plain.duration, plain.due):
        ends, rates = (stretch, (0, 1)) if stretch[0] else (stretch[1:], (1,))
        tariff = Tariff(max(plain.duration), ends, rates)
    witness = Relaxed(True, Prices(tariff))
    with suppress(Rejected):
        return witness if witness.bound(workshop, Meter()) else None
    return None


def _overbooked(workshop: Workshop) -> frozenset[int]:
    """Return the jobs of an overbooked stretch of time, with those linked to them, or none."""
    essence, closes = without_rules(workshop, hard=True), workshop.closes
    plain = essence.problem
    windows = zip(workshop.opens, workshop.duration, closes, strict=True)
    jobs = [
        j
        for j, (first, length, last) in enumerate(windows)
        if last is not None and first + length > last
    ][:1]
    if not jobs and (stretch := _overbooked_stretch(plain.release, plain.duration, plain.due)):
        inside = zip(essence.jobs, plain.release, plain.due, strict=True)
        jobs = [job for job, first, last in inside if stretch[0] <= first and last <= stretch[1]]
    return _linked(jobs, workshop)


def _overbooked_stretch(
    release: tuple[int, ...], duration: tuple[int, ...], due: tuple[int, ...]
) -> tuple[int, int] | None:
    """Return the start and end of a stretch that holds too much work, in the fewest jobs."""
    by_due, starts = sorted(range(len(due)), key=due.__getitem__), sorted(set(release))
    found = []
    for start in starts[:: 1 + len(starts) // _MOST_WINDOW_STARTS]:
        work = count = 0
        for job in by_due:
            if release[job] >= start:
                work, count = work + duration[job], count + 1
                if start + work > due[job]:
                    found.append((count, start, due[job]))
                    break
    return min(found)[1:] if found else None
