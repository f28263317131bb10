"""Every number in a bundled lesson is recomputed here, and every task can be solved."""

import re
from collections import Counter
from dataclasses import replace
from decimal import Decimal
from itertools import chain, pairwise
from math import comb

import pytest

from flexgrid_gui import Instance, simulate
from flexgrid_gui.algorithms.analysis.explain import explain
from flexgrid_gui.algorithms.analysis.route_room import rate_arithmetic
from flexgrid_gui.algorithms.catalog import find_algorithm
from flexgrid_gui.algorithms.job import Job, Order, Settings, Status
from flexgrid_gui.algorithms.runner import run
from flexgrid_gui.algorithms.steps.narration import watch
from flexgrid_gui.algorithms.traffic.default_traffic import suggested_traffic
from flexgrid_gui.algorithms.traffic.making_room import make_room
from flexgrid_gui.app.traffic.measure import REQUESTS_IN_WINDOW
from flexgrid_gui.files.lessons import bundled_lessons, load_lesson, mark
from flexgrid_gui.model.checker import check_coloring, check_document
from flexgrid_gui.model.coloring import block, merged, runs_text, total_profit, width, without
from flexgrid_gui.model.document import Document
from flexgrid_gui.model.facts import alpha, crossing, edge_totals, nested_pair
from flexgrid_gui.model.instance import Model
from flexgrid_gui.model.numbers import exact_text
from flexgrid_gui.model.placing import free_on
from flexgrid_gui.model.spectrum import edge_usage
from tests.exhaustive import exhaustive_optimum

LESSONS = {path.stem: load_lesson(path) for _, path in bundled_lessons()}


def solve(name, instance, model=Model.CONTIGUOUS, start=None, **settings):
    return run(find_algorithm(name), Job(instance, model, Settings(**settings), start))


def optimum(instance, model=Model.CONTIGUOUS):
    return exact_text(exhaustive_optimum(instance, model))


def edge(number):
    return f"{number}–{number + 1}"


def clashes(instance, start):
    A, B, C, D, E = instance.lightpaths
    clash = check_coloring(instance, start, Model.CONTIGUOUS).problems[0]
    assert clash.lightpaths == ("A", "B") and A.t == C.s
    assert A.a == C.a and B.a == D.a == E.a
    yield f"W = {instance.W} of them, numbered 0 to {instance.W - 1}"
    yield f"color {runs_text(clash.colors)} on edge {instance.span_label(*clash.span)}"
    yield f"A and C need {A.a} each; B, D and E need {B.a} each"


def fixed_and_flex(instance, start):
    c = Settings().channel_width
    fixed = solve("fixed-grid", instance)
    assert fixed.profit == solve("fixed-grid", instance, Model.NON_CONTIGUOUS).profit
    assert list(map(width, fixed.coloring)) == list(map(width, start)) and not start[3]
    yield f"W = {instance.W} and channels of {c} slots there are {instance.W // c} channels"
    yield f"A could use {instance.lightpaths[0].b} slots"
    yield f"B and C leave {width(fixed.wasted[1]) + width(fixed.wasted[2])} slots idle"
    yield f"That earns {total_profit(instance, start)}"
    yield f"the profit is {optimum(instance)}"


def elastic_widths(instance, start):
    paths, edges = instance.lightpaths, instance.node_count - 1
    assert all(p.w == p.length and width(runs) == p.a for p, runs in zip(paths, start, strict=True))
    assert (crossing(instance, edges, edges + 1), crossing(instance, 1, 2)) == (
        [0, 2, 3],
        [0, 1, 4],
    )
    yield f"{edges} edges and {instance.W} colors, so {edges * instance.W} cells"
    yield f"fills {edge_usage(instance, start).used.sum()}"
    yield f"all {optimum(instance)} cells"


def no_bounds(instance, start):
    B, F = instance.lightpaths[1], max(instance.lightpaths, key=lambda path: path.w)
    assert F.name == "F" and [p for p in instance.lightpaths if not p.overlaps(F)] == [B]
    assert exhaustive_optimum(instance, Model.CONTIGUOUS) == instance.W * alpha(instance)
    yield f"{F.w} + {B.w} = {F.w + B.w}, and all {instance.W} earn {total_profit(instance, start)}"
    yield f"a profit of {optimum(instance)}"


def flow(instance, start):
    A, _, _, D, E, _ = instance.lightpaths
    assert E.a == 1
    _, steps = watch(
        find_algorithm("successive-shortest-paths"), Job(instance, Model.NON_CONTIGUOUS)
    )
    assert "F backwards" in steps[-3].sentence and "F gives 1 color back" in steps[-2].sentence
    yield f"W = {instance.W} units"
    yield f"{A.w} + {D.w} = {total_profit(instance, start)}"
    yield f"a total of {optimum(instance, Model.NON_CONTIGUOUS)}"


def fragmentation(instance, start):
    *_, C, D = instance.lightpaths
    assert solve("first-fit", instance).coloring == start and C.a + D.a == instance.W
    assert {solve("first-fit", instance, order=order).status for order in Order} == {Status.UNKNOWN}
    taken = merged(run for index in crossing(instance, D.s, D.s + 1) for run in start[index])
    free = without(block(0, instance.W), taken)
    (size,) = {width((run,)) for run in free}
    yield f"D needs {D.a} neighboring"
    yield f"Edge {edge(D.s)} has {width(free)} free, but in {len(free)} runs of {size}"
    yield f"on that edge, {edge_usage(instance, start).external[D.s - 1]:.0%}"


def load_fits(instance, start):
    load = int(edge_totals(instance, instance.columns.a).max())
    tight, E = instance.with_W(load), instance.lightpaths[4]
    assert [exhaustive_optimum(tight, model) is None for model in Model] == [False, False, True]
    assert crossing(instance, E.s, E.s + 1) == [2, 3, 4] and load + 1 == instance.W
    yield f"more than {load}. If colors could be split, W = {load} would"
    yield f"edge {edge(E.s)}, and a half has only {load // 2} colors"
    yield f"W = {instance.W}. Place all {len(instance.lightpaths)} lightpaths"


def dynamic_program(instance, start):
    _, steps = watch(find_algorithm("dynamic-program"), Job(instance, Model.CONTIGUOUS))
    second, last = steps[1].picture, steps[-1].picture
    greedy, taken = second.best[0], steps[-3].picture
    held = width(greedy.colors[second.lightpaths.index(1)])
    paths = list(instance.lightpaths)
    paths[1] = replace(paths[1], a=held)
    assert taken.edge == second.edge
    assert total_profit(instance, start) == Decimal(optimum(instance.with_lightpaths(paths)))
    yield f"load is at most {edge_totals(instance, 1).max()} and W = {instance.W}"
    yield f"more than {max(count for _, count in last.counts)} states"
    # Two blocks that are not empty: their order, and four ends among the colors.
    many = 2 * comb(384 + 2, 4)
    yield f"W = 384, two lightpaths without bounds already have over {10 ** (len(str(many)) - 1):,}"
    yield f"edge {edge(second.edge)} it is best to give B {held} colors"
    yield f"for {greedy.value} against {taken.chosen.value}"
    yield f"the total is {total_profit(instance, start)}"
    yield f"Reach {optimum(instance)}"


def ring(instance, start):
    laid = solve("proper-to-circular", instance, Model.CIRCULAR)
    cut = solve("circular-to-contiguous", instance, start=laid.coloring)
    assert nested_pair(instance) is None
    assert list(map(width, laid.coloring)) == [path.b for path in instance.lightpaths]
    yield f"color 0 follows color {instance.W - 1}"
    yield f"{optimum(instance)} against {optimum(instance, Model.NON_CONTIGUOUS)}"
    yield f"a profit of {optimum(instance, Model.CIRCULAR)}"
    yield f"F wraps: type `{runs_text(laid.coloring[5])}`"
    yield f"keeps {cut.profit}, well above the promised {laid.profit * 3 / 4}"
    yield from ("3/4", "Lemma 6")


def three_models(instance, start):
    paths, best = instance.lightpaths, {model: optimum(instance, model) for model in Model}
    (joint,) = (v for v in range(2, instance.node_count) if not any(p.s < v < p.t for p in paths))
    left, right = [p for p in paths if p.t <= joint], [p for p in paths if p.s >= joint]
    for half, wrapping_suffices in ((left, True), (right, False)):
        circular = exhaustive_optimum(instance.with_lightpaths(half), Model.CIRCULAR)
        assert (circular == sum(p.profit(p.b) for p in half)) == wrapping_suffices
    assert str(total_profit(instance, start)) == best[Model.CONTIGUOUS]
    yield f"one run | {best[Model.CONTIGUOUS]}"
    yield f"may wrap | {best[Model.CIRCULAR]}"
    yield f"any set | {best[Model.NON_CONTIGUOUS]}"
    yield f"W·α = {instance.W * alpha(instance)}"
    yield f"at node {joint}"
    yield f"its maximum, for a profit of {sum(p.profit(p.b) for p in paths)}"
    yield "such as `0, 2-3`"


def guard_bands(document):
    instance, guard = document.instance, document.instance.guard
    count, problems = len(crossing(instance, 2, 3)), check_document(document).problems
    lost = (count - 1) * guard
    assert {problem.kind for problem in problems} == {"guard"}
    yield f"Here it is {guard} color"
    yield f"the {count} lightpaths on edge 2–3 lose {lost} of its {instance.W} colors"
    yield f"share the other {instance.W - lost}"
    yield f"lists {len(problems)} pairs"
    yield f"the profit is {check_document(best_by_trying(document)).profit}"


def continuity(document):
    instance, route = document.instance, document.routes["D"]
    west, east = (runs_text(free_on(document, hop)) for hop in pairwise(route))
    assert free_on(document, route) == () and instance.lightpaths[0].pinned == "colors"
    assert "Each link has enough free" in " ".join(explain(document, 3, None).sentences)
    yield f"D needs {instance.lightpaths[3].a} colors"
    yield f"West–Hub has colors {west} free, and Hub–East has {east}"


def ring_network(document):
    instance, network = document.instance, document.instance.network
    fibers = [network.fibers_on(route) for route in document.routes.values()]
    (length,), (load,) = set(map(len, fibers)), set(Counter(chain(*fibers)).values())
    served, fewest = network.link_count // length, load + 1
    assert [p.lightpaths for p in check_document(document).problems] == [("A", "E")]
    assert best_by_trying(replace(document, instance=instance.with_W(load))) is None
    assert all(len(next(network.routes(*p.ends))) == length + 1 for p in instance.lightpaths)
    yield f"with load {load} that needs {fewest} colors"
    yield f"the {len(fibers)} lightpaths crosses {length} links, and every link has load {load}"
    yield f"Try {load} colors"
    yield f"has {network.link_count} links to give, and a route takes at least {length}"
    yield f"at most {served} lightpaths"
    yield f"{served * load} for {load} colors, and {served * fewest} for {fewest}"
    yield f"W is {instance.W}"
    yield f"a profit of {check_document(best_by_trying(document)).profit}"
    yield f"that {fewest} is the least"


def detour(document):
    instance, (A, B, _) = document.instance, document.instance.lightpaths
    direct, around = instance.network.routes(*B.ends)
    assert best_by_trying(document).routes["B"] == around == (1, 2, 3)
    for row in instance.modulations[1:]:
        yield f"| {row.name} | {row.gbps} | {row.km:,} km |"
    yield f"That is {rate_arithmetic(instance, B, direct)}"
    yield f"leaves {instance.W - width(A.colors)}"
    yield f"North it is {rate_arithmetic(instance, B, around)}"


def making_room(document):
    G = document.instance.lightpaths[-1]
    left, right = (width(free_on(document, hop)) for hop in pairwise(range(G.s, G.t + 1)))
    longest = max(width((run,)) for run in free_on(document, (G.s, G.t)))
    plan = room_made(document)
    assert plan.proved and not document.instance.lightpaths[plan.moves[0].lightpath].overlaps(G)
    yield f"G needs {G.a} colors"
    yield f"Edge {edge(G.s)} has {left} free and edge {edge(G.s + 1)} has {right}"
    yield f"free on both is {longest}"
    yield f"with {len(plan.moves) - 1} moves"


def room_made(document):
    return make_room(Job.of(document, Settings()), document, len(document.coloring) - 1)


def random_and_first(instance, start):
    document, D = Document(instance, coloring=start), instance.lightpaths[3]
    free = [free_on(document, (path.s, path.t)) for path in instance.lightpaths[3:]]
    (longest,) = {max(width((run,)) for run in runs) for runs in free}
    assert solve("first-fit", instance).valid
    settings = {"colors": suggested_traffic(instance).sizes, "requests": REQUESTS_IN_WINDOW}
    first, random = simulate(
        Instance(instance.W, nodes=instance.nodes), 2, algorithm="first-fit,random-fit", **settings
    )
    yield f"D needs {D.a} colors"
    yield f"There are {width(free[0])} free all along, but the longest run is {longest}"
    yield f"set Erlangs to {first.erlangs:g}"
    yield f"first fit blocks {first.blocking:.1%} and random fit {random.blocking:.1%}"
    yield f"{first.causes['contiguity']} requests against {random.causes['contiguity']}"


def best_by_trying(document):
    """The document with its best contiguous assignment over all routes, or None."""
    instance, W = document.instance, document.instance.W

    def options(path):
        for route in instance.network.routes(*path.ends):
            least, most = instance.widths_on(path, route)
            for size in range(least, min(most, W) + 1):
                yield from ((block(first, size), tuple(route)) for first in range(W - size + 1))

    partial = [()]
    for count, path in enumerate(instance.lightpaths, 1):
        part = instance.with_lightpaths(instance.lightpaths[:count])
        grown = (
            (Document(part, coloring=colors, routing=routes), (*rows, option))
            for rows in partial
            for option in options(path)
            for colors, routes in [zip(*rows, option, strict=True)]
        )
        valid = [(found, rows) for found, rows in grown if check_document(found).valid]
        partial = [rows for _, rows in valid]
    return max((found for found, _ in valid), key=lambda d: check_document(d).profit, default=None)


@pytest.mark.parametrize("name", LESSONS)
def test_every_number_is_recomputed(name):
    lesson = LESSONS[name]
    statements = globals()[name[3:].replace("-", "_")]
    text, document = lesson.text, lesson.document
    given = (document,) if document.instance.features else (document.instance, document.coloring)
    for statement in statements(*given):
        assert statement in text
        text = text.replace(statement, "")
    assert not re.findall(r".{0,20}\d.{0,20}", text)


@pytest.mark.parametrize("name", LESSONS)
def test_the_task_is_open_and_can_be_solved(name):
    lesson = LESSONS[name]
    document = lesson.document
    assert not lesson.warnings and not mark(lesson, document).passed
    if lesson.moves:
        solved = room_made(document).states(document)[-1]
        assert not mark(replace(lesson, moves=lesson.moves - 1), solved).passed
    elif document.instance.features:
        solved = best_by_trying(document)
    else:
        exact = "flow" if document.model is Model.NON_CONTIGUOUS else "dynamic-program"
        solved = solve(exact, document.instance, document.model).onto(document)
    assert mark(lesson, solved).passed
    assert lesson.target in (None, check_document(solved).profit)


def test_there_are_sixteen_lessons_titled_like_their_instances():
    assert len(LESSONS) == 16
    assert [title for title, _ in bundled_lessons()] == [x.document.title for x in LESSONS.values()]
