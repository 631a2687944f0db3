"""`minsum generate`: write an instance of a family."""

import inspect

import rich_click as click

from minsum.claims.families import FAMILIES, generate, options_of
from minsum.io.files import check_target
from minsum.io.writing import write_jobs


def _describe(family: str) -> str:
    defaults = ", ".join(
        f"--{name.replace('_', '-')}" + ("" if value is True else f" {value}")
        for name, value in options_of(family).items()
    )
    return f"{family}: {inspect.getdoc(FAMILIES[family])} ({defaults})"


@click.command(
    "generate",
    short_help="Write an instance of a family.",
    help="\n\n".join(["Write an instance of FAMILY as a job table.", *map(_describe, FAMILIES)]),
)
@click.argument("family", type=click.Choice(list(FAMILIES)), metavar="FAMILY")
@click.option("--out", default="-", metavar="FILE", help="Default: CSV on standard output.")
@click.option("--seed", type=int, default=0, help="The same seed gives the same jobs.")
@click.option("--jobs", type=int, help="The number of jobs or requests.")
@click.option("--load", type=float, help="The work that arrives per unit of time.")
@click.option("--max-duration", type=int, help="Durations are uniform from 1 to this.")
@click.option("--tail", type=float, help="1 in x**tail durations is over x times the least.")
@click.option("--spread", type=float, help="The standard deviation of the durations' logarithm.")
@click.option("--max-weight", type=int, help="Weights are uniform from 1 to this.")
@click.option("--slack", type=float, help="The most room before a due date, in mean durations.")
@click.option("--due-dates/--no-due-dates", default=None, help="Leave them out for flow time.")
@click.option("--pages", type=int, help="The number of pages.")
@click.option("--skew", type=float, help="Page i is asked for in proportion to 1 / i**skew.")
@click.option("--size", type=int, help="The big job's size L, or the sum of a triple.")
@click.option("--periods", type=int, help="The number of big jobs.")
@click.option("--triples", type=int, help="The number of triples.")
@click.option("--k", type=int, help="1/epsilon, an even number.")
def command(family: str, out: str, seed: int, **options: float | None) -> None:
    if out != "-":
        check_target(out)
    given = {name: value for name, value in options.items() if value is not None}
    write_jobs(generate(family, seed=seed, **given), out)
