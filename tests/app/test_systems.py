"""What macOS and the desktops of Linux ask of the window, as far as any system can test it."""

import json
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from PySide6.QtCore import QEvent, QUrl
from PySide6.QtGui import QAction, QFileOpenEvent, QKeyEvent, QKeySequence
from PySide6.QtWidgets import QApplication

from flexgrid_gui import load
from tests.app.conftest import THREE
from tests.app.driver import pause, wait_until


def reaches_native_menu(keys):
    """Before its menu bar takes a key, Qt on macOS asks only whether the focus claims it."""
    key = QKeySequence(keys)[0]
    event = QKeyEvent(QEvent.Type.ShortcutOverride, key.key(), key.keyboardModifiers())
    event.ignore()
    QApplication.sendEvent(QApplication.focusObject(), event)
    return not event.isAccepted()


def test_the_keys_of_the_canvas_reach_a_native_menu_from_there_alone(user):
    of_canvas = ["Left", "Num+Up", "Shift+Down", "Alt+Right", "Return", "F2", "N"]
    user.click(user.bar("A"))
    assert all(map(reaches_native_menu, of_canvas))
    for elsewhere in (user.table, user.side.tabs.tabBar(), user.window.toolbar.algorithm):
        elsewhere.setFocus()
        assert list(filter(reaches_native_menu, of_canvas)) == []
        assert all(map(reaches_native_menu, ["Ctrl+S", "F5", "Ctrl+Ж"]))


def test_no_plain_key_in_a_dialog_reaches_a_native_menu(user):
    def look(dialog):
        assert list(filter(reaches_native_menu, ["Down", "Return", "Del", "F5"])) == []
        user.keys("Escape")

    user.through_dialogs(lambda: user.menu("Solve", "Options"), look)


def test_only_the_commands_that_macos_has_a_use_for_have_a_role(user):
    commands = [action for _, action in user.window.menus.actions._lasting]
    with_role = {a.iconText() for a in commands if a.menuRole() is not QAction.MenuRole.NoRole}
    assert with_role == {"Cut", "Copy", "Paste", "Quit", "About Flexgrid"}


def test_the_finder_opens_documents_without_displacing_any(desktop, tmp_path):
    first, second = tmp_path / "première.flexgrid", tmp_path / "second.flexgrid"
    desktop.start(None)
    for path in (first, second, first):
        path.write_text(json.dumps(THREE))
        event = QFileOpenEvent(QUrl.fromLocalFile(path))
        QApplication.sendEvent(QApplication.instance(), event)
        pause(1)
        wait_until(lambda path=path: path.name in QApplication.activeWindow().windowTitle())
    assert [window.space.session.path for window in desktop.windows] == [first, second]


@pytest.mark.skipif(sys.platform != "linux", reason="the menu of a Linux desktop")
class TestApplicationsMenu:
    @pytest.fixture(autouse=True)
    def data(self, tmp_path, monkeypatch):
        monkeypatch.setenv("XDG_DATA_HOME", str(tmp_path / "data"))
        return tmp_path / "data"

    def test_the_entry_comes_and_goes(self, user, data):
        user.menu("Help", "Show in the Applications Menu")
        ours = {path.relative_to(data).as_posix() for path in data.rglob("flexgrid.*")}
        assert ours == {
            "applications/flexgrid.desktop",
            "icons/hicolor/scalable/apps/flexgrid.svg",
            "mime/packages/flexgrid.xml",
        }
        user.menu("Help", "Show in the Applications Menu")
        assert list(data.rglob("flexgrid.*")) == []

    def test_a_folder_that_cannot_be_written_is_named(self, user, data):
        data.write_text("a file")
        user.through_dialogs(lambda: user.menu("Help", "Show in the Applications Menu"), "OK")
        assert str(data) in user.messages[0]

    @pytest.mark.skipif(
        not all(map(shutil.which, ("gio", "update-mime-database", "update-desktop-database"))),
        reason="needs the programs with which a desktop finds out what opens a file",
    )
    def test_a_double_click_starts_the_program_on_a_saved_document(self, user, monkeypatch):
        document = Path("my work.flexgrid").resolve()
        user.save_as(document)
        assert load(document).instance == user.session.instance
        program, heard = Path('a "b" $c \\d `e`').resolve(), Path("heard").resolve()
        program.write_text(f'#!/bin/sh\nprintf "%s\\n" "$@" >{heard}.new; mv {heard}.new {heard}')
        program.chmod(0o755)
        with monkeypatch.context() as patch:
            patch.setattr(sys, "executable", str(program))
            user.menu("Help", "Show in the Applications Menu")
        subprocess.run(["gio", "open", document], check=True, timeout=60)
        wait_until(heard.exists)
        assert heard.read_text().splitlines() == ["-P", "-m", "flexgrid_gui", str(document)]
