"""`minsum augment`"""

from typing import get_args

import rich_click as click

import minsum
from minsum.cli.inputs import JobsFile, jobs_argument, objective_option
from minsum.cli.outputs import Outputs, output_options
from minsum.core.objectives import ObjectiveName
from minsum.results import MethodName


@click.command("augment")
@output_options
@jobs_argument
@objective_option
@click.option(
    "--method", type=click.Choice(get_args(MethodName)), default="paper", show_default=True
)
@click.option("--beta", default=2, show_default=True, help="Round sizes to powers of this.")
@click.option(
    "--epsilon",
    metavar="X",
    help="Compress the LP, which multiplies the ratio by 1 + X. Default: 0 where the full LP is "
    "small, else 1. For many-machines, the speed margin.",
)
@click.option("--seed", default=0, show_default=True, help="For the randomized method.")
def command(
    jobs: JobsFile,
    outputs: Outputs,
    objective: ObjectiveName | None,
    method: MethodName,
    beta: int,
    epsilon: str | None,
    seed: int,
) -> None:
    """Run the paper's algorithm for a faster machine, and check the lemmas that it uses."""
    outputs.deliver(
        minsum.augment(
            jobs.load(ignore_rules=True), objective, method, beta=beta, epsilon=epsilon, seed=seed
        )
    )
