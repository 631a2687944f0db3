"""One line on the terminal that follows a run, and is erased at its end."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from decimal import Decimal
from fractions import Fraction

from minsum.core.numbers import Exact


def rounded(value: Exact) -> str:
    """Write a cost for a glance: whole numbers in full, others to twelve digits."""
    if value.denominator == 1 and value < 10**18:
        return f"{value.numerator:,}"
    return f"{Decimal(value.numerator) / value.denominator:,.12g}"


def percent(gap: Fraction) -> str:
    """Write a gap, never as 0 unless it is."""
    return "<0.01%" if 0 < gap < Fraction(1, 10_000) else f"{float(gap):.2%}"


def describe_progress(seconds: float, cost: Exact, lower_bound: Exact) -> str:
    gap = percent(Fraction(cost - lower_bound) / (cost or 1))
    figures = f"cost {rounded(cost)}  bound {rounded(lower_bound)}  gap {gap}"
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
