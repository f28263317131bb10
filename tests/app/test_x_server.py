"""The installed command on a real X server, worked by a real pointer."""

import os
import shutil
import subprocess
import sys
import time
from contextlib import ExitStack
from pathlib import Path

import pytest

from flexgrid_gui import load

pytestmark = pytest.mark.skipif(
    not all(map(shutil.which, ("Xvfb", "xdotool", "openbox"))),
    reason="needs Xvfb, xdotool and openbox",
)


def eventually(attempt):
    deadline = time.monotonic() + 90
    while not (outcome := attempt()):
        assert time.monotonic() < deadline
        time.sleep(0.2)
    return outcome


def test_a_lightpath_is_drawn_with_the_pointer_and_saved(tmp_path):
    file = tmp_path / "drawn.json"
    file.write_text('{"W": 4, "nodes": 3, "lightpaths": []}')
    environment = os.environ | {"QT_QPA_PLATFORM": "xcb", "FLEXGRID_HOME": str(tmp_path)}

    with ExitStack() as running:

        def launch(*command, **options):
            process = running.enter_context(subprocess.Popen(command, env=environment, **options))
            running.callback(process.terminate)
            return process

        def xdotool(*words):
            command = ["xdotool", *map(str, words)]
            return subprocess.run(command, env=environment, capture_output=True, text=True).stdout

        server = launch(
            "Xvfb",
            "-displayfd",
            "1",
            "-noreset",
            "-screen",
            "0",
            "1280x720x24",
            stdout=subprocess.PIPE,
        )
        environment["DISPLAY"] = f":{int(server.stdout.readline())}"
        launch("openbox")
        eventually(lambda: xdotool("get_num_desktops"))
        program = launch(Path(sys.executable).with_name("flexgrid"), file)
        eventually(lambda: "drawn.json" in xdotool("getactivewindow", "getwindowname"))

        # In an empty document, the lanes lie across the top of the left-hand panel.
        xdotool(
            "mousemove",
            110,
            210,
            "mousedown",
            1,
            "sleep",
            0.2,
            "mousemove",
            440,
            215,
            "sleep",
            0.2,
            "mouseup",
            1,
        )
        eventually(lambda: "*" in xdotool("getactivewindow", "getwindowname"))

        def saved_with_colors():
            xdotool("key", "ctrl+s")
            return load(file).colors

        assert eventually(saved_with_colors) == {"A": ((0, 3),)}
        assert [(path.s, path.t) for path in load(file).instance.lightpaths] == [(1, 2)]
        eventually(lambda: "*" not in xdotool("key", "ctrl+s", "getactivewindow", "getwindowname"))

        # Only on X11 does a text field, here that of W, have a use of its own for Ctrl+E.
        window = xdotool("getactivewindow").strip()
        xdotool("mousemove", "--window", window, 200, 41, "click", 1, "key", "ctrl+e")
        eventually(lambda: "Export" in xdotool("getactivewindow", "getwindowname"))
        xdotool("key", "Escape")
        eventually(lambda: "drawn.json" in xdotool("getactivewindow", "getwindowname"))
        xdotool("key", "ctrl+q")
        assert program.wait(timeout=60) == 0
