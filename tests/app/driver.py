"""A user at the real window. Every action is a mouse or key event sent to the window system."""

import time

import numpy as np
from PySide6.QtCore import QEventLoop, QPoint, QPointF, Qt, QTimer
from PySide6.QtGui import QContextMenuEvent, QKeySequence
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QAbstractButton, QApplication, QLabel, QLineEdit, QMenu, QMessageBox

from flexgrid_gui.drawing.shapes import Boxes, Label, flattened
from tests.app.accessibility import nameless

LEFT = Qt.MouseButton.LeftButton
NO_KEYS = Qt.KeyboardModifier.NoModifier
SHIFT = Qt.KeyboardModifier.ShiftModifier
CTRL = Qt.KeyboardModifier.ControlModifier
# Only a hang reaches this; no test measures time.
PATIENCE_SECONDS = 90


def pause(milliseconds):
    loop = QEventLoop()
    QTimer.singleShot(milliseconds, loop.quit)
    loop.exec()


def wait_until(condition):
    deadline = time.monotonic() + PATIENCE_SECONDS
    while not condition():
        assert time.monotonic() < deadline, "the window never reached the expected state"
        pause(3)


def overlying_widget():
    return QApplication.activePopupWidget() or QApplication.activeModalWidget()


def front_widget():
    return overlying_widget() or QApplication.activeWindow()


class User:
    def __init__(self, window):
        self.window, self.space, self.canvas = window, window.space, window.canvas
        self.session, self.side, self.table = window.space.session, window.side, window.side.table
        self.messages = []
        self.activate()

    def activate(self):
        self.window.activateWindow()
        wait_until(lambda: self.window.isActiveWindow() or overlying_widget())

    # Places

    def _on_canvas(self, x, y):
        return self.canvas, QPointF(x, y).toPoint()

    def node(self, number):
        layout = self.canvas.board_layout
        if layout.map:
            return self._on_canvas(*layout.map.points[number - 1])
        return self._on_canvas(layout.x.pixel(number), layout.node_y)

    def link(self, s, t, along=0.5):
        points = self.canvas.board_layout.map.points
        return self._on_canvas(*(points[s - 1] * (1 - along) + points[t - 1] * along))

    def on_map(self, across, down):
        panel = self.canvas.board_layout.map.panel
        return self._on_canvas(panel.left + across * panel.width, panel.top + down * panel.height)

    def fiber(self, s, t, color, within=0.5):
        """The cell of the grid, in whichever column that fiber has."""
        fibers = self.canvas.board_layout.board.columns.fibers.tolist()
        return self.grid(
            fibers.index(self.session.instance.network.fiber_of[s, t]) + 1, color, within
        )

    def bar(self, name, along=0.5):
        index = np.array([self.session.instance.index_of[name]])
        left, top, right, bottom = self.canvas.board_layout.bars(index)[0]
        return self._on_canvas(left + 2 + along * (right - left - 4), (top + bottom) / 2)

    def grid(self, edge, color, within=0.5):
        layout = self.canvas.board_layout
        return self._on_canvas(layout.x.pixel(edge + 0.5), layout.y.pixel(color + within))

    def cell(self, name, field):
        rows, column = self.table.rows, self.table.rows.column_of(field)
        index = rows.index(rows.row_of[self.session.instance.index_of[name]], column)
        return self.table.viewport(), self.table.visualRect(index).center()

    def tab(self, page):
        bar = self.side.tabs.tabBar()
        return bar, bar.tabRect(self.side.tabs.indexOf(page)).center()

    # Mouse and keys

    def _mouse(self, send, place, *buttons):
        widget, point = place if isinstance(place, tuple) else (place, place.rect().center())
        assert widget.isVisible()
        top = widget.window()
        x, y = np.clip(widget.mapTo(top, point).toTuple(), 1, np.array(top.size().toTuple()) - 1)
        send(top.windowHandle(), *buttons, QPoint(x, y))
        QApplication.processEvents()

    def move(self, place):
        self._mouse(QTest.mouseMove, place)

    def press(self, place, keys=NO_KEYS, button=LEFT):
        self._mouse(QTest.mousePress, place, button, keys)

    def release(self, place, keys=NO_KEYS, button=LEFT):
        self._mouse(QTest.mouseRelease, place, button, keys)

    def click(self, place, keys=NO_KEYS):
        self._mouse(QTest.mouseClick, place, LEFT, keys)

    def double_click(self, place):
        self._mouse(QTest.mouseDClick, place, LEFT, NO_KEYS)

    def drag(self, start, end, keys=NO_KEYS, button=LEFT):
        self.press(start, keys, button)
        self.move(end)
        self.release(end, keys, button)

    def scroll(self, place, notches):
        point = QPointF(place[0].mapTo(self.window, place[1]))
        QTest.wheelEvent(self.window.windowHandle(), point, QPoint(0, 120 * notches))
        QApplication.processEvents()

    def _key(self, key, text, modifiers):
        # The press may close the window in front, and the release then goes to the next.
        for action in (QTest.KeyAction.Press, QTest.KeyAction.Release):
            if front_widget() is None and self.is_open:
                self.activate()
            if front := front_widget():
                QTest.sendKeyEvent(action, front.windowHandle(), key, text, modifiers)
        QApplication.processEvents()

    def keys(self, *combinations):
        for combination in combinations:
            key = QKeySequence(combination)[0]
            text = combination.lower() if len(combination) == 1 else ""
            self._key(key.key(), text, key.keyboardModifiers())

    def type(self, text):
        for character in text:
            if character in "\t\n":
                self.keys("Tab" if character == "\t" else "Return")
            else:
                self._key(Qt.Key(ord(character.upper())), character, NO_KEYS)

    def fill(self, box, text):
        self.click((box, QPoint(8, box.height() // 2)))
        self.keys("Ctrl+A")
        self.type(f"{text}\n")

    def push(self, text, within=None):
        buttons = (within or self.window).findChildren(QAbstractButton)
        button = next(b for b in buttons if b.text().replace("&", "") == text and b.isVisible())
        self.click((button, QPoint(8, button.height() // 2)))

    def menu(self, *titles, bar=True):
        """Click through the menus. A title may be cut short."""
        menu = self.window.menuBar() if bar else QApplication.activePopupWidget()
        for title in titles:
            action = next(a for a in menu.actions() if a.text().replace("&", "").startswith(title))
            place, menu = (menu, menu.actionGeometry(action).center()), QMenu.menuInAction(action)
            self.click(place)
            if menu:
                wait_until(menu.isVisible)
        if not QApplication.activeModalWidget():
            self.activate()

    def context_menu(self, place, title):
        widget, point = place
        event = QContextMenuEvent(QContextMenuEvent.Reason.Mouse, point, widget.mapToGlobal(point))
        QApplication.sendEvent(widget, event)
        self.menu(title, bar=False)

    def choose(self, box, text):
        # By key: on a slow machine, a click's release would already pick a row of the list.
        box.setFocus()
        self.keys("Space")
        view, place = box.view(), box.findText(text)
        assert place >= 0
        self.keys("Home", *["Down"] * place)
        assert view.currentIndex().row() == place
        self.keys("Return")

    # Dialogs

    def through_dialogs(self, action, *answers):
        """Do `action`, and answer each dialog in turn: a button's text, or a function of it."""
        pending, failures, seen = list(answers), [], []

        def answer():
            dialog = QApplication.activeModalWidget()
            if dialog is None or dialog in seen or dialog.windowTitle() in ("Export", "Reading"):
                return
            seen.append(dialog)
            # From a timer of its own, since the answer may open the next dialog.
            QTimer.singleShot(0, lambda: reply_to(dialog))

        def reply_to(dialog):
            try:
                wait_until(dialog.isActiveWindow)
                assert not nameless(dialog), f"no accessible name: {nameless(dialog)}"
                if isinstance(dialog, QMessageBox):
                    self.messages.append(dialog.text())
                assert pending, f"an unexpected dialog: {dialog.windowTitle()} {self.messages}"
                reply = pending.pop(0)
                self.push(reply, dialog) if isinstance(reply, str) else reply(dialog)
            except BaseException as failure:
                failures.append(failure)
                dialog.reject()

        timer = QTimer(interval=3, timeout=answer)
        timer.start()
        try:
            action()
            wait_until(lambda: failures or not (pending or QApplication.activeModalWidget()))
        finally:
            timer.stop()
        if failures:
            raise failures[0]
        if self.is_open:
            self.activate()

    def naming(self, path):
        """The answer to a file dialog."""

        def reply(dialog):
            self.keys("Ctrl+A")
            self.type(str(path))
            if QApplication.activePopupWidget():
                QApplication.activePopupWidget().close()
            assert dialog.findChild(QLineEdit, "fileNameEdit").text() == str(path)
            self.keys("Return")

        return reply

    def open(self, path, *answers):
        self.through_dialogs(lambda: self.keys("Ctrl+O"), self.naming(path), *answers)

    def save_as(self, path):
        self.through_dialogs(lambda: self.keys("Ctrl+Shift+S"), self.naming(path))

    # What is on screen

    @property
    def is_open(self):
        return self.window in QApplication.topLevelWidgets() and self.window.isVisible()

    def settle(self):
        wait_until(lambda: not self.space.solver.busy and not self.space.advisor.busy)
        pause(40)

    @property
    def verdict(self):
        return f"{self.window.verdict.verdict.headline}: {self.window.verdict.verdict.detail}"

    def labels(self):
        return [s.text for s in flattened(self.canvas.picture().shapes) if isinstance(s, Label)]

    def visible_labels(self):
        return [label for label in self.window.findChildren(QLabel) if label.isVisible()]

    def overlay_labels(self):
        return [s.text for s in flattened(self.canvas.overlay()) if isinstance(s, Label)]

    def drawn_blocks(self):
        """(s, t, first color, last color, fill) of each block, read back from its pixels."""
        layout, found = self.canvas.board_layout, set()
        for shape in flattened(self.canvas.picture().shapes):
            if isinstance(shape, Boxes) and shape.radius and shape.fill in layout.look.theme.hues:
                for left, top, right, bottom in shape.rects[shape.rects[:, 1] >= layout.grid.top]:
                    s, t = (round(layout.x.value(x)) for x in (left, right))
                    low, high = (round(layout.y.value(y)) for y in (bottom, top))
                    found.add((s, t, low, high - 1, shape.fill))
        return found

    def drawn_cells(self):
        """(fiber, color, fill) of each cell under a block, read back from its pixels."""
        layout, found = self.canvas.board_layout, set()
        for shape in flattened(self.canvas.picture().shapes):
            if isinstance(shape, Boxes) and shape.fill in layout.look.theme.hues:
                on_grid = (shape.rects[:, :2] >= layout.grid[:2]).all(axis=1)
                for left, top, right, bottom in shape.rects[on_grid]:
                    s, t = (round(layout.x.value(x)) for x in (left, right))
                    low, high = (round(layout.y.value(y)) for y in (bottom, top))
                    fibers = layout.board.columns.fibers[s - 1 : t - 1].tolist()
                    found |= {(f, c, shape.fill) for f in fibers for c in range(low, high)}
        return found

    def route(self, name):
        return self.session.document.routes.get(name)

    def pixel(self, place):
        return place[0].grab().toImage().pixelColor(place[1] * place[0].devicePixelRatio()).name()

    def path(self, name):
        return self.session.instance.lightpaths[self.session.instance.index_of[name]]

    def spans(self):
        return {path.name: (path.s, path.t) for path in self.session.instance.lightpaths}

    def colors(self, name):
        return list(self.session.document.colors[name])

    def selected(self):
        return [self.session.instance.lightpaths[i].name for i in self.space.selected()]

    def steps(self):
        history = self.session.history
        return [history.text(step) for step in range(history.index())]
