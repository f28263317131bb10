"""Where the programs of the bundle begin, and so do their child processes."""

import multiprocessing
import os
import sys
from pkgutil import resolve_name

# A program that Flexgrid starts, such as an editor, must not be given the bundle's libraries.
# A child of Flexgrid's own is told to find them afresh.
if sys.platform == "linux":
    os.environ["LD_LIBRARY_PATH"] = os.environ.pop("LD_LIBRARY_PATH_ORIG", "")
for name in ("QT_PLUGIN_PATH", "QML2_IMPORT_PATH"):
    os.environ.pop(name, None)
os.environ["PYINSTALLER_RESET_ENVIRONMENT"] = "1"
# Nothing is written into the bundle.
os.environ["NUMBA_CACHE_LOCATOR_CLASSES"] = "UserWideCacheLocator"

multiprocessing.freeze_support()  # For a user's algorithm that starts processes.
is_child = sys.argv[1:2] == ["--child"]  # See interrupting.child_command.
sys.exit(resolve_name(sys.argv[2] if is_child else "flexgrid_gui.cli:main")())
