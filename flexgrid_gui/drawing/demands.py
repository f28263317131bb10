"""Where the lightpaths run, and what they ask of each fiber."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from flexgrid_gui.drawing.columns import (
    ColumnOrder,
    Spans,
    better_order,
    fits,
    line_order,
    links_order,
)
from flexgrid_gui.drawing.lanes import pack_lanes
from flexgrid_gui.drawing.shapes import FloatArray
from flexgrid_gui.drawing.text import one_line, shared_starts
from flexgrid_gui.model.facts import sound_route
from flexgrid_gui.model.instance import Instance, IntArray
from flexgrid_gui.model.lightpath import Pin
from flexgrid_gui.model.network import Routing

# A sum over 100,000 lightpaths must stay within 64 bits.
_WIDEST = 10**13


@dataclass(frozen=True, eq=False)
class Demands:
    """What depends on the instance and the routes alone, and so outlasts new colors.

    Totals are by fiber.
    """

    instance: Instance
    routing: Routing | None

    @cached_property
    def routes(self) -> Routing:
        indices = range(len(self.instance.lightpaths))
        return tuple(sound_route(self.instance, index, self.routing) for index in indices)

    @cached_property
    def stretches(self) -> Spans:
        """On a line each lightpath has one, even if a file gave it a broken route."""
        instance, network = self.instance, self.instance.network
        if not network.is_line:
            return Spans.of(network.stretches(route) if route else () for route in self.routes)
        s, t = instance.columns.s, instance.columns.t
        back = network.link_count * np.array(instance.directions or 0, dtype=np.int64)
        return Spans(np.arange(len(s)), s + back, t + back)

    def fibers_of(self, indices: Collection[int]) -> IntArray:
        chosen = np.zeros(len(self.instance.lightpaths), dtype=np.int64)
        chosen[list(indices)] = 1
        return np.flatnonzero(self.totals(chosen))

    def on_fiber(self, fiber: int) -> list[int]:
        owner, s, t = self.stretches
        found: list[int] = owner[(s <= fiber + 1) & (fiber + 1 < t)].tolist()
        return found

    def on_link(self, link: int) -> list[int]:
        network = self.instance.network
        fibers = range(link, network.fiber_count, network.link_count)
        return sorted(index for fiber in fibers for index in self.on_fiber(fiber))

    def column_order(self, earlier: ColumnOrder | None = None, keep: bool = False) -> ColumnOrder:
        """The earlier order stays unless another is much better, and with `keep` even then."""
        network = self.instance.network
        if network.is_line:
            return line_order(network)
        earlier = earlier if earlier and fits(earlier, network) else None
        if earlier and keep:
            return earlier
        fresh = links_order(network, self.routes)
        return better_order(earlier, fresh, self.stretches) if earlier else fresh

    @cached_property
    def bars(self) -> Spans:
        """Where each lightpath of a line lies over the columns."""
        return line_order(self.instance.network).spans(self.stretches)

    @cached_property
    def shared_starts(self) -> dict[str, int]:
        return shared_starts(path.name for path in self.instance.lightpaths)

    @cached_property
    def shared_node_starts(self) -> dict[str, int]:
        return shared_starts(self.instance.node_names or ())

    @cached_property
    def short_names(self) -> list[str]:
        """For naming columns: a few letters that no other node has, or else its number."""
        labels = map(self.instance.node_label, range(1, self.instance.node_count + 1))
        names = [one_line(label[:40]) for label in labels]
        short = [name if len(name) <= 4 or name.isdigit() else name[:3] for name in names]
        for last in (3, 4, 5, -1, None):
            uses = Counter(short)
            for index, name in enumerate(names):
                if uses[short[index]] > 1 or len(short[index]) > 5:
                    other = name[:3] + name[last:][:1] if last else str(index + 1)
                    short[index] = other.strip()
        return short

    @cached_property
    def lanes(self) -> IntArray:
        return pack_lanes(self.bars.s, self.bars.t)

    @cached_property
    def pins(self) -> tuple[np.ndarray, np.ndarray]:
        """For each lightpath, whether its route is pinned, and whether its colors are."""
        pins = [path.pinned for path in self.instance.lightpaths]
        return np.array(list(map(bool, pins))), np.array([pin is Pin.COLORS for pin in pins])

    @cached_property
    def load(self) -> IntArray:
        return self.totals(np.ones(len(self.instance.lightpaths), dtype=np.int64))

    @cached_property
    def minimums(self) -> IntArray:
        """What each fiber must carry. An optional lightpath may be blocked, so it adds nothing."""
        required = np.array([path.is_required for path in self.instance.lightpaths], dtype=bool)
        return self.totals(self._widths[:, 0] * required)

    @cached_property
    def maximums(self) -> IntArray:
        return self.totals(self._widths[:, 1])

    @cached_property
    def weights(self) -> FloatArray:
        return np.array([float(path.w) for path in self.instance.lightpaths])

    def totals(self, amounts: IntArray) -> IntArray:
        owner, s, t = self.stretches
        changes = np.zeros(self.instance.network.fiber_count + 2, dtype=np.int64)
        np.add.at(changes, s, amounts[owner])
        np.subtract.at(changes, t, amounts[owner])
        return np.cumsum(changes)[1:-1]

    @cached_property
    def _widths(self) -> IntArray:
        """A row of a and b for each lightpath, where a rate has the width that its route needs."""
        instance = self.instance
        rows = [(path.a, path.b) for path in instance.lightpaths]
        for index, route in enumerate(self.routes if "gbps" in instance.features else ()):
            if route and (widths := instance.widths_on(instance.lightpaths[index], route)):
                rows[index] = min(widths[0], _WIDEST), min(widths[1], _WIDEST)
        return np.minimum(np.array(rows, dtype=np.int64).reshape(-1, 2), _WIDEST)
