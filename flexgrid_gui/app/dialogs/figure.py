"""Choosing a figure's format and parts, beside a preview of it."""

from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal

from PySide6.QtCore import Qt
from PySide6.QtGui import QPixmap
from PySide6.QtWidgets import QComboBox, QDoubleSpinBox

from flexgrid_gui.app.dialogs.form import Form, fields
from flexgrid_gui.app.widgets.basic import STRETCH, check_box, column, label, row
from flexgrid_gui.app.workspace import Workspace
from flexgrid_gui.drawing.export import FIGURE_FORMATS
from flexgrid_gui.drawing.figure import draw_figure
from flexgrid_gui.drawing.options import FigureOptions, FigurePart
from flexgrid_gui.drawing.painting import to_image
from flexgrid_gui.model.errors import InputError

_PREVIEW_SIZE = (620, 440)


class FigureDialog(Form):
    def __init__(
        self, space: Workspace, usual: FigureOptions, prices: Sequence[Decimal] | None
    ) -> None:
        super().__init__(space.window, "Export Figure", "Export…", self._remember)
        self._preferences, last = space.preferences, space.preferences.now
        self._board, self._usual, self._prices = space.board, usual, prices
        self.format = QComboBox()
        self.format.addItems(list(FIGURE_FORMATS.values()))
        self.format.setCurrentText(last.figure_format)
        self.scale = QDoubleSpinBox(minimum=0.5, maximum=6, singleStep=0.5, value=last.figure_scale)
        titles = {FigurePart.LIGHTPATHS: "Ma&p"} if self._board.has_map else {}
        self.parts = {
            part: check_box(titles.get(part, f"&{part.capitalize()}"), part in last.figure_parts)
            for part in FigurePart
        }
        self.monochrome = check_box("&Black and white", last.figure_monochrome)
        self.size_note = label(role="muted")
        self.preview = label()
        self.preview.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.preview.setFixedSize(*_PREVIEW_SIZE)
        boxes = [*self.parts.values(), self.monochrome]
        choices = fields([("Format", self.format), ("PNG scale", self.scale)])
        self.set_body(
            row(column(choices, *boxes, self.size_note, STRETCH), self.preview, spacing=14)
        )
        for signal in (self.format.activated, self.scale.valueChanged, *(b.toggled for b in boxes)):
            signal.connect(self._show_preview)
        self._show_preview()

    def suffix(self) -> str:
        return list(FIGURE_FORMATS)[self.format.currentIndex()]

    def options(self) -> FigureOptions:
        parts = frozenset(part for part, box in self.parts.items() if box.isChecked())
        monochrome = self.monochrome.isChecked()
        return replace(self._usual, parts=parts, monochrome=monochrome, scale=self.scale.value())

    def _remember(self) -> None:
        options = self.options()
        self._preferences.set(
            figure_format=self.format.currentText(),
            figure_parts=tuple(options.parts),
            figure_monochrome=options.monochrome,
            figure_scale=options.scale,
        )

    def _show_preview(self) -> None:
        self.scale.setEnabled(self.suffix() == ".png")
        try:
            picture = draw_figure(self._board, self.options(), self._prices)
        except InputError as error:
            self.preview.setText(f"{error}.")
            self.confirm.setEnabled(False)
            return
        self.confirm.setEnabled(True)
        fit = min(1, _PREVIEW_SIZE[0] / picture.width, _PREVIEW_SIZE[1] / picture.height)
        image = to_image(picture, fit * self.devicePixelRatio())
        image.setDevicePixelRatio(self.devicePixelRatio())
        self.preview.setPixmap(QPixmap.fromImage(image))
        pixels = [round(side * self.scale.value()) for side in (picture.width, picture.height)]
        self.size_note.setText("{} × {} pixels".format(*pixels) if self.scale.isEnabled() else "")
