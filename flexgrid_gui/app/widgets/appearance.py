"""The theme and text size in force, applied to every widget and handed to every drawing."""

from dataclasses import asdict
from string import Template

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtGui import QColor, QPalette
from PySide6.QtWidgets import QApplication, QToolTip

from flexgrid_gui.app.preferences import Preferences
from flexgrid_gui.drawing.look import TEXT_SIZE, Look, Theme, load_theme
from flexgrid_gui.drawing.options import EdgeRow
from flexgrid_gui.files.bundled import bundled_folder

_PROJECTOR_TEXT_SIZE = 17
# In multiples of the text size, the smallest window in which the grid still has room.
_LEAST_ROOM = (60, 38)
_ROLES = {
    "window": "Window",
    "panel": "Base Button ToolTipBase Light",
    "hover": "AlternateBase Midlight",
    "border": "Mid Dark Shadow",
    "text": "WindowText Text ButtonText ToolTipText BrightText HighlightedText",
    "muted": "PlaceholderText",
    "selection": "Highlight",
    "accent": "Link LinkVisited Accent",
}


class Appearance(QObject):
    changed = Signal()

    def __init__(self, application: QApplication, preferences: Preferences) -> None:
        super().__init__()
        self._application, self._preferences = application, preferences
        self._projector_size = _PROJECTOR_TEXT_SIZE
        self.look = self._wanted()
        self._style_widgets()
        preferences.changed.connect(self._update)
        application.styleHints().colorSchemeChanged.connect(self._update)

    @property
    def is_cramped(self) -> bool:
        """Whether the projector is on in a window that has no room for larger text."""
        return self._preferences.now.projector and self._projector_size == TEXT_SIZE

    def fit_window(self, width: int, height: int) -> None:
        """On a scaled screen text is large already, and more would crowd out the picture."""
        fitting = min(width // _LEAST_ROOM[0], height // _LEAST_ROOM[1])
        self._projector_size = min(max(fitting, TEXT_SIZE), _PROJECTOR_TEXT_SIZE)
        self._update()

    def _wanted(self) -> Look:
        choices = self._preferences.now
        name = choices.theme
        if name not in ("light", "dark"):
            dark = self._application.styleHints().colorScheme() is Qt.ColorScheme.Dark
            name = "dark" if dark else "light"
        return Look(
            load_theme(name),
            em=self._projector_size if choices.projector else TEXT_SIZE,
            rows=tuple(row for row in EdgeRow if row in choices.rows),
            frequencies=choices.frequencies,
            editable=True,
        )

    def _update(self) -> None:
        before, self.look = self.look, self._wanted()
        if (before.theme, before.em) != (self.look.theme, self.look.em):
            self._style_widgets()
        if before != self.look:
            self.changed.emit()

    def _style_widgets(self) -> None:
        """Every color is set here, so no text can be left over from the other theme."""
        theme, em = self.look.theme, self.look.em
        resources = bundled_folder("resources")
        sizes = {"em": em, "small": self.look.small, "lead": em + 1, "large": round(1.25 * em)}
        icons = {"icons": (resources / "icons").as_posix()}
        sheet = Template((resources / "themes" / "widgets.qss").read_text(encoding="utf-8"))
        # Replacing a sheet would restyle each widget once for each of its ancestors.
        self._application.setStyleSheet("")
        font = self._application.font()
        font.setPixelSize(em)
        self._application.setFont(font)
        self._application.setPalette(_palette(theme))
        QToolTip.setPalette(_palette(theme))
        self._application.setStyleSheet(sheet.substitute(asdict(theme) | sizes | icons))


def _palette(theme: Theme) -> QPalette:
    palette = QPalette()
    for color, roles in _ROLES.items():
        for role in roles.split():
            palette.setColor(QPalette.ColorRole[role], QColor(getattr(theme, color)))
            if color == "text":
                disabled = QPalette.ColorGroup.Disabled
                palette.setColor(disabled, QPalette.ColorRole[role], QColor(theme.muted))
    return palette
