"""The runs of a comparison, out of the window: as a table, a figure, or on the clipboard."""

from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QComboBox

from flexgrid_gui.algorithms.analysis.experiment import Comparison
from flexgrid_gui.app.dialogs.figure import FIGURE_SIZES
from flexgrid_gui.app.dialogs.file_names import choose_target
from flexgrid_gui.app.dialogs.form import Form, fields
from flexgrid_gui.app.document.exporting import export_with
from flexgrid_gui.app.solving import teaching_tasks
from flexgrid_gui.app.widgets.basic import check_box
from flexgrid_gui.app.workspace import Workspace
from flexgrid_gui.drawing.options import FIGURE_FORMATS, FigureOptions, checked_options
from flexgrid_gui.files.trials import TRIAL_FORMATS


def copy_table(space: Workspace, text: str) -> None:
    QGuiApplication.clipboard().setText(text)
    space.remarked.emit("Copied the table.")


def export_trials(space: Workspace, comparison: Comparison) -> None:
    kinds = {f"Table, {name}": suffix for suffix, name in TRIAL_FORMATS.items()}
    kinds |= {f"Figure, {name}": suffix for suffix, name in FIGURE_FORMATS.items()}
    if target := choose_target(space, "Export the Comparison", kinds, "comparison"):
        path, suffix = target[0], kinds[target[1]]
        if options := FigureOptions() if suffix in TRIAL_FORMATS else _ask_size(space):
            export_with(space, path, teaching_tasks.trials_file, comparison, suffix, options)


def _ask_size(space: Workspace) -> FigureOptions | None:
    size, monochrome = QComboBox(), check_box("&Black and white")
    for name, (width, points) in FIGURE_SIZES.items():
        size.addItem(f"{name}: {width}, {points} pt" if width else name)
    form = Form(space.window, "Size of the Figure", "Export")
    form.set_body(fields([("Size", size), ("", monochrome)]))
    if not form.run():
        return None
    width, points = list(FIGURE_SIZES.values())[size.currentIndex()]
    return checked_options(
        FigureOptions.parts,
        monochrome.isChecked(),
        width=width or None,
        font_size=points if width else None,
    )
