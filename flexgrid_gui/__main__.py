"""`python -m flexgrid_gui` is the same as `flexgrid`."""

import sys

from flexgrid_gui.cli import main

if __name__ == "__main__":
    sys.exit(main())
