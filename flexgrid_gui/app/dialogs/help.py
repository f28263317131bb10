"""Help and About."""

from html import escape

from PySide6.QtWidgets import QTextBrowser, QWidget

from flexgrid_gui.app.dialogs.form import Form
from flexgrid_gui.app.widgets.basic import tell
from flexgrid_gui.files.bundled import bundled_folder
from flexgrid_gui.version import __version__


def show_help(window: QWidget, shortcuts: list[tuple[str, str]]) -> None:
    page = (bundled_folder("resources") / "help.html").read_text(encoding="utf-8")
    rows = (
        f"<tr><td>{escape(title)}</td><td><b>{escape(keys)}</b></td></tr>"
        for title, keys in shortcuts
    )
    text = QTextBrowser()
    text.setHtml(page.replace("<!-- shortcuts -->", "".join(rows)))
    text.setAccessibleName("Gestures and shortcuts")
    form = Form(window, "Gestures and Shortcuts", "Close")
    form.set_body(text)
    form.cancel.hide()
    form.resize(min(56 * text.fontMetrics().height(), window.width()), round(0.9 * window.height()))
    form.run()


def show_about(window: QWidget) -> None:
    tell(
        window,
        f"Flexgrid {__version__}",
        "Spectrum assignment in flex-grid optical networks.\n\n"
        "After Shalom, Wong and Zaks, “Profit Maximization in Flex-Grid All-Optical Networks”.\n\n"
        "Built with Qt for Python, pyqtgraph, NumPy, NetworkX and OR-Tools.",
    )
