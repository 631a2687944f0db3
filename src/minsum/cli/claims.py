"""`minsum claims`: list the claims."""

import json
import sys
from contextlib import redirect_stdout

import rich_click as click
from rich.console import Console
from rich.table import Table
from rich.text import Text

from minsum.claims.loading import select

_COLOURS = {"holds": "green", "refuted": "red", "open": "yellow"}


@click.command("claims")
@click.argument("names", nargs=-1, metavar="[CLAIM]...")
@click.option("--json", "as_json", is_flag=True, help="Print one JSON object.")
def command(names: tuple[str, ...], as_json: bool) -> None:
    """List the claims, each with its source and standing.

    CLAIM is a name, the start of several (lemma-6), or a .py file of your own; by default, the
    whole catalogue. "holds" means that a proof is given and that no search has refuted it.
    """
    with redirect_stdout(sys.stderr):
        claims = select(names)
    if as_json:
        keys = ("name", "source", "standing", "statement")
        print(json.dumps({"claims": [{key: getattr(c, key) for key in keys} for c in claims]}))
        return
    table = Table(box=None, pad_edge=False)
    table.add_column("claim", no_wrap=True)
    table.add_column("standing", no_wrap=True)
    table.add_column("source and statement")
    for claim in claims:
        standing = Text(claim.standing, _COLOURS[claim.standing])
        statement = Text.assemble((f"{claim.source}. ", "dim"), claim.statement)
        table.add_row(Text(claim.name), standing, statement)
    console = Console()
    with console.capture() as captured:
        console.print(table)
    print(*(line.rstrip() for line in captured.get().splitlines()), sep="\n")
