"""One line on the terminal that follows a run, and is erased at its end."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from fractions import Fraction

from minsum.core.numbers import Exact
from minsum.report.wording import brief, percent


def describe_progress(seconds: float, cost: Exact, lower_bound: Exact) -> str:
    gap = percent(Fraction(cost - lower_bound) / (cost or 1))
    figures = f"cost {brief(cost)}  bound {brief(lower_bound)}  gap {gap}"
    return f"{seconds:5.1f} s  {figures}  (not yet checked; Ctrl-C ends the search)"


@contextmanager
def live_line() -> Iterator[Callable[[str], None]]:
    """Yield a function that replaces the line. It does nothing away from a terminal."""
    if not sys.stderr.isatty():
        yield lambda text: None
        return
    from rich.console import Console
    from rich.live import Live
    from rich.text import Text

    console = Console(stderr=True)
    with Live(console=console, transient=True, auto_refresh=False, redirect_stdout=False) as live:
        yield lambda text: live.update(Text(text, no_wrap=True, overflow="crop"), refresh=True)
