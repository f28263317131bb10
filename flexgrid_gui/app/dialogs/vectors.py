"""Typing whole vectors, as the paper writes them."""

from functools import partial

from PySide6.QtWidgets import QLineEdit

from flexgrid_gui.app.dialogs.form import Form
from flexgrid_gui.app.document import editing
from flexgrid_gui.app.widgets.basic import STRETCH, button, label, row
from flexgrid_gui.app.workspace import Workspace
from flexgrid_gui.model.phrases import listed
from flexgrid_gui.model.vectors import PRESETS, set_vectors, vector_text


def edit_vectors(space: Workspace) -> None:
    session, indices = space.session, editing.vector_scope(space)
    lines: dict[str, QLineEdit] = {}
    for text in vector_text(session.instance, indices).splitlines():
        lines[text[0]] = line = QLineEdit(maxLength=2**30)
        line.setText(text)
        line.setAccessibleName(f"The vector {text[0]}")

    def apply() -> None:
        # A line of bare numbers is for the vector that stood there.
        texts = [(field, line.text()) for field, line in lines.items() if line.text().strip()]
        typed = "\n".join(text if "=" in text else f"{field} = {text}" for field, text in texts)
        session.edit("Set vectors", set_vectors(session.document, typed, indices))

    names = listed([session.instance.lightpaths[index].name for index in indices], 14)
    presets = [button(p, partial(lines[p[0]].setText, p), tip=tip) for p, tip in PRESETS.items()]
    form = Form(space.window, "Set Vectors", "Set", apply)
    form.set_body(
        label(f"One value for all, or one each for {names}.", wrap=True),
        *lines.values(),
        label("a is the minimum, b the maximum, and w the profit per color.", "muted"),
        row(*presets, STRETCH),
    )
    lines["a"].selectAll()
    form.run()
