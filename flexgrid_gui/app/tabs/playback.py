"""A recorded run, and the moment of it that the grid shows."""

from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal

from PySide6.QtCore import QObject, QTimer, Signal

from flexgrid_gui.algorithms.job import Algorithm
from flexgrid_gui.algorithms.paper.lemma_3_circular_to_contiguous import cut_ring
from flexgrid_gui.algorithms.runner import Result
from flexgrid_gui.algorithms.steps.pictures import ResidualPicture, RingPicture
from flexgrid_gui.algorithms.steps.step import Step
from flexgrid_gui.app.document.session import Preview
from flexgrid_gui.app.solving import tasks
from flexgrid_gui.app.solving.worker import Worker
from flexgrid_gui.app.workspace import Workspace
from flexgrid_gui.drawing.board import DrawingBoard
from flexgrid_gui.drawing.steps.pictures import shown_routing
from flexgrid_gui.drawing.steps.slides import Deck
from flexgrid_gui.model.instance import Model
from flexgrid_gui.model.numbers import short_text
from flexgrid_gui.model.phrases import cause_of

_PLAY_INTERVAL_MS = 1800


def model_for(algorithm: Algorithm, preferred: Model) -> Model:
    """Playback changes nothing, so it may show an algorithm in a model of its own."""
    return preferred if preferred in algorithm.models else algorithm.models[-1]


class Playback(QObject):
    """It only previews, so leaving it finds the document as it was."""

    changed = Signal()

    def __init__(self, space: Workspace) -> None:
        super().__init__(space)
        self._space = space
        self.title = self.message = ""
        self.steps: list[Step] = []
        self.position = 0
        self._model = space.session.document.model
        self.step: Step | None = None
        self.worker = Worker(self)
        self.worker.done.connect(self._recorded)
        self.worker.failed.connect(lambda details: self.clear(cause_of(details)))
        self._ticker = QTimer(self, interval=_PLAY_INTERVAL_MS)
        self._ticker.timeout.connect(lambda: self.go_to(self.position + 1))
        space.session.edited.connect(self.clear)
        space.session.changed.connect(self._pause_if_left)

    @property
    def playing(self) -> bool:
        return self._ticker.isActive()

    @property
    def is_shown(self) -> bool:
        return self._space.session.previewing("steps")

    @property
    def own_prices(self) -> Sequence[Decimal] | None:
        """While a run that finds prices is shown, those that it has so far."""
        picture = self.step.picture if self.step and self.is_shown else None
        return picture.prices if isinstance(picture, ResidualPicture) else None

    def deck(self) -> Deck:
        space, prices = self._space, self._space.advisor.prices
        document = replace(space.session.document, model=self._model)
        board = DrawingBoard(document, space.session.state.hues, order=space.session.board.order)
        return Deck(board, self.title, self.steps, space.look, prices.per_edge if prices else None)

    def record(self, algorithm: Algorithm) -> None:
        space, document = self._space, self._space.session.document
        self._model = model_for(algorithm, document.model)
        self.title = f"{algorithm.title}, in the {self._model} model"
        self.clear(f"Running {algorithm.title}…")
        document = replace(document, model=self._model)
        self.worker.submit(tasks.steps, algorithm.name, document, space.solver.settings)
        self.changed.emit()

    def clear(self, message: str = "") -> None:
        self.worker.cancel()
        self.steps, self.step, self.position, self.message = [], None, 0, message
        self.leave()

    def leave(self) -> None:
        self._ticker.stop()
        if self.is_shown:
            self._space.session.show(None)
        self.changed.emit()

    def go_to(self, position: int) -> None:
        if self.steps:
            self.position = min(max(position, 0), len(self.steps) - 1)
            if self.position == len(self.steps) - 1:
                self._ticker.stop()
            self._show(self.steps[self.position])

    def move(self, by: int) -> None:
        self._ticker.stop()
        self.go_to(self.position + by)

    def play_or_pause(self) -> None:
        if self.playing or not self.steps:
            self._ticker.stop()
            self.changed.emit()
        else:
            self._ticker.start()
            self.go_to((self.position + 1) % len(self.steps))

    def cut_at(self, position: int) -> None:
        """Try another cut of the ring than the one that the algorithm chose."""
        ring, instance = self.step.picture if self.step else None, self._space.session.instance
        if not isinstance(ring, RingPicture) or not ring.profits or ring.cut == position:
            return
        self._ticker.stop()
        cut = cut_ring(instance, ring.circular, position)
        losers = tuple(index for index, lost in enumerate(cut.lost) if lost)
        sentence = (
            f"Your cut, just below color {position}, keeps {short_text(cut.profit)} of"
            f" {short_text(ring.uncut)}; 3/4 would be {short_text(ring.promised)}."
        )
        sentence += f" It takes colors from {instance.names(losers)}." if losers else ""
        if cut.below_minimum:
            sentence += f" That leaves {instance.names(cut.below_minimum)} below the minimum."
        ring, code = replace(ring, cut=position, example=None), self.steps[0].code
        self._show(Step(sentence, cut.coloring, losers, ring, line="keep", code=code))

    def _recorded(self, run: tuple[Result, list[Step]]) -> None:
        result, self.steps = run
        self.message = result.reason
        self.changed.emit()
        self.go_to(0)

    def _show(self, step: Step) -> None:
        self.step = step
        headline = f"Step {self.position + 1} of {len(self.steps)}"
        # On the way to a cut, runs still wrap.
        model = Model.CIRCULAR if isinstance(step.picture, RingPicture) else self._model
        preview = Preview(
            "steps", headline, self.title, step.coloring, step.focus, step.wasted, model=model
        )
        self._space.session.show(
            replace(preview, routing=shown_routing(step), channel=step.channel)
        )
        self.changed.emit()

    def _pause_if_left(self) -> None:
        if self.playing and not self.is_shown:
            self.leave()
