"""Values as text for people, and as pictures in a notebook."""

from __future__ import annotations

from collections.abc import Sequence
from copy import copy
from importlib import import_module
from typing import TYPE_CHECKING, Any, Self

from flexgrid_gui.model.coloring import runs_text, width
from flexgrid_gui.model.numbers import exact_text
from flexgrid_gui.model.phrases import counted

if TYPE_CHECKING:
    from flexgrid_gui.model.document import Document
    from flexgrid_gui.model.instance import Instance

MOST_LISTED = 50


class Shown:
    """IPython prints it as `print` does, and Jupyter draws it."""

    # Not a field, so that it stays out of comparisons and of `dataclasses.asdict`.
    _document: Document | None = None

    def _with_picture(self, document: Document) -> Self:
        shown = copy(self)
        vars(shown)["_document"] = document
        return shown

    def _pictured(self) -> Document | Instance | None:
        return self._document

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        printer.text(str(self))

    def _repr_svg_(self) -> str | None:
        if (pictured := self._pictured()) is None:
            return None
        # The one call against the direction of imports: notebooks look for the method here.
        svg: str | None = import_module("flexgrid_gui.drawing.export").notebook_svg(pictured)
        return svg


def single_spaced(text: str) -> str:
    return " ".join(text.split())


def table_lines(rows: Sequence[Sequence[str]]) -> list[str]:
    widths = [min(40, max(map(len, column))) for column in zip(*rows, strict=True)]
    return ["  ".join(map(str.ljust, row, widths)).rstrip() for row in rows]


def under(headline: str, lines: Sequence[str], unlisted: int = 0) -> str:
    more = [f"and {unlisted:,} more"] * (unlisted > 0)
    return "\n  ".join([headline, *lines, *more])


def instance_text(instance: Instance) -> str:
    paths, nodes = instance.lightpaths, counted(instance.node_count, "node")
    where = f"a line of {nodes}"
    if instance.links is not None:
        where = f"a network of {nodes} and {counted(len(instance.links), 'link')}"
    facts = [f"{counted(len(paths), 'lightpath')} on {where}", f"W = {instance.W}"]
    facts += ["directed"] * instance.directed + [f"guard {instance.guard}"] * bool(instance.guard)
    facts += ["reserved colors"] * bool(instance.reserved)
    rows = [["name", "s", "t", "a–b", "w", ""]]
    for path in paths[:MOST_LISTED]:
        size = f"{exact_text(path.gbps)} Gb/s" if path.gbps else f"{path.a}–{path.b}"
        notes = ["optional"] * path.optional + [f"pinned {path.pinned}"] * bool(path.pinned)
        texts = map(single_spaced, (path.name, *map(instance.node_label, path.ends)))
        rows.append([*texts, size, exact_text(path.w), ", ".join(notes)])
    return under(", ".join(facts), table_lines(rows) if paths else (), len(paths) - MOST_LISTED)


def assignment_lines(document: Document) -> list[str]:
    """A table of the first lightpaths, with their colors, profits and routes."""
    instance, paths = document.instance, document.instance.lightpaths
    rows = [["name", "colors", "profit", *["route"] * (instance.links is not None)]]
    for index, runs in enumerate((document.coloring or ())[:MOST_LISTED]):
        path = paths[index]
        colors = "blocked" if path.optional and not runs else runs_text(runs)
        rows.append([single_spaced(path.name), colors, exact_text(path.profit(width(runs)))])
        if instance.links is not None:
            route = instance.route_of(index, document.routing) if runs else None
            rows[-1].append(single_spaced(instance.route_label(route)) if route else "")
    return table_lines(rows)
