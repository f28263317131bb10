"""A document's title and notes."""

from dataclasses import replace

from PySide6.QtWidgets import QLineEdit, QPlainTextEdit

from flexgrid_gui.app.dialogs.form import Form, fields
from flexgrid_gui.app.workspace import Workspace


def edit_notes(space: Workspace) -> None:
    session = space.session
    title, notes = QLineEdit(session.document.title), QPlainTextEdit(tabChangesFocus=True)
    notes.setPlainText(session.document.notes)
    form = Form(space.window, "Title and Notes")
    form.set_body(fields([("Title", title), ("Notes", notes)]))
    form.setMinimumWidth(40 * space.look.em)
    if form.run():
        document = replace(session.document, title=title.text(), notes=notes.toPlainText())
        session.edit("Change the title and notes", document)
