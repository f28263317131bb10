"""Homework on paper: worksheets, their key, and marked answers."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import islice
from pathlib import Path

import numpy as np

from flexgrid_gui.algorithms.homework import Exercise
from flexgrid_gui.drawing.demands import Demands
from flexgrid_gui.drawing.figure import checked_board
from flexgrid_gui.drawing.formats import to_pdf, to_png
from flexgrid_gui.drawing.layout import lay_out
from flexgrid_gui.drawing.look import Look, load_theme
from flexgrid_gui.drawing.maps.scene import draw_bare_map
from flexgrid_gui.drawing.options import EdgeRow, FigurePart
from flexgrid_gui.drawing.scene import draw_board
from flexgrid_gui.drawing.shapes import Boxes, Label, Lines, Picture, Rect, Shape, quads
from flexgrid_gui.drawing.text import elided, one_line, text_width
from flexgrid_gui.files.atomic import write_atomically
from flexgrid_gui.files.homework.grades import Gradebook
from flexgrid_gui.files.homework.questions import (
    KEY,
    WORKSHEETS,
    file_stems,
    set_questions,
    task_of,
    write_homework,
)
from flexgrid_gui.model.coloring import runs_text, width
from flexgrid_gui.model.document import Document
from flexgrid_gui.model.generator import InstanceKind
from flexgrid_gui.model.homework_question import question_code
from flexgrid_gui.model.numbers import short_text

# A4. What is drawn also fits on US Letter.
_WIDTH, _HEIGHT = 794, 1123
_PAGE = Rect(56, 56, _WIDTH - 56, 1020)
_EM, _LINE, _ROW = 14, 21, 29
_MAP_WIDTH = 220
_MOST_ROWS, _MOST_LINES = 12, 6


def make_homework(
    folder: Path,
    names: Sequence[str],
    kind: InstanceKind,
    seed: int,
    on_progress: Callable[[int], None] = lambda done: None,
) -> list[Exercise]:
    """Write the questions, the worksheets and the key."""
    exercises = []
    for exercise in set_questions(names, kind, seed):
        exercises.append(exercise)
        on_progress(len(exercises))
    documents = [exercise.document for exercise in exercises]
    papers = {WORKSHEETS: to_pdf(map(worksheet, documents)), KEY: to_pdf(map(key_page, exercises))}
    write_homework(folder, documents, papers)
    return exercises


def worksheet(question: Document) -> Picture:
    return _page(question, question.title, [task_of(question)])


def key_page(exercise: Exercise) -> Picture:
    earned = exercise.first_fit.profit if exercise.first_fit.valid else None
    first_fit = "leaves a lightpath out" if earned is None else f"earns {short_text(earned)}"
    text = (
        f"The best earns {short_text(exercise.optimum)}, and first fit {first_fit}."
        " Other assignments may earn as much as this one."
    )
    return _page(exercise.best.onto(exercise.document), f"Key: {exercise.document.title}", [text])


def write_marked_pictures(
    book: Gradebook, folder: Path, on_progress: Callable[[int], None] = lambda done: None
) -> None:
    """One for each answer whose question is known. One that was not read shows only why."""
    marked = [(grade, grade.question) for grade in book.grades if grade.question]
    names = [grade.student or grade.file.stem for grade, _ in marked]
    folder.mkdir(parents=True, exist_ok=True)
    for done, stem in enumerate(file_stems(names)):
        grade, question = marked[done]
        page = _page(
            grade.answer or question.document, names[done], [grade.summary, *grade.remarks]
        )
        write_atomically(folder / f"{stem}.png", to_png(page, 1.5))
        on_progress(done + 1)


def _page(document: Document, heading: str, paragraphs: Sequence[str]) -> Picture:
    has_map = document.instance.links is not None
    parts = frozenset(FigurePart) - ({FigurePart.LIGHTPATHS} if has_map else set())
    look = Look(load_theme("light"), _EM, parts, rows=(EdgeRow.EDGE,))
    shapes = list(_heading(document, heading, look))
    lines = [line for text in paragraphs for line in islice(_wrapped(text), _MOST_LINES)]
    if len(lines) > _MOST_LINES:
        lines[_MOST_LINES - 1 :] = ["… and more"]
    top = _PAGE.top + 48
    for line in lines:
        shapes.append(Label(_PAGE.left, top, line, look.theme.text, _EM, align="left"))
        top += _LINE
    count = len(document.instance.lightpaths)
    if count <= _MOST_ROWS:
        right = _PAGE.right - _MAP_WIDTH * has_map
        table = Rect(_PAGE.left, top + 4, right, top + 4 + (count + 2) * _ROW)
        shapes += _table(document, table, look)
    else:
        table = Rect(_PAGE.left, top, _PAGE.left, top + 300 * has_map)
    if has_map:
        shapes += draw_bare_map(document, look, table._replace(left=table.right, right=_WIDTH - 40))
    size = (_PAGE.right + _EM if has_map else _WIDTH - 24, _PAGE.bottom)
    # The key and the marked answer have their links in the order of the worksheet.
    order = Demands(document.instance, None).column_order()
    layout = lay_out(
        replace(checked_board(document), order=order), look, size, top=table.bottom + _EM
    )
    shapes += draw_board(layout).shapes
    if document.coloring is None:
        # The screen's faint rules would not survive a copier.
        grid, x, y = layout.grid, layout.x, layout.y
        across, down = x.pixel(np.array(x.cells())), y.pixel(np.array(y.cells()))
        shapes.append(Lines(quads(across, grid.top, across, grid.bottom), look.theme.muted))
        shapes.append(Lines(quads(grid.left, down, grid.right, down), look.theme.muted))
        shapes.append(Boxes(quads(*grid), None, look.theme.muted))
    return Picture(_WIDTH, _HEIGHT, look.theme.panel, shapes)


def _heading(document: Document, text: str, look: Look) -> Iterator[Shape]:
    code = question_code(document)
    facts = f"W = {document.instance.W}" + (f" · question {code}" if code else "")
    room = _PAGE.width - text_width(facts, look.small) - 2 * _EM
    size = next((n for n in range(22, 11, -1) if text_width(one_line(text), n, True) <= room), 11)
    theme, y = look.theme, _PAGE.top + 8
    yield Label(_PAGE.left, y, elided(text, room, size, True), theme.text, size, True, "left")
    yield Label(_PAGE.right, y, facts, theme.muted, look.small, align="right")


def _wrapped(text: str) -> Iterator[str]:
    line = ""
    for word in one_line(text).split():
        if line and text_width(f"{line} {word}", _EM) > _PAGE.width:
            yield elided(line, _PAGE.width, _EM)
            line = ""
        line = f"{line} {word}".lstrip()
    yield elided(line, _PAGE.width, _EM)


def _table(document: Document, area: Rect, look: Look) -> Iterator[Shape]:
    """The question, and columns for the answer, which are blank where there is none."""
    instance, coloring = document.instance, document.coloring
    shares = {"Name": 3, "From": 3, "To": 3, "a": 2, "b": 2, "w": 2}
    shares |= {"Route": 7} if instance.links is not None else {}
    shares |= {"Colors": 4, "Profit": 4}
    rows = [{heading: heading for heading in shares}]
    profits = [
        p.w * width(runs) for p, runs in zip(instance.lightpaths, coloring or (), strict=False)
    ]
    for index, path in enumerate(instance.lightpaths):
        given = (path.name, *map(instance.node_label, path.ends), str(path.a), str(path.b))
        row = dict(zip(shares, (*given, short_text(path.w)), strict=False))
        if coloring:
            route = instance.route_of(index, document.routing) if coloring[index] else None
            row["Route"] = instance.route_label(route) if route else ""
            row["Colors"] = runs_text(coloring[index], "–") or "none"
            row["Profit"] = short_text(profits[index])
        rows.append(row)
    rows.append({"Colors": "Total", "Profit": short_text(sum(profits)) if coloring else ""})
    edges = area.left + np.cumsum([0, *shares.values()]) * area.width / sum(shares.values())
    levels, ink = area.top + _ROW * np.arange(len(rows)), look.theme.muted
    yield Lines(quads(area.left, levels, area.right, levels), ink)
    yield Lines(quads(edges, area.top, edges, levels[-1]), ink)
    yield Boxes(quads(edges[-2], levels[-1], area.right, area.bottom), None, ink)
    for level, row in zip(levels.tolist(), rows, strict=True):
        is_bold = row is rows[0] or row is rows[-1]
        for heading, left, right in zip(shares, edges, edges[1:], strict=False):
            if text := elided(row.get(heading, ""), right - left - 2, look.small, is_bold):
                x, y = (left + right) / 2, level + _ROW / 2
                yield Label(x, y, text, look.theme.text, look.small, is_bold)
