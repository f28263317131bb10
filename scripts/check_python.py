"""Ends with a remedy if OR-Tools or Qt has no wheel for this Python.

The scripts beside it run it, and so does every install, before any dependency is fetched.
"""

import sys
import sysconfig

system = sysconfig.get_platform()
is_free_threaded = sysconfig.get_config_var("Py_GIL_DISABLED")
if not (3, 11) <= sys.version_info[:2] <= (3, 14) or is_free_threaded:
    found = sys.version.split()[0] + " without the GIL" * bool(is_free_threaded)
    sys.exit("Flexgrid needs Python 3.11 to 3.14, and this is " + found + ".")
if system == "win-arm64" or sys.maxsize < 2**32:
    sys.exit(
        "Flexgrid needs a 64-bit Python 3.11 to 3.14, and this one is for " + system + "."
        " On Windows take the one for x64 (AMD64), which ARM computers run too."
    )

if __name__ != "__main__":
    from hatchling.metadata.plugin.interface import MetadataHookInterface

    class PythonCheck(MetadataHookInterface):
        """Hatch wants a class. Loading this file has already done the work."""

        def update(self, metadata):
            pass
