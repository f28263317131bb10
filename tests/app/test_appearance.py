"""Themes, sizes, and a user's text staying text."""

from dataclasses import replace

import pytest
from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QAction, QColor, QHelpEvent, QPalette, QTextDocumentFragment
from PySide6.QtWidgets import (
    QAbstractButton,
    QApplication,
    QLabel,
    QTextBrowser,
    QToolTip,
)

from flexgrid_gui.app.preferences import Preferences
from flexgrid_gui.drawing.look import load_theme
from tests.app.conftest import THREE
from tests.app.driver import User, pause, wait_until


def contrast(one, other):
    def luminance(color):
        red, green, blue = (part**2.2 for part in QColor(color).getRgbF()[:3])
        return 0.2126 * red + 0.7152 * green + 0.0722 * blue + 0.05

    return max(luminance(one) / luminance(other), luminance(other) / luminance(one))


@pytest.mark.parametrize("name", ["light", "dark", "print"])
def test_every_text_color_can_be_read_on_its_background(name):
    theme = load_theme(name)
    washes = (theme.good_wash, theme.warning_wash, theme.danger_wash)
    pairs = [(theme.on_hue, hue) for hue in theme.hues] + [(theme.on_accent, theme.accent)]
    pairs += [(theme.text, back) for back in (theme.panel, theme.selection, theme.gauge, *washes)]
    pairs += [(theme.muted, theme.panel), (theme.muted, theme.window), (theme.accent, theme.panel)]
    pairs += zip((theme.good, theme.warning, theme.danger), washes, strict=True)
    assert [pair for pair in pairs if contrast(*pair) < 4.5] == []


def test_switching_the_theme_reaches_every_label_and_the_canvas(user):
    for name in ("dark", "light"):
        user.menu("View", "Theme", name.capitalize())
        theme = load_theme(name)
        assert user.pixel(user.grid(1, 7)) == theme.empty
        for widget in (*user.visible_labels(), user.side.why.text):
            role = QPalette.ColorRole.WindowText
            assert contrast(widget.palette().color(role), theme.panel) > 4.5


def test_the_systems_theme_is_followed_while_running(user, qapp, monkeypatch):
    # The offscreen platform has no theme to switch, so its answer is stood in for.
    hints = qapp.styleHints()
    monkeypatch.setattr(type(hints), "colorScheme", lambda self: Qt.ColorScheme.Dark)
    hints.colorSchemeChanged.emit(Qt.ColorScheme.Dark)
    assert user.pixel(user.grid(1, 7)) == load_theme("dark").empty
    assert user.side.total.palette().windowText().color().name() == load_theme("dark").text


def test_a_closed_window_no_longer_hears_of_shared_settings(start):
    user, other = start(THREE), start(THREE)
    other.keys("Ctrl+W")
    pause(20)
    user.activate()
    user.keys("Ctrl+Shift+P")
    assert user.space.look.em > 13


def test_theme_and_layout_are_remembered(user, desktop):
    user.menu("View", "Theme", "Dark")
    user.window.resize(790, 640)
    user.side.setSizes([150, 350])
    sizes = user.side.sizes()
    user.keys("Ctrl+W")
    assert Preferences().now.theme == "dark"
    again = User(desktop.new_window())
    assert again.window.height() == 640
    assert again.side.sizes()[0] / sum(again.side.sizes()) == pytest.approx(
        sizes[0] / sum(sizes), abs=0.03
    )


@pytest.mark.parametrize("projector", [False, True])
def test_every_tab_fits_1280_by_720(user, projector):
    if projector:
        user.keys("Ctrl+Shift+P")
    for place in range(user.side.tabs.count()):
        user.side.tabs.setCurrentIndex(place)
        pause(20)
        least = user.window.minimumSizeHint()
        assert least.width() <= 1280 and least.height() <= 690
        for button in user.window.findChildren(QAbstractButton):
            if button.isVisible() and button.text():
                assert button.width() >= button.sizeHint().width(), button.text()


@pytest.mark.parametrize("name", ["<b>R&D_5%", "=1+1", "東京"])
def test_a_name_stays_the_same_text_everywhere(start, name):
    first, *others = THREE["lightpaths"]
    user = start(THREE, lightpaths=[first | {"name": name, "colors": [[0, 2]]}, *others])
    user.session.open(replace(user.session.document), name)
    user.click(user.bar(name))
    user.keys("Down", "Shift+Up")
    wait_until(lambda: name in user.side.why.text.toPlainText())
    assert name in user.labels() and name in user.window.verdict.detail.text()
    assert all(w.textFormat() is Qt.TextFormat.PlainText for w in user.visible_labels())
    undo = next(a for a in user.window.findChildren(QAction) if a.text().startswith("&Undo"))
    assert undo.text().endswith(name.replace("&", "&&"))
    for widget, point in (user.bar(name), user.cell(name, "s")):
        QApplication.sendEvent(
            widget, QHelpEvent(QEvent.Type.ToolTip, point, widget.mapToGlobal(point))
        )
        assert QTextDocumentFragment.fromHtml(QToolTip.text()).toPlainText().startswith(name)
        for tip in QApplication.topLevelWidgets():
            if isinstance(tip, QLabel):
                tip.close()


def test_help_lists_gestures_and_keys(user):
    def read(dialog):
        text = dialog.findChild(QTextBrowser).toPlainText()
        assert "Drag from one node to another" in text and "Ctrl+D" in text
        user.keys("Escape")

    user.through_dialogs(lambda: user.keys("F1"), read)
    user.through_dialogs(lambda: user.menu("Help", "About"), "OK")
    assert "Shalom, Wong and Zaks" in user.messages[0]
