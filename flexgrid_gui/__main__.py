"""`python -m flexgrid_gui` is the same as `flexgrid`. The bundle and its children start here."""

import sys

from flexgrid_gui.cli import main

if __name__ == "__main__":
    if hasattr(sys, "frozen") and sys.argv[1:2] == ["--child"]:
        from pkgutil import resolve_name

        sys.exit(resolve_name(sys.argv[2])())
    sys.exit(main())
