"""The choices that change the question itself. They work alike on documents and on tables."""

from dataclasses import replace

from flexgrid_gui.files.document import Loaded
from flexgrid_gui.files.draft import Draft
from flexgrid_gui.files.tables.choices import Choices, Hint, Topic
from flexgrid_gui.model.coloring import Runs, width
from flexgrid_gui.model.document import Document
from flexgrid_gui.model.errors import InputError
from flexgrid_gui.model.lightpath import AS_MANY_AS_W, Lightpath, Pin
from flexgrid_gui.model.limits import MAX_COLORS
from flexgrid_gui.model.optics import to_reserved


def settled(draft: Draft, choices: Choices) -> Loaded:
    """The draft's document under the choices. Its nodes are already those of their network."""
    optics = dict(draft.optics)
    optics |= {k: v for k in ("directed", "guard") if (v := getattr(choices, k)) is not None}
    paths = draft.lightpaths
    if choices.gbps_per_color and (not paths or any(path.gbps for path in paths)):
        optics["modulations"] = [{"gbps": choices.gbps_per_color}]
    if choices.optional:
        paths = [replace(path, optional=True) for path in paths]
    W, model = choices.W or draft.W, choices.model or draft.model
    draft = replace(draft, W=W, model=model, lightpaths=paths, optics=optics)
    if choices.first_color:
        draft = _counted_from_0(draft, choices.first_color)
    if choices.pin:
        draft = _pinned(draft, choices.pin)
    if W is None:
        return Loaded(_without_W(draft).document())
    document = draft.document()
    return Loaded(document, first_color_hints(document, choices))


def lowered(runs: Runs, by: int) -> Runs:
    return tuple((first - by, last - by) for first, last in runs)


def first_color_hints(document: Document, choices: Choices) -> tuple[Hint, ...]:
    if choices.first_color is not None or not choices.needs_W:
        return ()
    held, W = [runs for runs in document.coloring or () if runs], document.instance.W
    if not held or min(runs[0][0] for runs in held) < 1 or max(runs[-1][1] for runs in held) != W:
        return ()
    message = (
        f"Colors are 0 to {W - 1}, but these reach {W} and leave out 0, so they may count from 1."
    )
    return (Hint(message, Topic.FIRST_COLOR),)


def _counted_from_0(draft: Draft, first: int) -> Draft:
    optics = dict(draft.optics)
    if "reserved" in optics:
        rows = to_reserved(optics["reserved"])
        optics["reserved"] = [row._replace(colors=lowered(row.colors, first)) for row in rows]
    paths = [
        replace(p, colors=lowered(p.colors, first)) if p.colors else p for p in draft.lightpaths
    ]
    coloring = draft.coloring and tuple(lowered(runs, first) for runs in draft.coloring)
    return replace(draft, lightpaths=paths, coloring=coloring, optics=optics)


def _pinned(draft: Draft, pin: Pin) -> Draft:
    """Each lightpath keeps what it has: with colors asked for and none held, its route."""
    count = len(draft.lightpaths)
    coloring = (pin is Pin.COLORS and draft.coloring) or [()] * count
    routes = draft.routes or [None] * count
    if not any(coloring if pin is Pin.COLORS else routes):
        what = "colors" if pin is Pin.COLORS else "a route"
        raise InputError(f"There is nothing to pin: no lightpath has {what}")
    paths = list(draft.lightpaths)
    for index, (runs, route) in enumerate(zip(coloring, routes, strict=True)):
        if runs:
            paths[index] = replace(paths[index], pinned=Pin.COLORS, route=route, colors=runs)
        elif route and not paths[index].pinned:
            paths[index] = replace(paths[index], pinned=Pin.ROUTE, route=route)
    return replace(draft, lightpaths=paths)


def _without_W(draft: Draft) -> Draft:
    """W stands in, just above the colors that are held, and a missing b owes nothing to it."""
    coloring = draft.coloring or [()] * len(draft.lightpaths)

    def bounded(path: Lightpath, runs: Runs) -> Lightpath:
        return replace(path, b=max(path.a, width(runs))) if path.b == AS_MANY_AS_W else path

    top = max((runs[-1][1] for runs in coloring if runs), default=0)
    paths = list(map(bounded, draft.lightpaths, coloring))
    return replace(draft, W=min(max(1, top + 1), MAX_COLORS), lightpaths=paths)
