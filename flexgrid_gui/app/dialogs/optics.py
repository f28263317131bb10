"""Real spectrum: the guard band, a fiber each way, rates and their modulations."""

from dataclasses import replace
from decimal import Decimal
from functools import partial

from PySide6.QtWidgets import QGridLayout, QLineEdit, QScrollArea, QWidget

from flexgrid_gui.app.dialogs.form import Form, fields
from flexgrid_gui.app.document import editing
from flexgrid_gui.app.menus.commands import Command
from flexgrid_gui.app.widgets.basic import STRETCH, NumberBox, button, column, label, row
from flexgrid_gui.app.workspace import Workspace
from flexgrid_gui.model import edits
from flexgrid_gui.model.errors import InputError
from flexgrid_gui.model.instance import Instance
from flexgrid_gui.model.limits import MAX_COLORS
from flexgrid_gui.model.numbers import exact_text
from flexgrid_gui.model.optics import DEFAULT_MODULATIONS, Modulation, to_modulations, to_rate

_HEADINGS = ("Name", "Carries (Gb/s)", "In colors", "Up to (km)")


def edit_guard(space: Workspace) -> None:
    guard = NumberBox("Guard", 0, MAX_COLORS, space.session.instance.guard or 1)
    form = Form(space.window, "Guard Band", "Set")
    note = "So many colors stay free between two lightpaths on one fiber. 0 is no guard."
    form.set_body(fields([("Guard (colors)", guard)]), label(note, "muted", wrap=True))
    guard.selectAll()
    if form.run():
        editing.set_guard(space, guard.value())


def request_commands(space: Workspace) -> list[Command]:
    """For the selected lightpaths. Each brings its column to the table."""

    def all_optional() -> bool:
        paths = space.session.instance.lightpaths
        return space.has_selection() and all(paths[i].optional for i in space.selection.indices)

    def toggle() -> None:
        indices, optional = space.selected(), not all_optional()
        title = f"Make {space.names(indices)} {'optional' if optional else 'required'}"
        typed = {index: {"optional": optional} for index in indices}
        editing.change(space, title, partial(edits.set_fields, typed=typed))

    some = space.has_selection
    return [
        Command("Optional (may be &blocked)", toggle, "Ctrl+Shift+B", some, all_optional),
        Command("Ask for &Gb/s…", partial(edit_rate, space), "Ctrl+Shift+G", some),
    ]


def edit_rate(space: Workspace) -> None:
    session, indices = space.session, space.selected()
    instance = session.instance
    rate = QLineEdit(exact_text(instance.lightpaths[indices[0]].gbps or 100))
    per_color = QLineEdit(exact_text(min(m.gbps / m.colors for m in instance.modulations)))
    rows = [("Rate (Gb/s)", rate)]
    note = "A rate takes the place of a and b. The length of the route decides the modulation."
    if needs_one := _lacks_km(instance):
        rows.append(("One color carries (Gb/s)", per_color))
        note = (
            "A rate takes the place of a and b. Not every link has a length, so one modulation for"
            " any length replaces the table under Edit ▸ Spectrum ▸ Modulations."
        )

    def apply() -> None:
        document = session.document
        if needs_one and rate.text().strip():
            one = [{"gbps": to_rate(per_color.text(), "What one color carries")}]
            document = replace(document, instance=document.instance.changed(modulations=one))
        typed = {index: {"gbps": rate.text()} for index in indices}
        session.edit(f"Set the rate of {space.names(indices)}", edits.set_fields(document, typed))

    form = Form(space.window, "Ask for Gb/s", "Set", apply)
    form.set_body(
        fields(rows), label(f"{note} Leave the rate empty to go back to a and b.", "muted", True)
    )
    form.setMinimumWidth(32 * space.look.em)
    rate.selectAll()
    form.run()


def _lacks_km(instance: Instance) -> bool:
    return not instance.network.has_km and any(row.km is not None for row in instance.modulations)


class ModulationForm(Form):
    """A row of fields for each modulation. One that is left without a rate and a name is gone."""

    def __init__(self, space: Workspace) -> None:
        super().__init__(space.window, "Modulations", "Set", self._apply_rows)
        self._session = space.session
        self.lines: list[tuple[list[QLineEdit], Modulation | None]] = []
        self._area = QScrollArea(widgetResizable=True)
        self._area.setAccessibleName("Modulations")
        note = (
            "A rate takes the modulation that needs the fewest colors, of those that reach as far"
            " as its route."
        )
        add = button("+ Add modulation", self._add_blank, "link")
        usual = button("Use the usual four", partial(self._fill, DEFAULT_MODULATIONS), "link")
        self.set_body(label(note, "muted", wrap=True), self._area, row(add, STRETCH, usual))
        self.resize(40 * space.look.em, 29 * space.look.em)
        self._fill(space.session.instance.modulations)

    def _fill(self, rows: tuple[Modulation, ...]) -> None:
        self.lines, self._grid, page = [], QGridLayout(), QWidget()
        for place, heading in enumerate(_HEADINGS):
            self._grid.addWidget(label(heading, "muted"), 0, place)
        page.setLayout(column(self._grid, STRETCH, margin=6))
        self._area.setWidget(page)
        for each in rows:
            self._add(each)
        self.lines[0][0][0].setFocus()

    def _add_blank(self) -> None:
        self._add(None)
        self.lines[-1][0][0].setFocus()

    def _add(self, known: Modulation | None) -> None:
        values = known[:4] if known else ("", None, 1, None)
        lines = [QLineEdit(v if isinstance(v, str) else _number_text(v)) for v in values]
        lines[-1].setPlaceholderText("any length")
        entry, at = (lines, known), self._grid.rowCount()

        def remove() -> None:
            self.lines.remove(entry)
            for widget in widgets:
                widget.hide()

        widgets: list[QWidget] = [*lines, button("Remove", remove, "link")]
        for place, (widget, name) in enumerate(zip(widgets, (*_HEADINGS, "Remove"), strict=True)):
            widget.setAccessibleName(name)
            self._grid.addWidget(widget, at, place)
        self.lines.append(entry)

    def _apply_rows(self) -> None:
        rows = to_modulations(
            (*(line.text().strip() or None for line in lines), known.extras if known else ())
            for lines, known in self.lines
            if lines[0].text().strip() or lines[1].text().strip()
        )
        document = self._session.document
        instance = document.instance
        has_reach = any(each.km is not None for each in rows)
        if has_reach and "gbps" in instance.features and not instance.network.has_km:
            raise InputError("A reach needs a length on every link. Leave each reach empty")
        changed = replace(document, instance=instance.changed(modulations=rows))
        self._session.edit("Change the modulations", changed)


def _number_text(value: Decimal | int | None) -> str:
    return "" if value is None else exact_text(value)
