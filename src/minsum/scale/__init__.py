"""Long instances: cut them where the machine idles, solve the blocks apart, and mend the seams."""

from minsum.scale.cutting import suits
from minsum.scale.rounds import solve_in_blocks

__all__ = ["solve_in_blocks", "suits"]
