"""The options that say where a result goes, shared by the commands."""

import functools
import json
from dataclasses import dataclass
from typing import Any

import rich_click as click

from minsum.cli.inputs import Command
from minsum.io.certificates import dump_certificate
from minsum.io.files import write_bytes
from minsum.report.documents import guarantee_document, solution_document
from minsum.results import Guarantee, Solution


@dataclass(frozen=True)
class Outputs:
    as_json: bool
    certificate: str | None
    out: str | None
    report: str | None

    def deliver(self, result: Guarantee | Solution) -> None:
        """Write the files that were asked for, then print JSON or a summary."""
        if self.certificate:
            write_bytes(self.certificate, dump_certificate(result.certificate).encode())
        if not self.as_json:
            print(result)
        elif isinstance(result, Solution):
            print(json.dumps(solution_document(result)))
        else:
            print(json.dumps(guarantee_document(result)))


def output_options(command: Command) -> Command:
    """Add the output options, check their targets, and pass them as `outputs: Outputs`."""

    @click.option("--json", "as_json", is_flag=True)
    @click.option("--certificate")
    @click.option("--out")
    @click.option("--report")
    @functools.wraps(command)
    def run(as_json: bool, certificate: str, out: str, report: str, **rest: Any) -> None:
        command(outputs=Outputs(as_json, certificate, out, report), **rest)

    return run
