"""Traffic to begin with on any network: small requests, at a load that blocks a few of them."""

import math
from collections import Counter
from dataclasses import replace
from decimal import Decimal

from flexgrid_gui.algorithms.traffic.arrivals import Traffic, arrivals, ends_of
from flexgrid_gui.model.instance import Instance
from flexgrid_gui.model.limits import MAX_LINKS
from flexgrid_gui.model.network import Route

_SAMPLE = 300
_RATES = (25, 100)
# On fewer colors than this, a single rate over a long route would take most of the spectrum.
_LEAST_W_FOR_RATES = 32


def suggested_traffic(instance: Instance) -> Traffic:
    in_gbps = instance.network.has_km and instance.W >= _LEAST_W_FOR_RATES
    sizes = _RATES if in_gbps else (1, min(max(2, instance.W // 4), instance.W, 8))
    traffic = Traffic(1, sizes, in_gbps)
    if instance.network.link_count > MAX_LINKS:
        return traffic
    return replace(traffic, erlangs=suggested_load(instance, traffic))


def suggested_load(instance: Instance, traffic: Traffic) -> float:
    """For the busiest fiber: n places serve about n − 1.5√n Erlangs with little blocking."""
    network, requests, colors = instance.network, Counter[int](), Counter[int]()
    for route, size in sample(instance, traffic):
        width = instance.rate_width(Decimal(size), network.km(route)) if traffic.in_gbps else size
        for fiber in network.fibers_on(route) if width else ():
            requests[fiber] += 1
            colors[fiber] += (width or 0) + instance.guard
    if not colors:
        return 1
    # Where there are other routes, the very busiest fibers are relieved.
    has_detours = network.link_count >= network.node_count
    fiber, asked = colors.most_common()[len(colors) // 8 * has_detours]
    places = (instance.W + instance.guard) * requests[fiber] / asked
    return rounded(max(0.3, places - 1.5 * math.sqrt(places)) * _SAMPLE / requests[fiber])


def sample(instance: Instance, traffic: Traffic) -> list[tuple[Route, int]]:
    """The shortest route and the size of the first few requests."""
    _, _, pairs, sizes = arrivals(traffic, instance.node_count, 0)
    return [
        (route, size)
        for pair, size in zip(pairs[:_SAMPLE], sizes, strict=False)
        for route in instance.network.shortest_routes(*ends_of(pair, instance.node_count), 1)
    ]


def rounded(load: float) -> float:
    return float(f"{load:.2g}")
