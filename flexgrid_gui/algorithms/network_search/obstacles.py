"""Why nothing fits, where that can be seen without a search, and the words for the proofs."""

from collections.abc import Sequence
from decimal import Decimal

from flexgrid_gui.algorithms.job import Answer, Job, Remedies, Status
from flexgrid_gui.model.checker import ProblemKind, check_coloring, route_fault
from flexgrid_gui.model.instance import Instance, Model
from flexgrid_gui.model.limits import MAX_ROUTE_LINKS
from flexgrid_gui.model.numbers import ZERO, exact_text
from flexgrid_gui.model.phrases import counted, listed, sizes_by_name
from flexgrid_gui.model.proofs import fiber_room, least_payments, proves_infeasible

_MOST_PRICE_LEVELS = 6
_SAMPLE = 8


def prices_prove(instance: Instance) -> str:
    if instance.links is None:
        return "Prices on the edges prove"
    return "Prices on the links prove, for all routes,"


def nothing_better(instance: Instance) -> str:
    over = "" if instance.links is None else " over all routes"
    return f"An exhaustive search{over} found nothing better."


def too_large(job: Job) -> str | None:
    """Whether finding the routes would take too long, or they would, by a sample, be too long."""
    network, paths = job.instance.network, job.instance.lightpaths
    if not job.instance.features or 2 * len(paths) * network.link_count <= MAX_ROUTE_LINKS:
        return None
    limit = f"past the limit of {MAX_ROUTE_LINKS:,}"
    if network.is_line:
        total = sum(path.length for path in paths)
    else:
        ends, links = len({end for path in paths for end in path.ends}), network.link_count
        if ends * links > MAX_ROUTE_LINKS:
            return f"The lightpaths' {ends:,} end nodes times the {links:,} links are {limit}."
        sample, ones = paths[:: 1 + len(paths) // _SAMPLE], [1] * network.fiber_count
        ways = (network.cheapest(path.s, ones).get(path.t) for path in sample)
        total = sum(way[0].cost for way in ways if way) * len(paths) // len(sample)
    if total <= MAX_ROUTE_LINKS:
        return None
    return f"The routes would have about {total:,} links in all, {limit}."


def evident_obstacle(instance: Instance, model: Model) -> Answer | None:
    """A pin that breaks a rule, or a lightpath that could not be carried even alone."""
    paths = instance.lightpaths
    if pinned := [index for index, path in enumerate(paths) if path.colors]:
        alone = instance.with_lightpaths(paths[index] for index in pinned)
        coloring = tuple(paths[index].colors or () for index in pinned)
        for problem in check_coloring(alone, coloring, model).problems[:1]:
            culprits = tuple(instance.index_of[name] for name in problem.lightpaths)
            way_out = " or raise W" * (problem.kind is ProblemKind.OUT_OF_RANGE)
            reason = f"What is pinned breaks a rule. {problem.message}. Unpin it{way_out}."
            return Answer(Status.INFEASIBLE, reason=reason, culprits=culprits)
    for index, path in enumerate(paths):
        if path.is_required and (why := _lone_obstacle(instance, index)):
            remedies = Remedies(optional=True)
            return Answer(Status.INFEASIBLE, None, why, culprits=(index,), remedies=remedies)
    return None


def _lone_obstacle(instance: Instance, index: int) -> str | None:
    path, network = instance.lightpaths[index], instance.network
    route = instance.route_of(index) if path.pinned else next(network.routes(*path.ends), None)
    if not route:
        source, target = map(instance.node_label, path.ends)
        return f"{path.name} has no route: no links lead from {source} to {target}. Add a link."
    if fault := route_fault(instance, path, route):
        return f"{path.name} is pinned, and {fault}. Mend the route, or unpin it."
    which = "its pinned route" if path.pinned else "its shortest route"
    if not (widths := instance.widths_on(path, route)):
        reach = exact_text(max(row.km or ZERO for row in instance.modulations))
        return (
            f"{path.name} is out of reach: {which} has {exact_text(network.km(route) or 0)} km,"
            f" and no modulation goes past {reach} km. Add one that does."
        )
    if widths[0] > instance.W:
        where = f" on {which}" if path.gbps else ""
        return f"{path.name} needs {counted(widths[0], 'color')}{where}, but W is {instance.W}."
    return None


def overloaded_cut(instance: Instance, prices: Sequence[Decimal]) -> Answer | None:
    """The verdict that these prices prove, if any. It names a plain set of fibers where it can."""
    if not proves_infeasible(instance, prices):
        return None
    levels = sorted(set(filter(None, prices)), reverse=True)
    for level in levels[: _MOST_PRICE_LEVELS - 1] + levels[_MOST_PRICE_LEVELS - 1 :][-1:]:
        cut = [Decimal(price >= level) for price in prices]
        if proves_infeasible(instance, cut):
            prices = cut
            break
    fibers = [fiber for fiber, price in enumerate(prices) if price]
    paid = least_payments(instance, prices)
    culprits = sorted(
        (index for index, amount in enumerate(paid) if amount), key=lambda i: -paid[i]
    )
    noun = "fiber" if instance.directed else "edge" if instance.links is None else "link"
    where = listed([instance.fiber_label(fiber) for fiber in fibers], 8)
    if set(prices) <= {0, 1}:
        guards, room = instance.guard * len(fibers), fiber_room(instance)
        has = sum(room[fiber] for fiber in fibers) - guards
        shares = sizes_by_name([(instance.lightpaths[i].name, int(paid[i])) for i in culprits])
        needs = f"at least {sum(paid) - guards:,} colors"
        needs += f" with guards ({shares}, less {guards} at the top)" if guards else f" ({shares})"
        if len(fibers) == 1:
            reason = f"{noun.capitalize()} {where} needs {needs} but has {has:,}."
        else:
            reason = (
                f"The cut of the {noun}s {where} is overloaded: whatever the routes, it needs"
                f" {needs} but has {has:,}."
            )
    else:
        reason = (
            f"The {noun}s {where} are overloaded: however {instance.names(culprits)} are routed,"
            " their minimums do not fit there."
        )
    return Answer(Status.INFEASIBLE, reason=reason, culprits=tuple(culprits))
