"""The options that say where a result goes, shared by the commands."""

import functools
import json
import os
import shlex
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from textwrap import fill
from typing import Any

import rich_click as click
from click import get_current_context

from minsum.api.writing import write
from minsum.auditing.findings import Audit
from minsum.cli.inputs import Command, input_paths, remark, said, with_options
from minsum.core.errors import InputError
from minsum.io.certificates import dump_certificate
from minsum.io.files import STANDARD_STREAM, check_target, write_bytes
from minsum.io.keeping import keep_copy
from minsum.io.writing import writer_for
from minsum.report.as_json import as_document
from minsum.report.conflicts import refusal_document
from minsum.report.page import as_page
from minsum.report.summaries import AnyResult, warnings_on
from minsum.report.terminal import as_text
from minsum.report.wording import visible
from minsum.results import Infeasible, NoScheduleFound

PLACEHOLDER = "{name}"


@dataclass(frozen=True)
class Outputs:
    as_json: bool
    certificate: str | None
    out: str | None
    report: str | None
    details: bool = False

    def for_file(self, jobs: str) -> "Outputs":
        """Put the name of the jobs' file, without folder and ending, in the paths."""

        def named(path: str | None) -> str | None:
            return path and path.replace(PLACEHOLDER, Path(jobs).stem)

        certificate, out, report = map(named, (self.certificate, self.out, self.report))
        return replace(self, certificate=certificate, out=out, report=report)

    def deliver(self, result: AnyResult) -> None:
        """Write the files, and print JSON or a summary even if one of them fails."""
        remark(warnings=[text for text in warnings_on(result) if text not in said()])
        try:
            self.write_files(result)
        finally:
            if self.as_json:
                print(json.dumps(as_document(result)))
            else:
                click.echo(as_text(result), err=self.out == STANDARD_STREAM)

    def deliver_refusal(self, refusal: Infeasible | NoScheduleFound) -> None:
        try:
            self.write_refusal(refusal)
        finally:
            if self.as_json:
                print(json.dumps(refusal_document(refusal)))
            else:
                click.echo(fill(visible(str(refusal)), 100), err=self.out == STANDARD_STREAM)

    def write_refusal(self, refusal: Infeasible | NoScheduleFound) -> None:
        """Write the proof that there is no schedule, and say which files are left as they were."""
        unwritten = [self.out, self.report]
        if isinstance(refusal, NoScheduleFound):
            unwritten.append(self.certificate)
        elif self.certificate is not None:
            write_bytes(self.certificate, dump_certificate(refusal.certificate).encode())
        paths = (path for path in unwritten if path not in (None, STANDARD_STREAM))
        remark(warnings=[f"{path} is not written: there is no schedule" for path in paths])

    def write_files(self, result: AnyResult) -> None:
        """Write all the files that can be written, then raise the failures of the others."""
        failures = []
        for path, save in (
            (self.out, functools.partial(_save_schedule, details=self.details)),
            (self.certificate, _save_certificate),
            (self.report, _save_report),
        ):
            try:
                if path is not None:
                    save(result, path)
            except InputError as error:
                failures.append(str(error))
        if failures:
            raise InputError("; ".join(failures))


def _save_schedule(result: AnyResult, path: str, *, details: bool) -> None:
    if not isinstance(result, Audit):
        write(result.schedule, path, details=details)
    elif not result.feasible:
        remark(warnings=[f"{path} is not written: the schedule is not feasible"])
    else:
        write(result.better_schedule or result.schedule, path, details=details)


def _save_certificate(result: AnyResult, path: str) -> None:
    if result.certificate is not None:
        content = dump_certificate(result.certificate).encode()
        if isinstance(result, Audit) and (kept := keep_copy(path, unless=content)):
            cause = f"--certificate writes a new one, so what {path} held is kept as {kept}"
            remark(warnings=[f"{cause}. {how_to_check(kept)}"])
        write_bytes(path, content)
    elif isinstance(result, Audit):
        advice = f". {how_to_check(path)}" if os.path.isfile(path) else ""
        remark(warnings=[f"{path} is not written: {result.bound_skipped}{advice}"])


def how_to_check(certificate: str) -> str:
    """For one who gave `audit` a certificate, in the hope that it would be read."""
    jobs, schedule = (get_current_context().params[name] for name in ("jobs", "schedule"))
    line = shlex.join(["minsum", "verify", jobs, certificate, "--schedule", schedule])
    return f"To check a certificate that you were sent, run: {line}"


def _save_report(result: AnyResult, path: str) -> None:
    write_bytes(path, as_page(result).encode(errors="backslashreplace"))


def check_out(out: str | None, inputs: Sequence[str], *, is_alone: bool) -> None:
    """Refuse a place for a schedule that would fail, or would destroy an input."""
    if out == STANDARD_STREAM and not is_alone:
        raise InputError("--out - needs standard output for itself: one file, and no --json")
    if out is not None and out != STANDARD_STREAM:
        writer_for(out)
        check_target(out, inputs)


def _check(outputs: Outputs, jobs: Sequence[str]) -> None:
    """Refuse, before any work is done, a target that would fail or would destroy something."""
    if STANDARD_STREAM in (outputs.certificate, outputs.report):
        raise InputError("--certificate and --report need the name of a file")
    inputs, seen = input_paths(), set()
    for own in map(outputs.for_file, jobs):
        check_out(own.out, inputs, is_alone=len(jobs) == 1 and not outputs.as_json)
        for path in (own.certificate, own.out, own.report):
            if path is not None and path != STANDARD_STREAM:
                check_target(path, inputs)
                if (place := os.path.realpath(path)) in seen and place != os.devnull:
                    advice = f"put {PLACEHOLDER} in it, and give the files different names"
                    advice = advice if len(jobs) > 1 else "give each output its own file"
                    raise InputError(f"{path} would be written more than once; {advice}")
                seen.add(place)


details_option = click.option(
    "--details",
    is_flag=True,
    help="Add due date, lateness, cost, setup and the table's own columns to --out.",
)

_OPTIONS = (
    click.option("--json", "as_json", is_flag=True, help="Print one JSON object and nothing else."),
    click.option(
        "--out",
        metavar="FILE",
        help="Write the schedule as .csv, .tsv, .xlsx or .json; - is CSV on standard output.",
    ),
    details_option,
    click.option("--certificate", metavar="FILE", help="Write the certificate, for minsum verify."),
    click.option("--report", metavar="FILE", help="Write an HTML page that works offline."),
)


def output_options(command: Command) -> Command:
    """Add the output options, check their targets, and pass them as `outputs: Outputs`.

    With one file of jobs, its name is already in the paths. With several, call `for_file`.
    """

    @functools.wraps(command)
    def run(
        as_json: bool, certificate: str, out: str, report: str, details: bool, **rest: Any
    ) -> None:
        outputs = Outputs(as_json, certificate, out, report, details)
        named = get_current_context().params["jobs"]
        jobs = [named] if isinstance(named, str) else named
        _check(outputs, jobs)
        command(outputs=outputs.for_file(jobs[0]) if len(jobs) == 1 else outputs, **rest)

    return with_options(run, _OPTIONS)
