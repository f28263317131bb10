"""Families of lines beyond ordinary traffic: tight, wide, long, and cut from a rectangle."""

from heapq import heappop, heappush
from random import Random

from flexgrid_gui.model.instance import Instance
from flexgrid_gui.model.lightpath import Lightpath


def line(count, nodes, longest, W, widths, fullness, seed):
    """Each minimum is about 0.6 b, or 0 where it would fill an edge past `fullness`."""
    rng, load, paths = Random(seed), [0] * nodes, []
    for number in range(1, count + 1):
        length = rng.randint(1, min(longest, nodes - 1))
        s = rng.randint(1, nodes - length)
        b = rng.randint(*widths)
        a = round(b * rng.uniform(0.45, 0.78))
        if max(load[s : s + length]) + a > fullness * W:
            a = 0
        load[s : s + length] = [used + a for used in load[s : s + length]]
        paths.append(Lightpath(f"P{number}", s, s + length, a, b, length * rng.randint(1, 9)))
    return Instance(W, paths, nodes)


def cut_rectangle(count, edges, W, seed, spare=0):
    """Fixed widths that fit in W colors with no slot left. The instance has `spare` more."""
    rng, pieces = Random(seed), [(-edges * W, 1, edges, W)]
    while len(pieces) < count:
        _, s, length, width = heappop(pieces)
        if width == 1 or (length > 1 and rng.random() < 0.5):
            cut = rng.randint(1, length - 1)
            halves = (s, cut, width), (s + cut, length - cut, width)
        else:
            cut = rng.randint(1, width - 1)
            halves = (s, length, cut), (s, length, width - cut)
        for half in halves:
            heappush(pieces, (-half[1] * half[2], *half))
    rng.shuffle(pieces)
    paths = [
        Lightpath(f"P{number}", s, s + length, width, width, 1)
        for number, (_, s, length, width) in enumerate(pieces, 1)
    ]
    return Instance(W + spare, paths, edges + 1)
