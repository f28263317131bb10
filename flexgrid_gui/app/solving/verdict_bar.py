"""The verdict, always in view, with what can be done about it."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial

from PySide6.QtCore import QRect, Qt, QTimer, Signal
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QFrame, QLabel, QProgressBar, QSizePolicy

from flexgrid_gui.algorithms.best import BEST
from flexgrid_gui.algorithms.runner import Result
from flexgrid_gui.app.document import editing
from flexgrid_gui.app.document.session import Preview
from flexgrid_gui.app.solving import verdict
from flexgrid_gui.app.solving.verdict import Verdict
from flexgrid_gui.app.widgets.basic import (
    PictureView,
    as_tooltip,
    button,
    column,
    label,
    row,
    set_tone,
)
from flexgrid_gui.app.workspace import Workspace
from flexgrid_gui.drawing.search_plot import draw_search
from flexgrid_gui.drawing.shapes import Rect, Shape
from flexgrid_gui.model import edits
from flexgrid_gui.model.document import Document
from flexgrid_gui.model.instance import Model
from flexgrid_gui.model.numbers import short_text
from flexgrid_gui.model.phrases import counted

_TICK_MS = 170


class VerdictBar(QFrame):
    searching_shown = Signal(bool)

    def __init__(self, space: Workspace, show_problems: Callable[[], None]) -> None:
        super().__init__()
        self.setProperty("role", "banner")
        self.setAccessibleName("Verdict")
        self._space, self._show_problems = space, show_problems
        self.verdict = Verdict("plain", "", "")
        self.headline = label(role="heading")
        self.detail = _TwoLineLabel()
        self.plot = PictureView("Profit and bound over time", self._draw_plot)
        self.progress = QProgressBar(maximum=1000, textVisible=False)
        self.progress.setAccessibleName("Share of the time limit that has passed")
        self.buttons = [button("", partial(self._act, place)) for place in range(3)]
        self._actions: list[Callable[[], object]] = []
        search = column(self.plot, self.progress, spacing=1)
        layout = row(self.headline, self.detail, search, *self.buttons, spacing=14)
        layout.setStretch(1, 1)
        layout.setContentsMargins(12, 3, 8, 3)
        self.setLayout(layout)
        self._timer = QTimer(self, singleShot=True)
        self._timer.timeout.connect(self._tick)
        for source in (space.session, space.solver, space.advisor, space.appearance):
            source.changed.connect(self._refresh)
        self._refresh()

    def _tick(self) -> None:
        """Setting the progress repaints the window at once, so an edit must never lead to it."""
        solver = self._space.solver
        self._refresh()
        share = solver.elapsed() / solver.settings.time_limit if solver.busy else 0
        self.progress.setValue(round(1000 * min(1, share)))

    def _refresh(self) -> None:
        space, solver = self._space, self._space.solver
        if solver.busy and not self._timer.isActive():
            self._timer.start(_TICK_MS)
        if solver.just_started and self.verdict.tone != "busy":
            return
        self.verdict = now = current_verdict(space)
        self.setFixedHeight(round(3.7 * space.look.em))
        self.headline.setText(now.headline)
        self.detail.set_full_text(now.detail)
        self.setAccessibleDescription(f"{now.headline}. {now.detail}")
        for widget in (self, self.headline):
            set_tone(widget, now.tone)
        # After a search its plot stays, if that leaves room for the words.
        long_search = solver.total_seconds() > 0.5 and self.width() > 60 * space.look.em
        long_search = long_search and solver.samples[:1] != solver.samples[-1:]
        self.plot.setFixedWidth(11 * space.look.em)
        has_plot = (solver.busy or long_search) and not solver.minimizing
        self.plot.setVisible(has_plot and not space.session.preview)
        self.plot.update()
        self.progress.setFixedWidth(11 * space.look.em)
        self.progress.setVisible(solver.busy)
        self._offer(list(self._offers()))
        self.searching_shown.emit(solver.busy)

    def _offers(self) -> Iterator[tuple[str, Callable[[], object]]]:
        space, offer = self._space, self.verdict.offer
        if space.session.preview:
            yield "Back to mine", partial(space.session.show, None)
        elif space.solver.busy:
            yield "Stop", space.solver.stop
        elif offer == "keep searching":
            yield "Keep searching", space.solver.keep_searching
        elif offer == "problems":
            yield "List problems", self._show_problems
        elif offer == "show best" and can_show_best(space):
            yield "Show the best", partial(toggle_best, space)
        elif offer == "another way" and (algorithm := space.solver.algorithm) is not BEST:
            if space.session.document.model not in algorithm.models:
                yield f"Use {algorithm.models[-1]}", partial(_solve_in, space, algorithm.models[-1])
            yield "Use the best", partial(space.solver.choose, BEST, space.solver.settings, True)
        elif offer == "remedies" and (remedies := space.advisor.remedies or self.verdict.remedies):
            if remedies.smallest_W:
                yield (
                    f"Use W = {remedies.smallest_W}",
                    partial(editing.set_W, space, remedies.smallest_W),
                )
            if remedies.optional:
                yield "Allow blocking", partial(_allow_blocking, space)
            if remedies.unpinned:
                everyone = list(range(len(space.session.instance.lightpaths)))
                yield "Unpin all", partial(editing.pin, space, everyone, None)
            if remedies.looser_model:
                yield self._switch_to(remedies.looser_model)

    def _switch_to(self, model: Model) -> tuple[str, Callable[[], object]]:
        return f"Use {model}", partial(editing.set_model, self._space, model)

    def _offer(self, offers: list[tuple[str, Callable[[], object]]]) -> None:
        self._actions = [action for _, action in offers]
        for place, widget in enumerate(self.buttons):
            widget.setText(offers[place][0] if place < len(offers) else "")
            widget.setVisible(place < len(offers))

    def _act(self, place: int) -> None:
        self._actions[place]()

    def _draw_plot(self, area: Rect) -> Iterator[Shape]:
        solver = self._space.solver
        return draw_search(solver.samples, solver.total_seconds(), self._space.look, area)


def _solve_in(space: Workspace, model: Model) -> None:
    editing.set_model(space, model)
    if not space.solver.busy:
        space.solver.solve()


def _allow_blocking(space: Workspace) -> None:
    typed = {index: {"optional": True} for index in space.session.instance.index_of.values()}
    editing.change(space, "Make every lightpath optional", partial(edits.set_fields, typed=typed))


def current_verdict(space: Workspace) -> Verdict:
    session = space.session
    if session.preview:
        return Verdict("busy", session.preview.headline, session.preview.detail)
    if space.solver.busy and space.solver.minimizing:
        return verdict.minimizing(space.solver.fewest)
    if space.solver.busy:
        return verdict.searching(space.solver.latest)
    comparing = space.advisor.busy and not session.is_question
    said = verdict.of_state(session.state, space.advisor.best, comparing)
    hasty, careful = said.remedies, space.advisor.remedies
    if hasty and hasty.sentence and careful and careful.sentence:
        # The buttons offer what the longer search has found, so the words must too.
        detail = said.detail.replace(hasty.sentence, careful.sentence)
        return replace(said, detail=detail, remedies=careful)
    return said


class _TwoLineLabel(QLabel):
    """It keeps its height, so the canvas never jumps. What is cut off is in its tooltip."""

    def __init__(self) -> None:
        super().__init__(textFormat=Qt.TextFormat.PlainText, wordWrap=True)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        self._full = ""

    def set_full_text(self, text: str) -> None:
        self._full = text
        words, metrics = text[:600].split(), self.fontMetrics()
        room, shown = QRect(0, 0, max(60, self.width() - 4), 0), " ".join(words)
        while words and (
            metrics.boundingRect(room, Qt.TextFlag.TextWordWrap, shown).height()
            > 2.5 * metrics.height()
        ):
            words.pop()
            shown = " ".join(words) + " …"
        self.setText(shown)
        self.setToolTip(as_tooltip(text) if shown.endswith(" …") else "")

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.set_full_text(self._full)


def can_show_best(space: Workspace) -> bool:
    best, mine = space.advisor.best, space.session.document
    if best is None or not best.valid or mine.coloring is None:
        return False
    return best.coloring != mine.coloring or _rerouted(mine, best) > 0


def _rerouted(mine: Document, best: Result) -> int:
    """How many lightpaths hold colors in both, but on different routes."""
    own, held = mine.routes if best.routes else {}, mine.colors or {}
    return sum(bool(held[n]) and own.get(n) != route for n, route in (best.routes or {}).items())


def toggle_best(space: Workspace) -> None:
    session, best, report = space.session, space.advisor.best, space.session.state.report
    mine = session.document.coloring
    if session.previewing("best") or not (best and best.coloring and mine and report):
        session.show(None)
        return
    assert best.profit is not None
    differing = sum(one != other for one, other in zip(mine, best.coloring, strict=True))
    headline = (
        f"The best{' found' * (best.profit != best.bound)} · profit {short_text(best.profit)}"
    )
    detail = (
        f"Yours earns {short_text(report.profit)}. The marks on {counted(differing, 'lightpath')}"
        " show how many colors more or fewer each holds here."
    )
    if rerouted := _rerouted(session.document, best):
        detail += f" Another route is taken by {counted(rerouted, 'lightpath')}."
    preview = Preview("best", headline, detail, best.coloring, against=mine, routing=best.routing)
    session.show(replace(preview, against_routing=session.document.routing))
