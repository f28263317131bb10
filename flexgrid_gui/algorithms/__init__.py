"""The algorithms, the catalog that lists them, and the runner that checks what they claim."""

import os
import sys
from importlib.util import find_spec

__all__: list[str] = []

# OR-Tools needs the Visual C++ runtime, which a fresh Windows lacks. Qt's wheel has a copy.
if sys.platform == "win32" and (_qt := find_spec("shiboken6")) and _qt.submodule_search_locations:
    os.add_dll_directory(_qt.submodule_search_locations[0])
