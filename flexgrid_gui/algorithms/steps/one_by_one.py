"""The steps of the algorithms that take one lightpath at a time: Proposition 1 and the fits."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import groupby

from flexgrid_gui.algorithms.paper.proposition_1_independent_set import DisjointSet, SetOffered
from flexgrid_gui.algorithms.steps.pictures import FitPicture, conflict_picture
from flexgrid_gui.algorithms.steps.step import Step, colors_phrase, moments_shown
from flexgrid_gui.algorithms.textbook.fits import PlaceSought
from flexgrid_gui.model.conflicts import conflict_count
from flexgrid_gui.model.instance import Instance
from flexgrid_gui.model.numbers import EXACT, short_text
from flexgrid_gui.model.phrases import counted


def independent_set_steps(instance: Instance, events: list[SetOffered]) -> Iterator[Step]:
    graph = conflict_picture(instance)

    def step(line: str, sentence: str, chosen: DisjointSet, colors: int, *focus: int) -> Step:
        picture = graph and replace(graph, chosen=chosen.members())
        return Step(sentence, chosen.holding(instance, colors), focus, picture, line=line)

    pairs = counted(conflict_count(instance), "pair")
    sentence = f"One color can go to any set with no conflict; the graph joins {pairs}."
    yield step("start", sentence, events[0].rival, 0)
    for k, skipped in moments_shown(len(events)).items():
        offer, rival, kept = events[k]
        sentence = (
            f"The best set that ends with {instance.lightpaths[offer.last].name}"
            f" ({instance.names(offer.members())}) earns {short_text(offer.profit)}, which"
            f" {'beats' if kept is offer else 'does not beat'}"
            f" the {short_text(rival.profit)} found so far."
        )
        line = "better" if kept is offer else "offer"
        yield replace(step(line, sentence, kept, 1, offer.last), skipped=skipped)
    best, W = events[-1].kept, instance.W
    sentence = (
        f"Every color goes to {instance.names(best.members()) or 'nobody'}, which earns"
        f" W·α = {W} × {short_text(best.profit)} = {short_text(EXACT.multiply(best.profit, W))}."
    )
    yield step("end", sentence, best, W, *best.members())


def fit_steps(instance: Instance, events: list[PlaceSought]) -> Iterator[Step]:
    paths, has_routes = instance.lightpaths, instance.links is not None
    held = [path.colors or () for path in paths]
    routes = [instance.route_of(i) if path.colors else None for i, path in enumerate(paths)]
    for _, group in groupby(events, key=lambda event: event.for_minimum):
        one_pass = list(group)
        shown = moments_shown(len(one_pass))
        for position, fit in enumerate(one_pass):
            index = fit.lightpath
            held[index], routes[index] = fit.chosen, fit.route if fit.chosen else None
            if position in shown:
                route, routing = (fit.route, tuple(routes)) if has_routes else (None, None)
                picture = FitPicture(index, fit.wanted, fit.free, fit.chosen, route)
                sentence = _fit_sentence(instance, fit)
                line = "widen" if not fit.for_minimum else "minimum" if fit.chosen else "blocked"
                step = Step(sentence, tuple(held), (index,), picture, shown[position], line=line)
                yield replace(step, routing=routing)


def _fit_sentence(instance: Instance, fit: PlaceSought) -> str:
    path, who = instance.lightpaths[fit.lightpath], instance.lightpaths[fit.lightpath].name
    if instance.links is not None:
        who = f"On {instance.route_label(fit.route)}, {who}"
    free, chosen = colors_phrase(fit.free), colors_phrase(fit.chosen)
    gives_up = "it is blocked" if fit.is_last else "it tries the next route"
    if path.gbps and not fit.wanted:
        return f"{who} is out of reach of every modulation, so {gives_up}."
    if fit.for_minimum or path.gbps or (path.a and not fit.chosen):
        needs = f"{who} needs {counted(fit.wanted, 'color')} and finds {free} free"
        if fit.chosen:
            return f"{needs}; it takes {chosen}."
        widest = max((last - first + 1 for first, last in fit.free), default=0)
        return f"{needs}; the widest run has {widest}, so {gives_up}."
    finds = f"{who} may hold up to {path.b} and finds {free} free"
    if not fit.is_last:
        return f"{finds}, so {gives_up}."
    if fit.had:
        finds += ", its own included"
    return f"{finds}; it {'takes' if fit.wanted > fit.had else 'stays with'} {chosen}."
