"""What goes into the bundle. PyInstaller runs this file, and supplies the names that it lacks."""

import re
import sys
import tomllib
from contextlib import suppress
from importlib.metadata import PackageNotFoundError
from importlib.util import find_spec
from pathlib import Path

from PyInstaller.utils.hooks import (
    collect_data_files,
    collect_dynamic_libs,
    collect_submodules,
    copy_metadata,
)

ROOT = Path(SPECPATH).parent
sys.path.insert(0, str(ROOT))

from flexgrid_gui.version import __version__

UNWANTED = {
    *("tkinter", "_tkinter", "turtle", "turtledemo", "idlelib", "test", "antigravity", "this"),
    *("ensurepip", "venv", "distutils", "lib2to3", "pydoc_data", "readline", "curses", "_curses"),
    # Libraries import these if they are there, as they are in a developer's environment.
    *("setuptools", "pkg_resources", "pytest", "mypy", "pygments", "rich", "psutil"),
    *("matplotlib", "scipy", "IPython", "PIL", "PySide6.QtNetwork"),
}
# Qt's translations and software OpenGL are not used. On Linux, GTK and what handles fonts must fit
# the desktop's own themes and settings, and the C++ library its graphics drivers.
LEFT_OUT = re.compile(
    r"translations|opengl32sw|(^|/)lib(qgtk|g[td]k|cairo|pango|epoxy|atk|atspi"
    r"|fontconfig|freetype|harfbuzz|stdc\+\+|gcc_s)[^/]*\.so"
)


def modules():
    """A child process is told by name what to import, and a user's algorithm may import more."""
    package = (ROOT / "flexgrid_gui").rglob("*.py")
    ours = [".".join(file.relative_to(ROOT).with_suffix("").parts) for file in package]
    standard = [name for name in sys.stdlib_module_names - UNWANTED if find_spec(name)]
    return [
        *(name.removesuffix(".__init__") for name in ours),
        *standard,
        *collect_submodules("ortools.util"),  # Imported by compiled code.
    ]


def files():
    yield from ((ROOT / name, name) for name in ("resources", "sample_instances"))
    yield from collect_data_files("topohub", includes=["data/sndlib", "data/topozoo"])
    # The libraries' licenses are in their metadata.
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    for requirement in project["dependencies"]:
        with suppress(PackageNotFoundError):
            yield from copy_metadata(re.match(r"[\w-]+", requirement)[0], recursive=True)


def icon(suffix):
    from PySide6.QtCore import QSize
    from PySide6.QtGui import QImageReader

    reader = QImageReader(str(ROOT / "resources" / "icons" / "flexgrid.svg"))
    reader.setScaledSize(QSize(256, 256))
    path = str(Path(workpath, f"flexgrid{suffix}"))
    assert reader.read().save(path), f"Qt cannot write {path}"
    return path


found = Analysis(
    [ROOT / "scripts" / "bundle_start.py"],
    pathex=[ROOT],
    hiddenimports=modules(),
    datas=list(files()),
    # On Windows OR-Tools loads its libraries by their paths.
    binaries=collect_dynamic_libs("ortools", search_patterns=["*.dll"]),
    excludes=list(UNWANTED),
    # Without the source, numba would keep a cache for each folder that Flexgrid is started in.
    module_collection_mode={
        f"flexgrid_gui.algorithms.{search}.annealing_moves": "py"
        for search in ("line_search", "network_search")
    },
)
code = PYZ(found.pure)
picture = {"win32": ".ico", "darwin": ".icns"}.get(sys.platform)
picture = picture and icon(picture)
# Outside Linux, a program either has a console or has none.
consoles = {"flexgrid": True} | ({} if sys.platform == "linux" else {"flexgrid-window": False})
programs = [
    EXE(code, found.scripts, exclude_binaries=True, name=name, console=console, icon=picture)
    for name, console in consoles.items()
]
wanted = [entry for entry in found.binaries + found.datas if not LEFT_OUT.search(entry[0])]
folder = COLLECT(*programs, wanted, name="Flexgrid")
if sys.platform == "darwin":
    document = {"CFBundleTypeName": "Flexgrid document", "CFBundleTypeRole": "Editor"}
    properties = {
        "CFBundleExecutable": "flexgrid-window",
        "CFBundleDocumentTypes": [document | {"CFBundleTypeExtensions": ["flexgrid"]}],
    }
    BUNDLE(folder, name="Flexgrid.app", icon=picture, version=__version__, info_plist=properties)
