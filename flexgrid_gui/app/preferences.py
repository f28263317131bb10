"""What is remembered from one start to the next."""

import json
import os
from dataclasses import asdict, dataclass, fields, replace
from pathlib import Path
from typing import Any

from PySide6.QtCore import QObject, QSettings, QStandardPaths, Signal

from flexgrid_gui.drawing.options import USUAL_FONT_SIZE, EdgeRow, FigurePart

_RECENT_FILES = 10


def home_folder() -> Path:
    """Where preferences and recovery copies are kept."""
    usual = QStandardPaths.writableLocation(QStandardPaths.StandardLocation.GenericDataLocation)
    return Path(os.environ.get("FLEXGRID_HOME") or Path(usual) / "flexgrid")


@dataclass(frozen=True)
class PreferenceValues:
    theme: str = "system"
    projector: bool = False
    frequencies: bool = False
    rows: tuple[str, ...] = (EdgeRow.EDGE, EdgeRow.USED, EdgeRow.DEMAND, EdgeRow.PRICE)
    solve_as_i_edit: bool = True
    figure_format: str = "PNG"
    figure_parts: tuple[str, ...] = tuple(FigurePart)
    figure_monochrome: bool = False
    figure_scale: float = 2.0
    # Such as "8.5cm". With no width, a figure is as large as its labels need.
    figure_width: str = ""
    figure_font_size: int = USUAL_FONT_SIZE
    recent_files: tuple[str, ...] = ()
    finished_lessons: tuple[str, ...] = ()
    homework_folder: str = ""
    # Qt's own encodings, in hexadecimal.
    geometry: str = ""
    splitters: tuple[str, ...] = ()


class Preferences(QObject):
    changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self._store = QSettings(str(home_folder() / "preferences.ini"), QSettings.Format.IniFormat)
        defaults = asdict(PreferenceValues())
        self.now = PreferenceValues(
            **{f.name: self._read(f.name, defaults[f.name]) for f in fields(PreferenceValues)}
        )

    def _read(self, name: str, default: Any) -> Any:
        """The stored value, unless it is missing or damaged."""
        try:
            value = json.loads(str(self._store.value(name)))
        except ValueError:
            return default
        value = tuple(map(str, value)) if isinstance(value, list) else value
        return value if type(value) is type(default) else default

    def set(self, **values: Any) -> None:
        self.now = replace(self.now, **values)
        for name, value in values.items():
            self._store.setValue(name, json.dumps(value))
        self._store.sync()
        self.changed.emit()

    def remember_file(self, path: Path) -> None:
        # Another Flexgrid may have opened files since this one started.
        self._store.sync()
        recent = dict.fromkeys([str(path.absolute()), *self._read("recent_files", ())])
        self.set(recent_files=tuple(recent)[:_RECENT_FILES])
