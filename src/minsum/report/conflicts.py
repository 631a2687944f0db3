"""What `solve` says when it has no schedule."""

from minsum.core.job import Job
from minsum.core.model import Instance
from minsum.io.clock import Clock, clock_of, warnings_of
from minsum.report.documents import Document
from minsum.results import Infeasible, NoScheduleFound

_MOST_JOBS_TOLD = 12


def conflict_sentence(instance: Instance, conflict: tuple[str, ...]) -> str:
    """Name the jobs with their times, and the machine's rules that may play a part."""
    clock, names = clock_of(instance), set(conflict)
    jobs = [instance.jobs[instance.position[name]] for name in conflict]
    told = [f"{job.name!r} {_demands(job, clock, names)}" for job in jobs[:_MOST_JOBS_TOLD]]
    if untold := len(jobs) - len(told):
        told.append(f"and there are {untold:,} more")
    subject = (
        "this job cannot be met"
        if len(jobs) == 1
        else f"these {len(jobs):,} jobs cannot all be met"
    )
    sentence = f"No schedule exists, because {subject}: {'; '.join(told)}."
    return sentence + _circumstances(instance, jobs, clock)


def refusal_document(refusal: Infeasible | NoScheduleFound) -> Document:
    if isinstance(refusal, NoScheduleFound):
        return {"feasible": None, "reason": str(refusal), "stopped_by": refusal.stopped_by}
    return {
        "feasible": False,
        "conflict": list(refusal.conflict),
        "reason": str(refusal),
        "objective": refusal.certificate.objective,
        "warnings": list(warnings_of(refusal.instance)),
    }


def _demands(job: Job, clock: Clock, conflict: set[str]) -> str:
    parts = [f"takes {clock.show_length(job.duration)}{' without a break' * job.unbroken}"]
    if job.release_date and (job.fixed_start is None or job.release_date > job.fixed_start):
        parts.append(f"is released at {clock.show_time(job.release_date)}")
    if job.fixed_start is not None:
        parts.append(f"must start at {clock.show_time(job.fixed_start)}")
    if job.latest_end is not None:
        parts.append(f"must end by {clock.show_time(job.latest_end)}")
    if before := [repr(name) for name in job.after if name in conflict]:
        parts.append(f"must follow {' and '.join(before)}")
    return " and ".join(filter(None, [", ".join(parts[:-1]), parts[-1]]))


def _circumstances(instance: Instance, jobs: list[Job], clock: Clock) -> str:
    first = min(job.release_date if job.fixed_start is None else job.fixed_start for job in jobs)
    ends = [job.latest_end or 0 for job in jobs]
    last = max(
        ends + [job.fixed_start + job.duration for job in jobs if job.fixed_start is not None]
    )
    parts = []
    if instance.now >= first:
        parts.append(f"is free from {clock.show_time(instance.now)}")
    if any(start < last and end > first for start, end in instance.breaks):
        parts.append("has breaks in that time")
    if instance.rules and instance.rules.has_setups:
        parts.append("needs time for changeovers")
    return f" The machine {' and '.join(parts)}." if parts else ""
