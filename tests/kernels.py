"""Run beside `tsdash.warmup`, it compiles the families that warm-up would reach last.

The first family takes as long as all the others, so warm-up then finds those on the disk.
"""

import gc

from tsdash.fitting import FAMILIES
from tsdash.warmup import compile_family

if __name__ == "__main__":
    gc.disable()
    for family in reversed(FAMILIES[1:]):
        compile_family(family)
