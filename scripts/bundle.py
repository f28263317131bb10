#!/usr/bin/env python3
"""Builds dist/Flexgrid, a folder that runs without Python on the kind of system that built it.

Arguments go to PyInstaller, such as `--distpath FOLDER`. Installs what it needs first.
"""

import runpy
import subprocess
import sys
import venv
from importlib.util import find_spec
from pathlib import Path

SCRIPTS = Path(__file__).resolve().parent
ROOT = SCRIPTS.parent


def equipped_python():
    """This Python if it has the bundler and the libraries, or else an environment that does."""
    if all(map(find_spec, ("PyInstaller", "PySide6", "ortools", "topohub"))):
        return sys.executable
    folder = ROOT / "build" / "bundler"
    print("flexgrid: Installing into", folder, file=sys.stderr)
    venv.create(folder, with_pip=True, symlinks=sys.platform != "win32")
    python = folder / ("Scripts" if sys.platform == "win32" else "bin") / "python"
    subprocess.run([python, "-m", "pip", "install", "-qe", ".[bundle]"], cwd=ROOT, check=True)
    return python


runpy.run_path(str(SCRIPTS / "check_python.py"), run_name="__main__")
options = ["--noconfirm", "--log-level=WARN", "--workpath", ROOT / "build"]
options += ["--distpath", ROOT / "dist", *sys.argv[1:]]
command = [equipped_python(), "-m", "PyInstaller", *options, SCRIPTS / "bundle.spec"]
sys.exit(subprocess.call(command))
