"""A workshop's rules as small whole numbers for a search to vary. Zero always means no rule.

Predecessors are drawn by *groups*, so that jobs can be moved or deleted freely. Each job is in one
group, and follows all jobs of the lower groups whose bits are set in its number `follows`.
"""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import product
from typing import Literal, get_args

from minsum.core.errors import InputError
from minsum.core.model import Instance, Job

RuleName = Literal[
    "setups", "setup", "after", "latest_end", "fixed_start", "breaks", "unbroken", "now"
]
RULES: tuple[RuleName, ...] = get_args(RuleName)
WantedRules = bool | RuleName | Collection[RuleName]

FAMILIES = ("red", "green", "blue")
GROUPS = 4
BREAKS = 2
ODDS = {"follows": 2, "latest_end": 3, "fixed_start": 6, "unbroken": 2, "setup": 2, "now": 2}
"""A random search draws these one time in so many. Otherwise few cases would have a schedule."""

_PAIRS = [(a, b) for a, b in product((None, *FAMILIES), FAMILIES) if a != b]
Numbers = Mapping[str, int]


def rules_named(wanted: WantedRules) -> frozenset[RuleName]:
    """True stands for all rules. "unbroken" brings the breaks without which it means nothing."""
    if isinstance(wanted, bool):
        return frozenset(RULES if wanted else ())
    names = list(wanted) if isinstance(wanted, Collection) and type(wanted) is not str else [wanted]
    if unknown := [name for name in names if name not in RULES]:
        raise InputError(f"unknown rule {unknown[0]!r}; choose from {', '.join(RULES)}")
    implied = ["breaks"] if "unbroken" in names else []
    return frozenset(rule for rule in RULES if rule in names + implied)


def rules_in(jobs: Instance) -> list[RuleName]:
    """Return the rules that these jobs use."""
    is_used = {
        "setups": jobs.setups is not None,
        "setup": any(job.setup for job in jobs),
        "after": any(job.after for job in jobs),
        "latest_end": any(job.latest_end is not None for job in jobs),
        "fixed_start": any(job.fixed_start is not None for job in jobs),
        "breaks": bool(jobs.breaks),
        "unbroken": bool(jobs.breaks) and any(job.unbroken for job in jobs),
        "now": jobs.now > 0,
    }
    return [rule for rule in RULES if is_used[rule]]


@dataclass(frozen=True)
class RuleRanges:
    """The values of the numbers that state some rules, and the way from numbers to an instance."""

    rules: frozenset[RuleName]
    max_duration: int
    max_release: int

    @property
    def of_job(self) -> dict[str, range]:
        return self._chosen(
            setups={"family": len(self._families)},
            setup={"family": len(self._families), "setup": self.max_duration + 1},
            after={"group": GROUPS, "follows": 2 ** (GROUPS - 1)},
            latest_end={"latest_end": 2 * self.max_duration + self.max_release + 2},
            fixed_start={"fixed_start": self.max_duration + self.max_release + 2},
            unbroken={"unbroken": 2},
        )

    @property
    def of_machine(self) -> dict[str, range]:
        lengths, times = self.max_duration + 1, self.max_duration + self.max_release + 1
        current = {"current_family": len(FAMILIES) + 1}
        return self._chosen(
            setups=current | {f"{a} to {b}": lengths for a, b in _PAIRS},
            setup=current,
            breaks={f"break {n} start": times for n in range(BREAKS)}
            | {f"break {n} length": lengths for n in range(BREAKS)},
            now={"now": self.max_release + 1},
        )

    def instance(self, jobs: Sequence[Job], own: Sequence[Numbers], machine: Numbers) -> Instance:
        """Give the jobs the rules that their `own` numbers state, and the machine its."""
        groups = {job.name: row.get("group", 0) for job, row in zip(jobs, own, strict=True)}
        jobs = [self._with_rules(job, row, groups) for job, row in zip(jobs, own, strict=True)]
        current = (None, *FAMILIES)[machine.get("current_family", 0)]
        setups = None
        if "setups" in self.rules:
            used = {job.family for job in jobs}
            pairs = ((a, b) for a, b in _PAIRS if b in used and (a in used or a == current))
            setups = {(a, b): machine[f"{a} to {b}"] for a, b in pairs}
        breaks = [
            (start := machine[f"break {n} start"], start + length)
            for n in range(BREAKS)
            if (length := machine.get(f"break {n} length"))
        ]
        now = machine.get("now", 0)
        return Instance(jobs, setups=setups, breaks=breaks, now=now, current_family=current)

    def _with_rules(self, job: Job, row: Numbers, groups: Numbers) -> Job:
        follows = row.get("follows", 0) % 2 ** groups[job.name]
        # A hard time counts from 1, which is the earliest that the job alone could keep.
        slack, wait = row.get("latest_end", 0) - 1, row.get("fixed_start", 0) - 1
        return replace(
            job,
            family=self._families[row.get("family", 0)],
            setup=row.get("setup", 0),
            after=tuple(name for name, group in groups.items() if follows >> group & 1),
            latest_end=None if slack < 0 else job.release_date + job.duration + slack,
            fixed_start=None if wait < 0 else job.release_date + wait,
            unbroken=bool(row.get("unbroken")),
        )

    @property
    def _families(self) -> tuple[str | None, ...]:
        """A table of changeovers has no row for a job without a family."""
        return FAMILIES if "setups" in self.rules else (None, *FAMILIES)

    def _chosen(self, **widths: Numbers) -> dict[str, range]:
        chosen = (each for rule, each in widths.items() if rule in self.rules)
        return {name: range(width) for each in chosen for name, width in each.items()}
