"""The size of a bundle, and the time until its window shows: `python -m tests.benchmarks.bundle`.

It takes the folder, dist/Flexgrid by default, and needs Xvfb, xdotool and openbox.
"""

import os
import sys
import tempfile
import time
from pathlib import Path
from statistics import median

from tests.x_server import XServer, eventually


def seconds_to_window(x, command):
    began = time.perf_counter()
    program = x.launch(*command)
    while "Flexgrid" not in x.title():
        assert program.poll() is None
        time.sleep(0.01)
    seconds = time.perf_counter() - began
    program.terminate()
    eventually(lambda: not x.title())
    return seconds


if __name__ == "__main__":
    bundle = Path(sys.argv[1] if sys.argv[1:] else "dist/Flexgrid").resolve()
    print(f"Size: {sum(path.lstat().st_size for path in bundle.rglob('*')) / 1e6:.0f} MB")
    commands = {"bundle": [bundle / "flexgrid"], "clone": [sys.executable, "-m", "flexgrid_gui"]}
    with tempfile.TemporaryDirectory() as home, XServer(os.environ) as x:
        x.environment |= {"QT_QPA_PLATFORM": "xcb", "FLEXGRID_HOME": home}
        x.start()
        runs = [[seconds_to_window(x, each) for each in commands.values()] for _ in range(7)]
    for name, times in zip(commands, zip(*runs, strict=True), strict=True):
        print(f"Start of the {name}: {median(times):.2f} s")
