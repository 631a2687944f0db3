"""The warnings of a command whose work is more than one run."""

from collections.abc import Iterator
from contextlib import contextmanager

from minsum.cli.inputs import remark
from minsum.solver.running.journal import Journal, keeping


@contextmanager
def printing_warnings() -> Iterator[Journal]:
    """Keep a journal for the block, and print its warnings at the end."""
    with keeping(Journal()) as journal:
        try:
            yield journal
        finally:
            remark(warnings=journal.warnings)
