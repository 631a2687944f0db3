"""`minsum show`"""

import json

import rich_click as click

from minsum.cli.inputs import JobsFile, input_paths, jobs_argument
from minsum.core.errors import InputError
from minsum.io.clock import LoadedInstance
from minsum.io.files import STANDARD_STREAM, check_target
from minsum.io.one_file import dump_instance
from minsum.io.writing import put, suffix_of, write_jobs, writer_for
from minsum.report.understood import understood_document, understood_text


@click.command("show")
@jobs_argument
@click.option("--json", "as_json", is_flag=True, help="Print one JSON object and nothing else.")
@click.option(
    "--out",
    metavar="FILE",
    help="Write the whole instance as one .json file, which needs no options to be read; "
    "or the jobs as .csv, .tsv or .xlsx.",
)
def command(jobs: JobsFile, as_json: bool, out: str | None) -> None:
    """Show the jobs as they are understood, and all that is left out."""
    if out == STANDARD_STREAM and as_json:
        raise InputError("--out - needs standard output for itself, so leave out --json")
    if out is not None and out != STANDARD_STREAM:
        writer_for(out)
        check_target(out, input_paths())
    instance = jobs.load()
    if out is not None:
        _save(instance, out)
    if as_json:
        print(json.dumps(understood_document(instance)))
    else:
        click.echo(understood_text(instance), err=out == STANDARD_STREAM)


def _save(instance: LoadedInstance, path: str) -> None:
    if suffix_of(path) == ".json":
        put(path, dump_instance(instance).encode())
    else:
        write_jobs(instance, path)
