"""Choosing a figure's format, size and parts, beside a preview of it."""

from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal

from PySide6.QtCore import Qt
from PySide6.QtGui import QPixmap
from PySide6.QtWidgets import QComboBox, QDoubleSpinBox, QLineEdit, QScrollArea, QSpinBox

from flexgrid_gui.app.dialogs.form import Form, fields
from flexgrid_gui.app.widgets.basic import STRETCH, button, check_box, column, label, row
from flexgrid_gui.app.workspace import Workspace
from flexgrid_gui.drawing.figure import draw_figure
from flexgrid_gui.drawing.options import (
    FIGURE_FORMATS,
    LEAST_FONT_SIZE,
    MOST_FONT_SIZE,
    POINTS,
    FigureOptions,
    FigurePart,
    checked_options,
)
from flexgrid_gui.drawing.painting import to_image
from flexgrid_gui.drawing.shapes import Picture
from flexgrid_gui.model.errors import InputError

_PREVIEW_SIZE = (700, 480)
# A figure that is wider than this is easier to judge whole than by scrolling.
_WIDEST_ACTUAL = 1000
# The width and the font size of each.
FIGURE_SIZES = {
    "As large as it needs": ("", 8),
    "One column": ("8.5cm", 8),
    "Text of a book": ("12cm", 9),
    "Two columns": ("17.5cm", 8),
    "Slide": ("30cm", 14),
}
_OTHER = "Other"


def last_choices(space: Workspace) -> tuple[str, FigureOptions]:
    """The file ending and the options that the dialog was last confirmed with."""
    last = space.preferences.now
    suffix = next((s for s, name in FIGURE_FORMATS.items() if name == last.figure_format), ".png")
    style = last.figure_parts, last.figure_monochrome, last.figure_scale
    return suffix, _options(space, *style, last.figure_width, last.figure_font_size)


def _options(
    space: Workspace, parts: Sequence[str], monochrome: bool, scale: float, width: str, size: int
) -> FigureOptions:
    options = checked_options(parts, monochrome, scale, width or None, size if width else None)
    return replace(options, rows=space.look.rows, frequencies=space.look.frequencies)


class FigureDialog(Form):
    def __init__(self, space: Workspace, prices: Sequence[Decimal] | None) -> None:
        super().__init__(space.window, "Export Figure", "Export…", self._remember)
        self._space, self._board, self._prices = space, space.board, prices
        last, self.is_copying = space.preferences.now, False
        self.format, self.preset = QComboBox(), QComboBox()
        self.format.addItems(list(FIGURE_FORMATS.values()))
        self.format.setCurrentText(last.figure_format)
        self.preset.addItems([*FIGURE_SIZES, _OTHER])
        self.length = QLineEdit(last.figure_width, placeholderText="such as 8.5cm")
        self.font_size = QSpinBox(minimum=LEAST_FONT_SIZE, maximum=MOST_FONT_SIZE, suffix=" pt")
        self.font_size.setValue(last.figure_font_size)
        self.scale = QDoubleSpinBox(minimum=0.5, maximum=6, singleStep=0.5, value=last.figure_scale)
        titles = {FigurePart.LIGHTPATHS: "Ma&p"} if self._board.has_map else {}
        self.parts = {
            part: check_box(titles.get(part, f"&{part.capitalize()}"), part in last.figure_parts)
            for part in FigurePart
        }
        self.monochrome = check_box("&Black and white", last.figure_monochrome)
        self.copy = button(
            "&Copy Figure", self._copy, tip="Also Edit ▸ Copy Figure, with these choices"
        )
        self.size_note = label(role="muted")
        self.preview = label(wrap=True)
        self.preview.setAlignment(Qt.AlignmentFlag.AlignCenter)
        page = QScrollArea(widgetResizable=True)
        page.setWidget(self.preview)
        page.setFixedSize(*_PREVIEW_SIZE)
        boxes = [*self.parts.values(), self.monochrome]
        choices = fields(
            [
                ("Format", self.format),
                ("Size", self.preset),
                ("Width", self.length),
                ("Text", self.font_size),
                ("PNG scale", self.scale),
            ]
        )
        controls = column(choices, *boxes, STRETCH, self.copy)
        self.set_body(row(controls, column(page, self.size_note), spacing=14))
        self.preset.activated.connect(self._apply_preset)
        changes = (self.scale.valueChanged, self.font_size.valueChanged, self.length.textEdited)
        for signal in (self.format.activated, *changes, *(box.toggled for box in boxes)):
            signal.connect(self._show_preview)
        self._show_preview()

    def _choices(self) -> tuple[tuple[str, ...], bool, float, str, int]:
        parts = tuple(part for part, box in self.parts.items() if box.isChecked())
        size = self.length.text().strip(), self.font_size.value()
        return parts, self.monochrome.isChecked(), self.scale.value(), *size

    def _remember(self) -> None:
        keys = ("parts", "monochrome", "scale", "width", "font_size")
        values = {f"figure_{key}": value for key, value in zip(keys, self._choices(), strict=True)}
        self._space.preferences.set(figure_format=self.format.currentText(), **values)

    def _copy(self) -> None:
        self.is_copying = True
        self._confirm()

    def _apply_preset(self) -> None:
        if preset := FIGURE_SIZES.get(self.preset.currentText()):
            self.length.setText(preset[0])
            self.font_size.setValue(preset[1])
            self._show_preview()
        else:
            self.length.setFocus()

    def _show_preview(self) -> None:
        *_, width, size = choices = self._choices()
        matching = (
            name for name, p in FIGURE_SIZES.items() if p == (width, size if width else p[1])
        )
        self.preset.setCurrentText(next(matching, _OTHER))
        self.font_size.setEnabled(bool(width))
        self.scale.setEnabled(self.format.currentText() == FIGURE_FORMATS[".png"])
        picture = None
        try:
            picture = draw_figure(self._board, _options(self._space, *choices), self._prices)
            self._show_picture(picture)
        except InputError as error:
            self.preview.setText(f"{error}.")
            self.size_note.clear()
        for action in (self.confirm, self.copy):
            action.setEnabled(picture is not None)

    def _show_picture(self, picture: Picture) -> None:
        """A figure with a real size is as large on the screen as it will be on paper."""
        sides, notes = (picture.width, picture.height), []
        zoom = min(1, *((room - 4) / side for room, side in zip(_PREVIEW_SIZE, sides, strict=True)))
        if picture.unit:
            dots = self.screen().physicalDotsPerInch()
            # Projectors and virtual screens report any size.
            actual = picture.unit / POINTS["in"] * (dots if 50 < dots < 250 else 96)
            zoom = actual if actual * picture.width < _WIDEST_ACTUAL else zoom
            shown = "at its real size" if zoom == actual else "reduced"
            width, height = (picture.points(side) / POINTS["cm"] for side in sides)
            notes.append(f"{width:.1f} × {height:.1f} cm, shown {shown}")
        if self.scale.isEnabled():
            notes.append("{} × {} pixels".format(*(round(s * self.scale.value()) for s in sides)))
        image = to_image(picture, zoom * self.devicePixelRatio())
        image.setDevicePixelRatio(self.devicePixelRatio())
        self.preview.setPixmap(QPixmap.fromImage(image))
        self.size_note.setText(" · ".join(notes))
