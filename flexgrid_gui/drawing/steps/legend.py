"""The opening slide's words: the problem, and how to read its picture."""

from collections.abc import Iterator

from flexgrid_gui.drawing.board import DrawingBoard
from flexgrid_gui.drawing.look import Look
from flexgrid_gui.drawing.shapes import Boxes, Label, Rect, Shape, quads
from flexgrid_gui.drawing.steps.captions import LINE_HEIGHT, paragraph
from flexgrid_gui.model.document import Document
from flexgrid_gui.model.instance import Model
from flexgrid_gui.model.phrases import counted

_HOLDS = {
    Model.CONTIGUOUS: "one run of colors",
    Model.CIRCULAR: "one run of colors, which may wrap",
    Model.NON_CONTIGUOUS: "any set of colors",
}


def problem_sentence(document: Document) -> str:
    instance = document.instance
    place, part = ("line", "an edge") if instance.links is None else ("network", "a fiber")
    paths = counted(len(instance.lightpaths), "lightpath")
    return (
        f"Share {counted(instance.W, 'color')} among {paths}"
        f" on a {place} of {instance.node_count:,} nodes, for the most profit. Each holds"
        f" {_HOLDS[document.model]}, and two on {part} never share a color."
    )


def draw_legend(board: DrawingBoard, look: Look, area: Rect) -> Iterator[Shape]:
    theme, hue = look.theme, look.theme.hues[0]
    part = "link" if board.has_map else "edge"
    bar = ("P  1–3 × 5", hue, "A lightpath: it takes 1 to 3 colors, and earns w = 5 for each.")
    entries = [
        ("P", hue, "Under the map: a lightpath with no colors yet.") if board.has_map else bar,
        ("", theme.empty, f"The grid has a column for each {part} and a row for each color."),
        ("2 × 5 = 10", hue, "A block in the grid: colors held × w = profit."),
    ]
    if "gbps" in board.instance.features:
        entries[-1] = ("100 Gb/s", hue, "A block in the grid: the colors that carry this rate.")
    if board.instance.guard:
        entries.append(("guard", theme.guard, "Colors that stay free between two blocks."))
    if board.instance.reserved:
        entries.append(("reserved", theme.gauge, "Hatched colors, which nobody may use."))
    if board.channel:
        entries.append(
            ("wasted", theme.gauge, "The unused part of a channel, between heavy lines.")
        )
    pitch = min(8 * look.em, area.height / len(entries))
    size = look.em if pitch >= 3 * look.em else look.small
    for place, (sample, fill, meaning) in enumerate(entries):
        y = area.top + (place + 0.5) * pitch
        swatch = Rect(area.left, y - 0.9 * size, area.left + 6.4 * size, y + 0.9 * size)
        yield Boxes(quads(*swatch), fill, theme.border, radius=4)
        yield Label(*swatch.center, sample, theme.on_hue if fill == hue else theme.text, size)
        words = area._replace(left=swatch.right + 0.8 * size, top=y)
        lines = paragraph(meaning, words, theme.text, size)
        yield from (line._replace(y=line.y - len(lines) * LINE_HEIGHT * size / 2) for line in lines)
