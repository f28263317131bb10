"""The Watch page: requests arrive and leave, and a blocked one is held with its cause."""

from collections.abc import Callable, Iterable, Iterator
from functools import partial
from itertools import islice

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QDoubleSpinBox

from flexgrid_gui.algorithms.traffic.arrivals import ALGORITHMS
from flexgrid_gui.algorithms.traffic.default_traffic import sample
from flexgrid_gui.algorithms.traffic.watching import Moment, Watched
from flexgrid_gui.app.traffic.player import Player
from flexgrid_gui.app.traffic.requests import RequestControls, algorithm_title, choice
from flexgrid_gui.app.widgets.basic import PictureView, button, card, check_box, column, row
from flexgrid_gui.app.workspace import Workspace
from flexgrid_gui.drawing.board import DrawingBoard
from flexgrid_gui.drawing.columns import ColumnOrder, links_order
from flexgrid_gui.drawing.layout import BoardLayout
from flexgrid_gui.drawing.shapes import Rect, Shape
from flexgrid_gui.drawing.traffic import draw_charts, draw_ghost, draw_refused
from flexgrid_gui.model.document import Document
from flexgrid_gui.model.errors import InputError
from flexgrid_gui.model.phrases import counted

# For each speed: the milliseconds between frames, and the moments in a frame.
_SPEEDS = {"Slow": (1800, 1), "Steady": (500, 1), "Quick": (100, 1), "Racing": (100, 25)}
_REQUESTS_AT_ONCE, _MOST_SOUGHT = 500, 100_000


class WatchPage(Player):
    # With the board of the moment, and the index of its blocked request or None.
    defragment_wanted = Signal(object, object)

    def __init__(
        self, space: Workspace, requests: RequestControls, open_copy: Callable[[Document], None]
    ) -> None:
        super().__init__(space)
        self._requests, self._open_copy = requests, open_copy
        self.watched: Watched | None = None
        self._order: ColumnOrder | None = None
        # How far the moment shown is from the newest, and for how many requests a search has run.
        self._behind = 0
        self._sought: int | None = None
        self.algorithm = choice("Algorithm", [*map(algorithm_title, ALGORITHMS)])
        self.load = QDoubleSpinBox(decimals=1, minimum=0.1, maximum=99_999, suffix=" Erlangs")
        self.load.setPrefix("Load ")
        self.load.setAccessibleName("Load")
        self.load.setKeyboardTracking(False)
        self.load.setStepType(QDoubleSpinBox.StepType.AdaptiveDecimalStepType)
        self.load.setToolTip("Requests that arrive in one mean holding time")
        self.speed = choice("Speed", list(_SPEEDS))
        self.holds = check_box("Pause if blocked", True)
        self.blocked = button("Next blocked", self.seek_blocked, tip="Run on to a blocked request")
        self.defragment = button("Defragment", self._defragment)
        self.keep = button("Open as document", self._keep)
        self.keep.setToolTip("In a window of its own, to work on by hand")
        self.top.addLayout(row(self.defragment, self.keep))
        self.charts = PictureView("Use, fragmentation and blocking", self._draw_charts)
        beside = column(self.load, row(self.algorithm, button("Restart", self.restart)))
        beside.addWidget(card(self.charts))
        middle = row(card(self.view), beside)
        middle.setStretch(0, 1)
        moving = self.back, self.play, self.next, self.blocked, self.slider, self.speed, self.holds
        self.setLayout(column(self.banner, middle, row(*moving), margin=6))
        self.algorithm.activated.connect(self.restart)
        self.load.valueChanged.connect(self._change_load)
        self.speed.currentTextChanged.connect(self._set_speed)
        self.speed.setCurrentText("Steady")

    @property
    def moment(self) -> Moment | None:
        return self.watched.moments[-1 - self._behind] if self.watched else None

    def restart(self) -> None:
        self.pause()
        document, algorithm = self.space.session.document, ALGORITHMS[self.algorithm.currentIndex()]
        self._behind = 0
        try:
            (traffic,) = self._requests.runs(self.load.value(), algorithm)
            self.watched = Watched(document, traffic)
        except InputError as error:
            self.watched = self.board = None
            self.say("Traffic cannot run", f"{error}.", "danger")
        else:
            instance = document.instance
            routes = (route for route, _ in sample(instance, traffic))
            self._order = links_order(instance.network, routes) if instance.links else None
        self._show()

    def go_by(self, steps: int) -> None:
        if watched := self.watched:
            self._behind = min(self._behind - steps, len(watched.moments) - 1)
            while self._behind < 0:
                self._behind += watched.advance()
            self._show()

    def tick(self) -> None:
        if not (watched := self.watched):
            return
        if self._sought is not None:
            self._seek(watched, self._sought)
            return
        for _ in range(_SPEEDS[self.speed.currentText()][1]):
            self._behind += (0 if self._behind else watched.advance()) - 1
            if watched.moments[-1 - self._behind].refusal and self.holds.isChecked():
                self.pause()
                break
        self._show()

    def pause(self) -> None:
        super().pause()
        self._sought = None
        self._set_speed()

    def seek_blocked(self) -> None:
        self.pause()
        moments = self.watched.moments if self.watched else ()
        ahead = (n for n in range(1, self._behind + 1) if moments[n - 1 - self._behind].refusal)
        if steps := next(ahead, 0):
            self.go_by(steps)
        else:
            self._sought = 0
            self.ticker.setInterval(0)
            self.play_or_pause()

    def _seek(self, watched: Watched, sought: int) -> None:
        """A little at a time, so that the window stays alive and Pause works."""
        is_found = watched.run_to_blocked(_REQUESTS_AT_ONCE)
        self._behind, self._sought = 0, (sought := sought + _REQUESTS_AT_ONCE)
        if is_found or sought >= _MOST_SOUGHT:
            self.pause()
        if is_found or sought % (10 * _REQUESTS_AT_ONCE) == 0:
            self._show()
        if not is_found and sought >= _MOST_SOUGHT:
            self.say(f"None of {sought:,} requests was blocked", "Raise the load.", "good")

    def _set_speed(self) -> None:
        self.ticker.setInterval(_SPEEDS[self.speed.currentText()][0])

    def _change_load(self, erlangs: float) -> None:
        """It holds from the newest moment on."""
        if self.watched:
            self.watched.simulation.erlangs = erlangs
            self.go_by(self._behind)

    def _keep(self) -> None:
        self.pause()
        if self.board:
            self._open_copy(self.board.document)

    def _defragment(self) -> None:
        if self.board and self.moment:
            request = len(self.board.hues) - 1 if self.moment.refusal else None
            self.defragment_wanted.emit(self.board, request)

    def _show(self) -> None:
        watched, moment = self.watched, self.moment
        last = len(watched.moments) - 1 if watched else 0
        self.show_position(last - self._behind, last, watched is not None)
        for control in (self.blocked, self.defragment, self.keep):
            control.setEnabled(watched is not None)
        self.charts.update()
        if not (watched and moment):
            return
        document, numbers = watched.document(moment), watched.numbers(moment)
        pinned, count = len(watched.simulation.instance.lightpaths), len(self.space.look.theme.hues)
        hues = tuple(number % count for number in (*range(pinned), *numbers))
        newest = (len(hues) - 1,)
        # The grid turns to a blocked request's route, but not in passing, nor on the fixed grid,
        # where the margin beside a route would call idle colors free.
        is_fixed = watched.simulation.is_fixed
        follows = moment.refusal and not (self.ticker.isActive() or is_fixed)
        self.board = DrawingBoard(
            document,
            hues,
            culprits=newest if moment.refusal else (),
            focus=newest if moment.came else (),
            order=self._order,
            along=newest[0] if follows else None,
            is_step=True,
            channel=watched.simulation.channel * is_fixed,
            wasted=watched.wasted(moment) if is_fixed else None,
            shows_profits=False,
        )
        self.marks = partial(_marks, watched, moment)
        self.defragment.setText("Make room" if moment.refusal else "Defragment")
        self.say(*watched.told(moment), "danger" if moment.refusal else "")

    def _draw_charts(self, area: Rect) -> Iterable[Shape]:
        if not self.watched:
            return ()
        moments = list(islice(self.watched.moments, len(self.watched.moments) - self._behind))
        return draw_charts(moments, self.space.look, area.grown(-6, -4))


def _marks(watched: Watched, moment: Moment, layout: BoardLayout) -> Iterator[Shape]:
    simulation = watched.simulation
    if left := moment.left:
        words, color = f"{watched.name(left.number)} left", layout.look.theme.accent
        yield from draw_ghost(layout, left.route, simulation.colors(left), color, words)
    if (refusal := moment.refusal) and refusal.needs:
        size = refusal.needs * simulation.channel
        needs = counted(refusal.needs, "channel") if simulation.is_fixed else f"{size:,}"
        words = f"{watched.name(refusal.number)} needs {needs}"
        words = words if refusal.needs <= simulation.W else "too wide"
        yield from draw_refused(layout, refusal.route, watched.spanned(refusal.free), size, words)
