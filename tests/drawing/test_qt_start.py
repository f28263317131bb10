"""When Qt cannot start, the program says what to do and ends in an orderly way."""

import os
import subprocess
import sys

import pytest

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="displays are optional on Linux")


def flexgrid(folder, *arguments, **variables):
    unset = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
    environment = {k: v for k, v in os.environ.items() if k not in unset} | variables
    command = [sys.executable, "-m", "flexgrid_gui", *arguments]
    return subprocess.run(
        command, cwd=folder, env=environment, capture_output=True, text=True, timeout=90
    )


@pytest.mark.parametrize("variables", [{}, {"QT_QPA_PLATFORM": "xcb"}])
def test_no_display(tmp_path, variables):
    done = flexgrid(tmp_path, **variables)
    assert done.returncode == 2
    assert "xvfb" in done.stderr and "Traceback" not in done.stderr


@pytest.mark.parametrize("library", ["libEGL.so.1", "libxcb-cursor.so.0"])
def test_a_library_that_cannot_be_loaded(tmp_path, library):
    (tmp_path / library).write_text("not a library")
    done = flexgrid(tmp_path, QT_QPA_PLATFORM="xcb", LD_LIBRARY_PATH=str(tmp_path))
    assert done.returncode == 2
    assert library in done.stderr and "apt install" in done.stderr


def test_render_needs_no_display(tmp_path):
    (tmp_path / "one.json").write_text('{"W": 2, "lightpaths": [{"s": 1, "t": 2}]}')
    assert flexgrid(tmp_path, "render", "one.json", "-o", "one.svg").returncode == 0
    assert "2 × 1 = 2" in (tmp_path / "one.svg").read_text(encoding="utf-8")
