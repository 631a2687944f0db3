"""The `minsum` command: its subcommands and its exit statuses."""

import os
import sys
import traceback
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from importlib import import_module

import rich_click as click
from click.exceptions import ClickException, Exit

from minsum import __version__
from minsum.cli.statuses import BAD_INPUT, CLOSED_PIPE, INTERRUPTED, OUR_BUG
from minsum.core.errors import CheckFailed, InputError
from minsum.toolkit.arguments import naming_flags

COMMANDS = ("solve", "augment", "verify", "audit", "show", "claims", "fuzz", "generate", "compile")


class _Commands(click.RichGroup):
    """Loads `minsum.cli.NAME.command` on demand, so that each command imports only its own."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in COMMANDS:
            return None
        try:
            command: click.Command = import_module(f"minsum.cli.{cmd_name}").command
        except ModuleNotFoundError as error:
            return _unavailable(cmd_name, error)
        return command

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        with _errors_as_statuses():  # --help loads every command.
            return super().parse_args(ctx, args)

    def invoke(self, ctx: click.Context) -> None:
        with _errors_as_statuses(), naming_flags():
            super().invoke(ctx)


def _unavailable(name: str, error: ModuleNotFoundError) -> click.Command:
    """Stand in for a command that an install without solvers lacks, so that --help still works."""

    def fail(arguments: tuple[str, ...]) -> None:
        raise error

    return click.Command(
        name,
        callback=fail,
        params=[click.Argument(["arguments"], nargs=-1)],
        help=f"Not installed: it needs {error.name}.",
        context_settings={"ignore_unknown_options": True},
    )


@contextmanager
def _errors_as_statuses() -> Iterator[None]:
    """Left to Python, a crash would end with status 1, which scripts read as a verdict of no."""
    try:
        try:
            yield
        finally:
            sys.stdout.flush()
    except (ClickException, Exit):
        raise
    except InputError as error:
        _fail(BAD_INPUT, f"error: {error}")
    except CheckFailed as error:
        _fail(OUR_BUG, f"an internal check failed, which is a bug in minsum: {error}")
    except KeyboardInterrupt:
        _fail(INTERRUPTED, "interrupted")
    except MemoryError:
        _fail(BAD_INPUT, "error: there is not enough memory for this input")
    except ImportError as error:
        _fail(BAD_INPUT, f"error: this needs a library that is missing or broken: {error}")
    except OSError as error:
        # Python flushes standard output once more on exit, which would fail again.
        with suppress(OSError):
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        if isinstance(error, BrokenPipeError):
            sys.exit(CLOSED_PIPE)
        _fail(BAD_INPUT, f"error: {error}")
    except Exception as error:
        if os.environ.get("MINSUM_TRACEBACK"):
            traceback.print_exc()
        advice = "this is a bug in minsum, and MINSUM_TRACEBACK=1 shows where"
        _fail(OUR_BUG, f"{type(error).__name__}: {error}; {advice}")


def _fail(status: int, message: str) -> None:
    print(f"minsum: {message}", file=sys.stderr)
    sys.exit(status)


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__, prog_name="minsum")
def main() -> None:
    """Schedule jobs on one machine, with certificates that anyone can check.

    Exit status: 0 done or accepted, 1 a verdict of no, 2 bad usage or input, 3 a bug in minsum.
    """
