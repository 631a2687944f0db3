"""The JOBS argument and the options for reading it, shared by the commands."""

import functools
import io
import re
import sys
from collections.abc import Callable, Iterable
from dataclasses import dataclass, fields, replace
from typing import Any

import rich_click as click
from click import get_current_context

from minsum.core.objectives import OBJECTIVES
from minsum.io.clock import LoadedInstance
from minsum.io.files import STANDARD_STREAM
from minsum.io.options import DATE_ORDERS, DECIMAL_MARKS, FORMATS, ReadOptions
from minsum.io.reading import read_with
from minsum.io.tables.asked import IGNORE
from minsum.report.wording import visible

Command = Callable[..., None]

objective_option = click.option(
    "--objective",
    type=click.Choice(list(OBJECTIVES)),
    help="Default: broadcast if there are pages, tardiness if there are due dates, else flow.",
)


@dataclass(frozen=True)
class JobsFile:
    """A file named on the command line, with the options for reading it."""

    path: str
    options: ReadOptions

    def load(self, *, ignore_rules: bool = False) -> LoadedInstance:
        """Read the jobs, and tell standard error how the file was understood."""
        jobs = read_with(
            self.path, replace(self.options, ignore_rules=True) if ignore_rules else self.options
        )
        remark(jobs.notes, jobs.warnings)
        return jobs


def remark(notes: Iterable[str] = (), warnings: Iterable[str] = ()) -> None:
    said().update(warnings := [*warnings])
    for kind, texts in (("note", notes), ("warning", warnings)):
        for text in texts:
            print(f"minsum: {kind}: {visible(text)}", file=sys.stderr)


def said() -> set[str]:
    """Return the warnings that the running command has printed so far."""
    context = get_current_context(silent=True)
    printed: set[str] = context.meta.setdefault("minsum.warnings", set()) if context else set()
    return printed


def column_option(name: str, parameter: str, help: str) -> Callable[[Command], Command]:
    """Return an option that collects FIELD=HEADER pairs in a dict."""

    def collect(_: click.Context, __: click.Parameter, pairs: tuple[str, ...]) -> dict[str, str]:
        for pair in pairs:
            if "=" not in pair:
                raise click.BadParameter(f"{pair!r} is not FIELD=HEADER, as in duration=Dauer")
        columns: dict[str, str] = {}
        for field, header in (pair.split("=", 1) for pair in pairs):
            is_more = field == IGNORE and field in columns
            columns[field] = f"{columns[field]}+{header}" if is_more else header
        return columns

    return click.option(
        name, parameter, multiple=True, metavar="FIELD=HEADER", callback=collect, help=help
    )


def _collect_maps(
    _: click.Context, __: click.Parameter, texts: tuple[str, ...]
) -> dict[str, dict[str, str]]:
    maps: dict[str, dict[str, str]] = {}
    for text in texts:
        field, _equals, listed = text.partition("=")
        # A comma before a digit is a decimal mark, unless a rank and its colon follow.
        pairs = [pair.partition(":") for pair in re.split(r",(?=[^,:]*:)", listed)]
        if not all(word.strip() and value.strip() for word, _colon, value in pairs):
            raise click.BadParameter(f"{text!r} is not like weight=rush:10,normal:1")
        maps.setdefault(field.strip(), {}).update((word, value) for word, _colon, value in pairs)
    return maps


_OPTIONS = (
    column_option(
        "--column",
        "columns",
        "The column of a field, as in duration=Dauer, duration=pieces*minutes or due=date+time. "
        "May be repeated.",
    ),
    click.option(
        "--header", metavar="NAMES", help="Name the columns of a table without a header: p,w,d."
    ),
    click.option(
        "--map",
        multiple=True,
        metavar="FIELD=WORD:N,...",
        callback=_collect_maps,
        help="Turn words or ranks into numbers, as in weight=rush:10,normal:1.",
    ),
    click.option("--strict", is_flag=True, help="Make any warning about the input an error."),
    click.option("--first", type=int, metavar="N", help="Keep only the first N jobs."),
    click.option(
        "--unit", metavar="UNIT", help="The unit of bare numbers and of results, such as min."
    ),
    click.option(
        "--start", metavar="DATE", help="The date of time 0, and of releases that are not given."
    ),
    click.option(
        "--due-time", metavar="TIME", help="The time of a due date that has none, up to 24:00."
    ),
    click.option("--timezone", metavar="ZONE", help="The zone of dates, such as Europe/Paris."),
    click.option("--setups", metavar="FILE", help="The changeover times between families."),
    click.option("--current-family", metavar="NAME", help="What the machine is set up for."),
    click.option(
        "--hours", metavar="TEXT", help='Working hours, as in "Mon-Fri 08:00-12:00,12:30-16:30".'
    ),
    click.option("--breaks", metavar="FILE", help="Further times when the machine stands."),
    click.option("--now", metavar="TIME", help="The machine is free from then."),
    click.option("--date-order", type=click.Choice(DATE_ORDERS), help="How to read 01/02/2024."),
    click.option(
        "--decimal", type=click.Choice(DECIMAL_MARKS), help="The decimal mark, as in 1,234."
    ),
    click.option("--encoding", metavar="NAME", help="The code page of a text, such as cp1251."),
    click.option("--sheet", metavar="NAME", help="The sheet of a workbook."),
    click.option(
        "--format",
        type=click.Choice(FORMATS),
        metavar="NAME",
        help=f"One of {', '.join(FORMATS)}. Default: judged by the content.",
    ),
    click.option(
        "--instance", type=int, metavar="N", help="The instance of an OR-Library file, from 1."
    ),
    click.option(
        "--jobs-per-instance", type=int, metavar="N", help="The size of an OR-Library instance."
    ),
)


def jobs_argument(command: Command) -> Command:
    """Add JOBS and the reading options, and pass them as `jobs: JobsFile`."""
    return _with_jobs(command, several=False)


def several_jobs_argument(command: Command) -> Command:
    """Add JOBS... and the reading options, and pass them as `jobs: tuple[JobsFile, ...]`."""
    return _with_jobs(command, several=True)


def input_paths() -> list[str]:
    """Return the files that the running command reads."""
    context = get_current_context()
    paths: list[str] = []
    for parameter in context.command.params:
        if parameter.param_type_name == "argument":
            value = context.params[str(parameter.name)]
            paths += [value] if isinstance(value, str) else value
    return paths + [path for name in ("setups", "breaks") if (path := context.params.get(name))]


def _with_jobs(command: Command, several: bool) -> Command:
    @functools.wraps(command)
    def run(jobs: Any, **rest: Any) -> None:
        if input_paths().count(STANDARD_STREAM) > 1:
            raise click.UsageError("only one input can come from standard input")
        if isinstance(sys.stdout, io.TextIOWrapper):
            # A name that the terminal's encoding lacks must not cost the user the result.
            sys.stdout.reconfigure(errors="backslashreplace")
        names = [field.name for field in fields(ReadOptions) if field.name in rest]
        options = ReadOptions(**{name: rest.pop(name) for name in names})
        files = tuple(JobsFile(path, options) for path in (jobs if several else [jobs]))
        command(jobs=files if several else files[0], **rest)

    decorated = click.argument("jobs", nargs=-1 if several else 1, required=True)(run)
    return with_options(decorated, _OPTIONS)


def with_options(command: Command, options: Iterable[Callable[[Command], Command]]) -> Command:
    """Add options that --help lists after the command's own."""
    own = command.__dict__.pop("__click_params__", [])
    for option in reversed(list(options)):
        command = option(command)
    command.__dict__["__click_params__"] += own
    return command
