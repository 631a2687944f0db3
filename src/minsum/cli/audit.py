"""`minsum audit`"""

import sys
from typing import Any

import rich_click as click

from minsum.auditing import audit
from minsum.cli.inputs import JobsFile, jobs_argument, objective_option, remark
from minsum.cli.outputs import Outputs, how_to_check, output_options
from minsum.cli.schedules import schedule_options
from minsum.io.options import ReadOptions
from minsum.io.rules.workshop import OPTIONS
from minsum.io.schedules import read_schedule_with
from minsum.report.progress import describe_progress, live_line
from minsum.solver.running.crew import exit_past_stragglers
from minsum.solver.running.limits import Limits


@click.command("audit")
@jobs_argument
@output_options
@click.argument("schedule")
@objective_option
@click.option("--speed", metavar="X", help="The speed that the schedule is for. Default: 1.")
@click.option(
    "--machines", type=int, metavar="N", help="The number of machines that it is for. Default: 1."
)
@click.option(
    "--tolerance",
    default="0",
    metavar="X",
    help="Mend faults up to this size, for times that came from floats. Default: 0.",
)
@click.option("--check-only", is_flag=True, help="Stop at feasibility and cost.")
@click.option("--time-limit", type=float, metavar="SECONDS", help="Default: 10.")
@click.option("--seed", default=0, show_default=True, help="For the search.")
@click.option("--workers", type=click.IntRange(min=1), metavar="N", help="Default: all cores.")
@schedule_options
def command(
    jobs: JobsFile,
    schedule: str,
    outputs: Outputs,
    time_limit: float | None,
    for_schedule: ReadOptions,
    **options: Any,
) -> None:
    """List every violation in a schedule, or certify how far it can be from the best.

    SCHEDULE is a table with name and start (end and machine are optional), or just the names
    in order. --out writes the better schedule if one is found, and else this one with its times.
    """
    limits = Limits(time_limit, None)
    if options["check_only"] and outputs.certificate is not None:
        cause = "--certificate writes one, and that needs the bound that --check-only leaves out"
        raise click.UsageError(f"{cause}. {how_to_check(outputs.certificate)}")
    # A faster machine is the paper's, whose schedules `augment` makes without a table's rules.
    is_other = options["speed"] not in (None, "1") or options["machines"] not in (None, 1)
    instance = jobs.load(ignore_rules=is_other and jobs.options.stated().isdisjoint(OPTIONS))
    plan = read_schedule_with(schedule, instance, for_schedule)
    remark(plan.notes, plan.warnings)
    with live_line() as show:
        findings = audit(
            instance,
            plan,
            time_limit=max(0.0, limits.seconds - limits.elapsed),
            progress=lambda now: show(describe_progress(limits.elapsed, now.cost, now.lower_bound)),
            **options,
        )
    outputs.deliver(findings)
    status = 0 if findings.feasible else 1
    exit_past_stragglers(status)
    sys.exit(status)
