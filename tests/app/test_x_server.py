"""The installed command on a real X server, worked by a real pointer."""

import os
import sys
from pathlib import Path

from flexgrid_gui import load
from tests.x_server import XServer, eventually, needs_x_server


@needs_x_server
def test_a_lightpath_is_drawn_with_the_pointer_and_saved(tmp_path):
    file = tmp_path / "drawn.json"
    file.write_text('{"W": 4, "nodes": 3, "lightpaths": []}')

    with XServer(os.environ | {"QT_QPA_PLATFORM": "xcb", "FLEXGRID_HOME": str(tmp_path)}) as x:
        x.start()
        program = x.launch(Path(sys.executable).with_name("flexgrid"), file)
        x.wait_for("drawn.json")

        # In an empty document, the lanes lie across the top of the left-hand panel.
        x.xdotool("mousemove", 110, 210, "mousedown", 1, "sleep", 0.2)
        x.xdotool("mousemove", 440, 215, "sleep", 0.2, "mouseup", 1)
        x.wait_for("*")

        def saved_with_colors():
            x.xdotool("key", "ctrl+s")
            return load(file).colors

        assert eventually(saved_with_colors) == {"A": ((0, 3),)}
        assert [(path.s, path.t) for path in load(file).instance.lightpaths] == [(1, 2)]
        eventually(lambda: "*" not in x.xdotool("key", "ctrl+s") + x.title())

        # Only on X11 does a text field, here that of W, have a use of its own for Ctrl+E.
        window = x.xdotool("getactivewindow").strip()
        x.xdotool("mousemove", "--window", window, 200, 41, "click", 1, "key", "ctrl+e")
        x.wait_for("Export")
        x.xdotool("key", "Escape")
        x.wait_for("drawn.json")
        x.xdotool("key", "ctrl+q")
        assert program.wait(timeout=60) == 0
