"""Seeded random use. Any exception or Qt warning fails these tests, as it does every other."""

import os
from contextlib import contextmanager
from decimal import Decimal
from random import Random

import pytest
from PySide6.QtCore import QPoint, Qt, QThread, QTimer
from PySide6.QtWidgets import QAbstractButton, QApplication, QFileDialog, QMenu

from flexgrid_gui.algorithms.job import Settings
from flexgrid_gui.app.document import network_editing
from flexgrid_gui.app.solving import worker
from flexgrid_gui.app.solving.worker import Worker
from flexgrid_gui.app.tabs.experiment import ExperimentPage
from flexgrid_gui.app.traffic.window import TrafficWindow
from flexgrid_gui.model.checker import check_coloring, check_document
from flexgrid_gui.model.coloring import parse_runs
from flexgrid_gui.model.instance import Model
from tests.app.conftest import MESH, THREE
from tests.app.driver import (
    CTRL,
    LEFT,
    NO_KEYS,
    PATIENCE_SECONDS,
    SHIFT,
    overlying_widget,
    wait_until,
)

# For a long run: FLEXGRID_SEEDS=50 scripts/test tests/app/test_random_use.py
SEEDS = range(int(os.environ.get("FLEXGRID_SEEDS", 2)))


class Pace:
    """Keeps the machine's speed out of a session, so that a seed always plays the same one.

    What child processes say is held back until `settle`, and short delays end after each event.
    """

    def __init__(self, monkeypatch):
        self.is_listening = False
        receive = Worker._receive
        monkeypatch.setattr(Worker, "_receive", lambda each: self.is_listening and receive(each))
        for grace in "_STOP_GRACE_MS", "_HANDOVER_GRACE_MS":
            monkeypatch.setattr(worker, grace, 1000 * PATIENCE_SECONDS)

    def end_delays(self, user):
        for timer in user.window.findChildren(QTimer):
            if timer.isActive() and timer.isSingleShot() and timer.interval() < 1000:
                timer.stop()
                timer.timeout.emit()
        QApplication.processEvents()

    def settle(self, user):
        def is_idle():
            for each in user.window.findChildren(Worker):
                each._receive()
            self.end_delays(user)
            return not any(each.busy for each in user.window.findChildren(Worker))

        self.is_listening = True
        wait_until(is_idle)
        self.is_listening = False


@pytest.fixture
def pace(monkeypatch):
    return Pace(monkeypatch)


@contextmanager
def answering_dialogs(answer):
    """Calls `answer` while a dialog holds up the action that opened it, and at no other time."""
    levels = [QThread.currentThread().loopLevel()]

    def look():
        level, front = QThread.currentThread().loopLevel(), overlying_widget()
        if front and level > levels[-1]:
            levels.append(level)
            answer()
            levels.pop()

    # Each from a timer of its own, since the answer may open the next dialog.
    timer = QTimer(interval=3, timeout=lambda: QTimer.singleShot(0, timer, look))
    timer.start()
    try:
        yield
    finally:
        timer.stop()
        QApplication.processEvents()


def assert_views_agree(user):
    document, state = user.session.document, user.session.state
    paths, coloring = document.instance.lightpaths, document.coloring
    hues = user.space.look.theme.hues
    assert user.drawn_blocks() == {
        (path.s, path.t, first, last, hues[hue])
        for path, runs, hue in zip(paths, coloring or (), state.hues, strict=False)
        for first, last in runs
    }
    rows = user.table.rows
    assert sorted(rows.order) == list(range(len(paths)))
    for row, index in enumerate(rows.order):
        name, *numbers, colors, _ = (rows.index(row, c).data() for c in range(len(rows.columns)))
        path = paths[index]
        assert (name, *map(Decimal, numbers)) == (path.name, path.s, path.t, path.a, path.b, path.w)
        assert parse_runs(colors) == (coloring[index] if coloring else ())
    assert {
        rows.order[row] for row in user.table.selected_block()[0]
    } == user.space.selection.indices
    toolbar = user.window.toolbar
    assert (toolbar.W.value(), toolbar.nodes.value()) == (document.instance.W, 6)
    assert [m for m, button in toolbar.models.items() if button.isChecked()] == [document.model]
    if coloring is not None:
        report = check_coloring(document.instance, coloring, document.model)
        assert state.report == report
        assert Decimal(user.side.total.text().split()[-1]) == report.profit
        if not report.valid:
            assert not user.verdict.startswith("✓")


@pytest.mark.parametrize("seed", SEEDS)
def test_random_edits_keep_all_views_in_step_and_undo_restores_the_start(start, pace, seed):
    random, user = Random(seed), start(THREE, automatic=seed % 2 == 0)
    first = user.session.document

    def somewhere():
        return user.grid(
            random.randint(1, 5), random.randrange(user.session.instance.W), random.random()
        )

    def type_in_a_cell():
        if names := list(user.spans())[:8]:
            user.table.scrollToTop()
            user.click(
                user.cell(random.choice(names), random.choice(["s", "t", "a", "b", "w", "colors"]))
            )
            user.type(f"{random.randint(0, 5)}\n")
            user.keys("Ctrl+1")

    actions = [
        lambda: user.drag(user.node(random.randint(1, 6)), user.node(random.randint(1, 6))),
        lambda: user.drag(somewhere(), somewhere(), random.choice([NO_KEYS, SHIFT, CTRL])),
        lambda: user.keys("N", random.choice(["Delete", "Ctrl+D", "Left", "Shift+Right", "Up"])),
        lambda: (user.fill(user.window.toolbar.W, random.randint(4, 10)), user.keys("Ctrl+1")),
        lambda: user.click(user.window.toolbar.models[random.choice(list(Model))]),
        lambda: user.keys(random.choice(["Ctrl+Z", "Ctrl+Z", "Ctrl+Y"])),
        lambda: user.keys("F5"),
        type_in_a_cell,
    ]
    for step in range(120):
        random.choice(actions)()
        pace.end_delays(user)
        if step % 6 == 0:
            pace.settle(user)
            assert_views_agree(user)
    pace.settle(user)
    user.keys(*["Ctrl+Z"] * len(user.steps()))
    pace.settle(user)
    assert user.session.document == first
    assert_views_agree(user)


def assert_the_grid_shows_the_network(user):
    user.canvas.show_all()
    document, hues = user.session.document, user.space.look.theme.hues
    instance, shown = document.instance, set(user.canvas.board_layout.board.columns.fibers.tolist())
    if user.space.selection.followed is None:
        assert shown == set(range(instance.network.fiber_count))
    assert user.drawn_cells() == {
        (fiber, color, hues[hue])
        for name, hue in zip(instance.index_of, user.session.state.hues, strict=True)
        for first, last in (document.colors or {}).get(name, ())
        for fiber in shown.intersection(instance.network.fibers_on(user.route(name)))
        for color in range(first, last + 1)
    }
    assert len(user.canvas.board_layout.map.points) == instance.node_count
    if report := user.session.state.report:
        assert report == check_document(document)
        assert not {"moved", "bad-route"} & {problem.kind for problem in report.problems}


@pytest.mark.parametrize("seed", SEEDS)
def test_random_edits_of_a_network_keep_the_grid_true_and_can_all_be_undone(start, pace, seed):
    random, user = Random(seed), start(MESH, automatic=seed % 2 == 0, directed=seed % 3 == 1)
    first = user.session.document

    def node():
        return user.node(random.randint(1, user.session.instance.node_count))

    def link():
        return user.link(*random.choice(user.session.instance.links or [(1, 2)])[:2])

    def cell():
        columns = max(1, len(user.canvas.board_layout.board.columns))
        return user.grid(random.randint(1, columns), random.randrange(8), random.random())

    actions = [
        lambda: user.drag(node(), node()),
        lambda: user.drag(node(), node(), SHIFT),
        lambda: user.drag(
            node(), user.on_map(random.random(), random.random()), random.choice([SHIFT, CTRL])
        ),
        lambda: (user.click(grabbed := link()), user.drag(grabbed, random.choice([node, link])())),
        lambda: user.drag(cell(), cell(), random.choice([NO_KEYS, SHIFT])),
        lambda: (user.keys("R"), user.drag(cell(), cell()), user.keys("R")),
        lambda: user.keys("N", random.choice(["Delete", "Ctrl+D", "Left", "Right", "Up", "Up"])),
        lambda: user.keys("N", random.choice(["K", "Shift+K", "A"])),
        lambda: user.keys(random.choice(["Ctrl+Z", "Ctrl+Y", "F5"])),
        lambda: (
            network_editing.remove_link(user.space, 0) if user.session.instance.links[3:] else None
        ),
    ]
    with answering_dialogs(lambda: user.keys("Return")):
        for step in range(100):
            random.choice(actions)()
            user.activate()
            pace.end_delays(user)
            if step % 8 == 0:
                pace.settle(user)
            assert_the_grid_shows_the_network(user)
    pace.settle(user)
    user.keys(*["Ctrl+Z"] * len(user.steps()))
    pace.settle(user)
    assert user.session.document == first


KEYS = [
    *["A", "K", "Shift+K", "R", "M", "Shift+M", "Ctrl+Shift+L", "Ctrl+Shift+A", "Ctrl+Shift+R"],
    *["Escape", "Return", "Tab", "Space", "Delete", "Left", "Right", "Up", "Down", "Shift+Up"],
    *["Shift+Left", "End", "N", "1", "7", "-", "F2", "F4", "F5", "Shift+F5", "F6", "F7", "Ctrl+Z"],
    *["Ctrl+Y", "Ctrl+A", "Ctrl+C", "Ctrl+V", "Ctrl+B", "Ctrl+L", "Ctrl+=", "Ctrl+0"],
]
# These would end the test, leave the window, or change the desktop of whoever runs the tests.
OFF_LIMITS = ("Quit", "Close Window", "New Window", "Full Screen", "Show in the Applications Menu")


class Monkey:
    def __init__(self, user, pace, random):
        self.user, self.pace, self.random, self.events = user, pace, random, 0

    def point(self, widget):
        size = widget.size()
        return widget, QPoint(
            self.random.randrange(size.width()), self.random.randrange(size.height())
        )

    def act(self):
        user, random = self.user, self.random
        self.events += 1
        self.pace.end_delays(user)
        front = overlying_widget()
        if isinstance(front, QFileDialog):
            front.reject()
        elif front:
            buttons = [b for b in front.findChildren(QAbstractButton) if b.isVisible()]
            if buttons and random.random() < 0.3:
                user.click(random.choice(buttons))
            else:
                user.keys(random.choice(["Escape", "Escape", "Return", "Down", "Tab", "3"]))
        else:
            self.in_the_window()

    def in_the_window(self):
        user, random = self.user, self.random
        area = random.choice([user.canvas, user.canvas, user.side, user.window.centralWidget()])
        # The View menu can hide the side panel.
        area = area if area.isVisible() else user.canvas
        here, there = self.point(area), self.point(area)
        keys = random.choice([NO_KEYS, NO_KEYS, SHIFT, CTRL])
        button = random.choice(
            [LEFT] * 6 + [Qt.MouseButton.MiddleButton, Qt.MouseButton.RightButton]
        )
        random.choice(
            [
                lambda: user.click(here, keys),
                lambda: user.double_click(here),
                lambda: user.drag(here, there, keys, button),
                lambda: (
                    user.press(here),
                    user.move(there),
                    user.keys(random.choice(KEYS)),
                    user.release(there),
                ),
                lambda: user.scroll(here, random.choice([-3, 1, 6])),
                lambda: user.keys(random.choice(KEYS)),
                lambda: user.keys(random.choice(KEYS)),
                self.pick_from_a_menu,
                self.wait_for_answers,
            ]
        )()

    def wait_for_answers(self):
        # These would go on for long, and by the clock.
        for traffic in self.user.window.findChildren(TrafficWindow):
            traffic.close()
        for experiment in self.user.window.findChildren(ExperimentPage):
            experiment.worker.stop()
        self.pace.settle(self.user)

    def pick_from_a_menu(self):
        menu = self.user.window.menuBar()
        while True:
            action = self.random.choice(menu.actions())
            if not (menu := QMenu.menuInAction(action)):
                break
            menu.aboutToShow.emit()
        if action.text().replace("&", "") not in OFF_LIMITS:
            action.trigger()


@pytest.mark.parametrize("document", [THREE, MESH], ids=["line", "network"])
@pytest.mark.parametrize("seed", SEEDS)
def test_a_thousand_random_events_break_nothing(start, pace, seed, document):
    user = start(document, automatic=True)
    user.space.solver.settings = Settings(time_limit=1)
    monkey = Monkey(user, pace, Random(seed))
    with answering_dialogs(monkey.act):
        while monkey.events < 1000 or QApplication.activePopupWidget():
            monkey.act()
    state = user.session.state
    assert len(state.hues) == len(state.document.instance.lightpaths) == user.table.rows.rowCount()
