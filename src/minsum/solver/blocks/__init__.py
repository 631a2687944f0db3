"""Long instances: cut them where the machine idles, solve the blocks apart, and mend the seams."""

from minsum.solver.blocks.cutting import suits
from minsum.solver.blocks.rounds import solve_in_blocks

__all__ = ["solve_in_blocks", "suits"]
