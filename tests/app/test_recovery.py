"""Crashes: of the whole program, and of one action."""

import json
import subprocess
import sys

import psutil
from PySide6.QtGui import QGuiApplication

from flexgrid_gui import load
from flexgrid_gui.app.dialogs.crash import CrashReporter
from flexgrid_gui.app.document.recovery import orphans
from tests.app.conftest import THREE
from tests.app.driver import User, pause, wait_until

TWO_WINDOWS_WITH_UNSAVED_WORK = """
import sys
from pathlib import Path
from PySide6.QtWidgets import QApplication
from flexgrid_gui.app.window import Desktop
from tests.app.driver import User, wait_until

application = QApplication([])
desktop = Desktop(application)
first = User(desktop.start(Path(sys.argv[1])))
wait_until(first.spans)
first.drag(first.node(1), first.node(6))
second = User(desktop.new_window())
second.drag(second.node(2), second.node(7))
for user in (first, second):
    user.settle()
    wait_until(user.window.files.recovery.copy.file.exists)
print("ready", flush=True)
application.exec()
"""


def is_gone(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def test_killing_the_program_loses_nothing_in_either_window(desktop, tmp_path, pytestconfig):
    file = tmp_path / "mine.json"
    file.write_text(json.dumps(THREE))
    command = [sys.executable, "-c", TWO_WINDOWS_WITH_UNSAVED_WORK, file]
    with subprocess.Popen(command, cwd=pytestconfig.rootpath, stdout=subprocess.PIPE) as program:
        try:
            assert program.stdout.readline().strip() == b"ready"
            assert not list(orphans()), "the copies of a running program were offered"
            solvers = psutil.Process(program.pid).children()
        finally:
            program.kill()
    assert solvers
    wait_until(lambda: all(map(is_gone, solvers)))
    assert file.read_text() == json.dumps(THREE)

    user = User(desktop.new_window())
    user.through_dialogs(lambda: desktop.start(None), "Recover", "Recover")
    recovered = {w.space.session.name: User(w) for w in desktop.windows[1:]}
    assert recovered["Untitled"].spans() == {"A": (2, 7)}
    mine = recovered["mine.json"]
    assert mine.spans()["D"] == (1, 6) and mine.window.isWindowModified()
    mine.activate()
    mine.keys("Ctrl+S")
    assert len(load(file).instance.lightpaths) == 4
    wait_until(lambda: not mine.window.files.recovery.copy.file.exists())


def test_discarded_work_is_not_offered_again(user):
    copy = user.window.files.recovery.copy.file
    user.drag(user.node(1), user.node(6))
    wait_until(copy.exists)
    user.through_dialogs(lambda: user.keys("Ctrl+W"), "Don't save")
    assert not list(copy.parent.iterdir())


def test_an_unexpected_exception_gives_a_dialog_with_details_to_copy(user, monkeypatch):
    monkeypatch.setattr(sys, "excepthook", CrashReporter())
    user.window.toolbar.step.clicked.connect(lambda: 1 / 0)
    user.through_dialogs(lambda: user.push("Step through"), "Copy the details")
    pause(10)
    assert "ZeroDivisionError" in QGuiApplication.clipboard().text()
    user.drag(user.node(1), user.node(6))
    assert "D" in user.spans()
