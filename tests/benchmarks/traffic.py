"""Fresh instances of the same kind as those in tests/data/traffic.jsonl."""

from random import Random

from flexgrid_gui.model.instance import Instance
from flexgrid_gui.model.lightpath import Lightpath

# For each number of lightpaths: nodes, W, the longest span and the largest b.
SHAPES = {
    10: (8, 16, 4, 8),
    20: (10, 24, 5, 10),
    30: (12, 32, 6, 12),
    60: (16, 96, 8, 24),
    150: (24, 320, 10, 32),
    400: (40, 384, 12, 24),
    1_000: (100, 384, 15, 24),
    3_000: (300, 384, 15, 24),
    10_000: (1_000, 384, 15, 24),
    100_000: (10_000, 384, 15, 24),
}


def traffic(count, seed):
    """Profit grows with length for even seeds, and is flat for odd ones."""
    nodes, W, longest, widest = SHAPES[count]
    rng = Random(f"{count} {seed}")
    lightpaths = []
    for number in range(1, count + 1):
        s = rng.randint(1, nodes - 1)
        t = min(nodes, s + rng.randint(1, longest))
        b = rng.randint(2, widest)
        w = rng.randint(1, 20) if seed % 2 else (t - s) * rng.randint(1, 9)
        lightpaths.append(Lightpath(f"P{number}", s, t, rng.randint(0, b // 3), b, w))
    return Instance(W, lightpaths, nodes)
