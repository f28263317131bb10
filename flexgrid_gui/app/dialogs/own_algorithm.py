"""Starting, choosing and editing the file of the user's own algorithm."""

import sys
from pathlib import Path

from PySide6.QtCore import QProcess
from PySide6.QtWidgets import QComboBox

from flexgrid_gui.app.dialogs.file_names import choose_file, choose_target
from flexgrid_gui.app.dialogs.form import Form, fields
from flexgrid_gui.app.document.files import tell_write_failed
from flexgrid_gui.app.widgets.basic import label, tell
from flexgrid_gui.app.workspace import Workspace
from flexgrid_gui.files.atomic import write_atomically
from flexgrid_gui.files.bundled import bundled_folder
from flexgrid_gui.files.own_algorithm import algorithm_in, functions_in
from flexgrid_gui.model.errors import InputError, quoted

# Never the system's usual action, which for a .py file may be to run it.
_EDITORS = {"win32": ["notepad"], "darwin": ["open", "-t"]}


def start_own(space: Workspace) -> None:
    if target := choose_target(space, "Save the Starter File", {"Python": ".py"}, "mine"):
        path = target[0]
        try:
            write_atomically(path, (bundled_folder("resources") / "my_algorithm.py").read_bytes())
        except OSError as error:
            tell_write_failed(space, path, error)
        else:
            _use(space, path, "assign")


def open_own(space: Workspace) -> None:
    if (path := choose_file(space, "Run a Python File", "Python (*.py)")) is None:
        return
    try:
        functions = functions_in(path)
    except InputError as error:
        tell(space.window, f"{path.name} cannot be run.", str(error))
        return
    if function := functions[0] if len(functions) == 1 else _ask_function(space, path, functions):
        _use(space, path, function)


def edit_own(space: Workspace) -> None:
    assert space.solver.own
    path = space.solver.own.source
    program, *arguments = _EDITORS.get(sys.platform, ["xdg-open"])
    started, _ = QProcess.startDetached(program, [*arguments, path])
    space.remarked.emit(f"Opening {path}" if started else f"No editor was found for {path}")


def _ask_function(space: Workspace, path: Path, functions: list[str]) -> str | None:
    box = QComboBox(editable=True)
    box.addItems(functions)

    def check() -> None:
        if not box.currentText().strip().isidentifier():
            raise InputError(f"{quoted(box.currentText())} is not the name of a function")

    form = Form(space.window, "My Own Algorithm", "Run", check)
    question = label(f"Which function of {path.name} takes the instance and returns colors?")
    form.set_body(question, fields([("Function", box)]))
    return box.currentText().strip() if form.run() else None


def _use(space: Workspace, path: Path, function: str) -> None:
    space.remarked.emit(f"Edit {path} in any editor. Each save runs it again.")
    space.solver.set_own(algorithm_in(f"{path}:{function}"))
