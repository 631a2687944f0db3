"""Runs the installed `minsum` command, as a user would."""

import subprocess
import sysconfig
from pathlib import Path

COMMAND = str(Path(sysconfig.get_path("scripts")) / "minsum")
EXAMPLES = Path(__file__).parents[1] / "examples"


def run(*arguments, **options):
    streams = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "encoding": "utf-8"}
    done = subprocess.run([COMMAND, *map(str, arguments)], **streams | options)
    assert "Traceback" not in done.stderr, done.stderr
    return done
