"""Use an installed Flexgrid from outside its checkout, whose folder is the argument."""

import os
import subprocess
import sys
from pathlib import Path

import flexgrid_gui
from flexgrid_gui.files.bundled import bundled_folder

CHECKOUT = Path(sys.argv[1])

# Opens the window as the command does, and closes it as soon as it shows.
WINDOW = """
import sys
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication, QMainWindow
from flexgrid_gui.cli import main

def close_when_shown():
    if any(isinstance(w, QMainWindow) and w.isVisible() for w in application.topLevelWidgets()):
        print("shown")
        application.closeAllWindows()

application = QApplication([])
timer = QTimer(interval=500, timeout=close_when_shown)
timer.start()
sys.exit(main([]))
"""


def output_of(program, *arguments, **variables):
    command = [Path(sys.prefix, "bin", program), *arguments]
    environment = os.environ | variables
    done = subprocess.run(command, env=environment, stdout=subprocess.PIPE, text=True, timeout=300)
    assert done.returncode == 0, f"{command} ended with {done.returncode}"
    return done.stdout


def committed_files(folder):
    command = ["git", "-C", CHECKOUT / folder, "ls-tree", "-rz", "--name-only", "HEAD"]
    return subprocess.check_output(command, text=True).split("\0")[:-1]


assert Path(flexgrid_gui.__file__).is_relative_to(sys.prefix), flexgrid_gui.__file__
for folder in ("resources", "sample_instances"):
    names = committed_files(folder)
    missing = [name for name in names if not (bundled_folder(folder) / name).is_file()]
    assert names and not missing, f"the install's {folder} lacks {missing}"

samples = sorted(bundled_folder("sample_instances").rglob("*.json"))
assert samples and all(flexgrid_gui.load(sample).instance.lightpaths for sample in samples)

assert flexgrid_gui.__version__ in output_of("flexgrid", "--version")
output_of("flexgrid", "generate", "--seed", "1", "-o", "question.xlsx")
output_of("flexgrid", "solve", "question.xlsx", "-o", "answer.json")
assert "valid" in output_of("flexgrid", "check", "answer.json")
output_of("flexgrid", "render", "answer.json", "-o", "figure.png")
assert Path("figure.png").read_bytes().startswith(b"\x89PNG")
output_of("flexgrid", "generate", "--network", "polska", "-o", "mesh.json")
assert "W = " in output_of("flexgrid", "minimize", "mesh.json")

home = str(Path("home").resolve())
private = dict.fromkeys(("XDG_CONFIG_HOME", "XDG_DATA_HOME", "XDG_CACHE_HOME"), home)
assert "shown" in output_of("python", "-c", WINDOW, QT_QPA_PLATFORM="offscreen", **private)
