"""An instance with rules, reduced to ticks. No job is dropped, since any may help or hinder."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from math import gcd

from minsum.core.model import Instance
from minsum.core.objectives import Objective
from minsum.core.problem import Problem, Reduction, reduce
from minsum.core.rules.columns import Rules


@dataclass(frozen=True)
class Workshop(Problem):
    """Unlike a plain problem's, its durations, weights and due dates may be any from 0 up.

    An order still determines a best schedule, because `end` never falls as `free` grows.
    A job of zero duration stands in the order too, but leaves the machine as it finds it.
    """

    rules: Rules = field(kw_only=True)

    def end(self, free: int, family: int, job: int) -> int | None:
        """Return when the job ends if it runs next, or None if that breaks one of its hard times.

        The run before it ended at `free` and was of this family. Before the first, `free` is 0.
        """
        rules, calendar, duration = self.rules, self.rules.calendar, self.duration[job]
        end = max(free, self.ready[job])
        if duration:
            set_up = calendar.worked(max(free, rules.now)) + rules.setup_time(family, job)
            start = max(set_up, calendar.worked(self.ready[job]))
            start = calendar.room(start, duration) if rules.unbroken[job] else start
            end = calendar.end_of(start + duration)
        return end if (deadline := self.deadline[job]) is None or end <= deadline else None

    @cached_property
    def ready(self) -> list[int]:
        """Return the time before which each job cannot start, given its predecessors."""
        ready = [0] * len(self)
        for job in self.rules.predecessors_first:
            ends = (ready[other] + self.duration[other] for other in self.rules.after[job])
            ready[job] = max(self.release[job], self.rules.fixed_start[job] or 0, *ends)
        return ready

    @cached_property
    def deadline(self) -> list[int | None]:
        """Return each job's latest end. A fixed start allows just one end, or none: then -1."""
        rules, deadlines = self.rules, list(self.rules.latest_end)
        for job, start in enumerate(rules.fixed_start):
            if start is not None:
                duration = self.duration[job]
                end = start + duration
                if self.ready[job] > start or (duration and rules.now > start):
                    end = -1
                elif duration and not rules.unbroken[job]:
                    end = rules.calendar.end_of(rules.calendar.worked(start) + duration)
                deadlines[job] = end if (latest := deadlines[job]) is None else min(end, latest)
        return deadlines

    @cached_property
    def opens(self) -> list[int]:
        """Return each job's earliest start, in working time."""
        times = zip(self.ready, self.duration, strict=True)
        worked, now = self.rules.calendar.worked, self.rules.now
        return [worked(max(ready, now) if duration else ready) for ready, duration in times]

    @cached_property
    def closes(self) -> list[int | None]:
        """Return each job's latest end in working time, early enough for its successors too."""
        closes = [time and self.rules.calendar.worked(time) for time in self.deadline]
        for job in reversed(self.rules.predecessors_first):
            if (end := closes[job]) is not None:
                for other in self.rules.after[job]:
                    start, own = end - self.duration[job], closes[other]
                    closes[other] = start if own is None else min(start, own)
        return closes

    @property
    def steps_to_end(self) -> int:
        """Return what two calls of `end` take, on average over the jobs, at the most."""
        looks = sum(self.rules.unbroken) * len(self.rules.breaks) + sum(map(len, self.rules.after))
        return 60 + looks // max(1, len(self))

    @property
    def ceiling(self) -> int:
        longest = max(map(max, filter(None, self.rules.changeover)), default=0)
        waits = max([self.rules.now, *self.ready, *self.rules.calendar.ends[-1:]])
        work = sum(self.duration) + sum(self.rules.setup) + longest * len(self)
        return sum(self.weight) * (waits + work + 1) + 1


def reduce_with_rules(instance: Instance, objective: Objective) -> Reduction:
    """Divide out the units, or without rules do all that `reduce` does."""
    if (rules := instance.rules) is None:
        return reduce(instance, objective)
    dues = objective.free_until(instance)
    weights = [0 if due is None else w for w, due in zip(instance.weight, dues, strict=True)]
    tick = gcd(*instance.release, *instance.duration, *filter(None, dues), *rules.times()) or 1
    weight_unit = gcd(*weights) or 1

    def in_ticks(times: Iterable[int | None]) -> tuple[int, ...]:
        return tuple((time or 0) // tick for time in times)

    workshop = Workshop(
        in_ticks(instance.release),
        in_ticks(instance.duration),
        tuple(weight // weight_unit for weight in weights),
        in_ticks(dues),
        objective.is_step,
        rules=rules.retimed(lambda time: time // tick),
    )
    scale = objective.cost_scale(instance, instance.time_scale)
    unit = Fraction(weight_unit * (1 if objective.is_step else tick), scale)
    jobs = tuple(range(len(instance)))
    return Reduction(instance, objective, workshop, jobs, 0, tick, Fraction(0), unit)
