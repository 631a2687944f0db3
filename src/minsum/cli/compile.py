"""`minsum compile`"""

import rich_click as click

from minsum.cli.journal import printing_warnings
from minsum.core.errors import InputError
from minsum.report.progress import live_line
from minsum.solver.precompiling import precompile


@click.command("compile")
def command() -> None:
    """Compile the solver now, so that no run spends its time limit on that.

    Run it once after installing, or while building a container image. The code is cached beside
    the package, or in NUMBA_CACHE_DIR if that is set.
    """
    from minsum.solver.compiled import cache_folder, is_switched_off

    if is_switched_off():
        raise InputError("NUMBA_DISABLE_JIT is set, so nothing can be compiled")
    with printing_warnings() as journal, live_line() as show:
        for method in precompile():
            show(f"compiling: {method.name}")
    if (folder := cache_folder()) is None:
        raise InputError("the cache could not be filled")
    state = "is now" if journal.seconds_compiling else "was already"
    print(f"The solver {state} compiled. Its cache is under {folder}.")
