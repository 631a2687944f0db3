"""`minsum claims`: list the claims."""

import json
import sys
from contextlib import redirect_stdout

import rich_click as click
from rich.console import Console
from rich.table import Table
from rich.text import Text

from minsum.claims.catalogue.evidence import evidence_for
from minsum.claims.loading import select
from minsum.claims.statement import Claim

_COLOURS = {"holds": "green", "refuted": "red", "open": "yellow"}


@click.command("claims")
@click.argument("names", nargs=-1, metavar="[CLAIM]...")
@click.option("--json", "as_json", is_flag=True, help="Print one JSON object.")
def command(names: tuple[str, ...], as_json: bool) -> None:
    """List the claims, each with its source, standing and evidence.

    CLAIM is a name, the start of several (lemma-6), or a .py file of your own; by default, the
    whole catalogue. "holds" means that an argument is given and that no search has refuted it.
    The evidence is "proved" for all sizes in Lean, "confirmed" for small ones, or only "searched".
    """
    with redirect_stdout(sys.stderr):
        claims = select(names)
    if as_json:
        print(json.dumps({"claims": list(map(_document, claims))}))
        return
    table = Table(box=None, pad_edge=False)
    table.add_column("claim", no_wrap=True)
    table.add_column("standing,\nevidence", no_wrap=True)
    table.add_column("source and statement")
    for claim in claims:
        evidence = evidence_for(claim)
        standing = Text.assemble((claim.standing, _COLOURS[claim.standing]), f"\n{evidence.level}")
        statement = Text.assemble((f"{claim.source}. ", "dim"), claim.statement)
        if evidence.scope:
            statement.append(f"\n{evidence}", "bold")
        table.add_row(Text(claim.name), standing, statement)
    console = Console()
    with console.capture() as captured:
        console.print(table)
    print(*(line.rstrip() for line in captured.get().splitlines()), sep="\n")


def _document(claim: Claim) -> dict[str, object]:
    evidence = evidence_for(claim)
    return {
        **{key: getattr(claim, key) for key in ("name", "source", "standing", "statement")},
        "evidence": evidence.level,
        "scope": evidence.scope or None,
        "theorems": evidence.theorems,
    }
