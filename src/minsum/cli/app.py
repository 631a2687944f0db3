"""The `minsum` command: its subcommands and its exit statuses."""

import os
import sys
from importlib import import_module

import rich_click as click

from minsum import __version__
from minsum.cli.statuses import BAD_INPUT, CLOSED_PIPE, INTERRUPTED, OUR_BUG
from minsum.core.errors import CheckFailed, InputError
from minsum.toolkit.arguments import naming_flags

COMMANDS = ("solve", "augment", "verify", "audit", "claims", "fuzz", "generate")


class _Commands(click.RichGroup):
    """Loads `minsum.cli.NAME.command` on demand, so that each command imports only its own."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in COMMANDS:
            return None
        command: click.Command = import_module(f"minsum.cli.{cmd_name}").command
        return command

    def invoke(self, ctx: click.Context) -> None:
        try:
            try:
                with naming_flags():
                    super().invoke(ctx)
            finally:
                sys.stdout.flush()
        except InputError as error:
            _fail(BAD_INPUT, f"error: {error}")
        except CheckFailed as error:
            _fail(OUR_BUG, f"an internal check failed, which is a bug in minsum: {error}")
        except KeyboardInterrupt:
            _fail(INTERRUPTED, "interrupted")
        except MemoryError:
            _fail(BAD_INPUT, "error: there is not enough memory for this input")
        except OSError as error:
            # Python flushes standard output once more on exit, which would fail again.
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
            if isinstance(error, BrokenPipeError):
                sys.exit(CLOSED_PIPE)
            _fail(BAD_INPUT, f"error: {error}")


def _fail(status: int, message: str) -> None:
    print(f"minsum: {message}", file=sys.stderr)
    sys.exit(status)


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__, prog_name="minsum")
def main() -> None:
    """Schedule jobs on one machine, with certificates that anyone can check.

    Exit status: 0 done or accepted, 1 a verdict of no, 2 bad usage or input, 3 a bug in minsum.
    """
