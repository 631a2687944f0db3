"""`minsum verify`"""

import json
import sys

import rich_click as click

from minsum.api.demands import Demands
from minsum.api.verifying import establish, tie
from minsum.cli.inputs import JobsFile, input_paths, jobs_argument, remark
from minsum.cli.outputs import check_out, details_option
from minsum.cli.schedules import schedule_options
from minsum.core.errors import InputError, Rejected
from minsum.core.model import Instance
from minsum.core.objectives import OBJECTIVES
from minsum.core.verify import Established
from minsum.io.clock import warnings_of
from minsum.io.files import STANDARD_STREAM, read_certificate_bytes
from minsum.io.options import ReadOptions
from minsum.io.schedules import read_schedule_with
from minsum.io.writing import write_schedule
from minsum.report.verdicts import verdict_document, verdict_text
from minsum.report.wording import warning_lines
from minsum.results import setting_of


@click.command("verify")
@jobs_argument
@click.argument("certificate")
@click.option(
    "--schedule",
    metavar="FILE",
    help="Also check this schedule, and measure it against the certified bound.",
)
@click.option(
    "--objective",
    type=click.Choice(list(OBJECTIVES)),
    help="Reject a certificate for any other objective.",
)
@click.option(
    "--require",
    metavar="optimal|gap=X%",
    help="Reject unless this is established, for --schedule if it is given.",
)
@click.option("--out", metavar="FILE", help="Write the certified schedule, if all is accepted.")
@details_option
@click.option("--json", "as_json", is_flag=True, help="Print one JSON object and nothing else.")
@schedule_options
def command(
    jobs: JobsFile,
    certificate: str,
    schedule: str | None,
    objective: str | None,
    require: str | None,
    out: str | None,
    details: bool,
    as_json: bool,
    for_schedule: ReadOptions,
) -> None:
    """Re-check a certificate with the trusted core alone.

    Give JOBS the reading options that were used to make the certificate.
    """
    demands = Demands.of(objective, require)
    inputs = [*input_paths(), *filter(None, [schedule])]
    if inputs.count(STANDARD_STREAM) > 1:
        raise click.UsageError("only one input can come from standard input")
    check_out(out, inputs, is_alone=not as_json)
    warnings: list[str] = []

    def load(ignore_rules: bool) -> Instance:
        instance = jobs.load(ignore_rules=ignore_rules)
        warnings.extend(warnings_of(instance))
        return instance

    try:
        content = read_certificate_bytes(certificate)
    except InputError:
        load(ignore_rules=True)  # A fault of the first argument is reported first.
        raise
    try:
        checked = establish(load, content)
        certified = checked.established
        established: Established | None = certified
        if schedule is not None:
            plan = read_schedule_with(schedule, checked.instance, for_schedule)
            remark(plan.notes, plan.warnings)
            warnings += plan.warnings
            established = tie(checked, plan)
        reason = demands.shortfall(established or certified)
    except Rejected as rejection:
        established, reason = None, str(rejection)
    if out is not None and reason is None and certified.schedule is None:
        reason = f"the certificate has no schedule to write to {out}"
    if as_json:
        print(json.dumps(verdict_document(established, reason) | {"warnings": warnings}))
    else:
        lines = [verdict_text(established, reason), *warning_lines(warnings)]
        click.echo("\n".join(lines), err=out == STANDARD_STREAM)
    if reason is not None:
        sys.exit(1)
    if out is not None and certified.schedule is not None:
        write_schedule(certified.schedule, setting_of(certified.schedule), out, details=details)
