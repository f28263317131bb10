"""Where the files that ship with the program are."""

from pathlib import Path
from typing import Literal

_PACKAGE = Path(__file__).resolve().parent.parent


def bundled_folder(name: Literal["resources", "sample_instances"]) -> Path:
    """A wheel holds the folder inside the package, and a checkout holds it beside the package."""
    inside = _PACKAGE / name
    return inside if inside.is_dir() else _PACKAGE.parent / name
