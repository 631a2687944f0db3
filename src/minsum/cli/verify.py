"""`minsum verify`"""

import json
import sys

import rich_click as click

from minsum.api.verifying import verify
from minsum.cli.inputs import JobsFile, jobs_argument
from minsum.core.errors import Rejected
from minsum.io.files import read_certificate_bytes


@click.command("verify")
@jobs_argument
@click.argument("certificate")
@click.option("--json", "as_json", is_flag=True, help="Print one JSON object and nothing else.")
def command(jobs: JobsFile, certificate: str, as_json: bool) -> None:
    """Re-check a certificate with the trusted core alone.

    Give JOBS the reading options that were used to make the certificate.
    """
    instance = jobs.load()
    try:
        statements, reason = verify(instance, read_certificate_bytes(certificate)).statements, None
    except Rejected as rejection:
        statements, reason = (), str(rejection)
    if as_json:
        print(json.dumps({"accepted": reason is None, "reason": reason, "statements": statements}))
    elif reason is None:
        print("Accepted. In exact arithmetic:", *statements, sep="\n  ")
    else:
        print(f"Rejected: {reason}.")
    if reason is not None:
        sys.exit(1)
