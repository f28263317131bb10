"""A real X server with a window manager, and programs on it that are worked by xdotool."""

import shutil
import subprocess
import time
from contextlib import ExitStack

import pytest

needs_x_server = pytest.mark.skipif(
    not all(map(shutil.which, ("Xvfb", "xdotool", "openbox"))),
    reason="needs Xvfb, xdotool and openbox",
)


def eventually(attempt):
    deadline = time.monotonic() + 90
    while not (outcome := attempt()):
        assert time.monotonic() < deadline
        time.sleep(0.2)
    return outcome


class XServer(ExitStack):
    """What it launches ends with it."""

    def __init__(self, environment):
        super().__init__()
        self.environment = dict(environment)

    def start(self):
        options = ["-displayfd", "1", "-noreset", "-screen", "0", "1280x720x24"]
        server = self.launch(shutil.which("Xvfb"), *options, stdout=subprocess.PIPE)
        self.environment["DISPLAY"] = f":{int(server.stdout.readline())}"
        self.launch(shutil.which("openbox"))
        eventually(lambda: self.xdotool("get_num_desktops"))

    def launch(self, *command, **options):
        process = self.enter_context(subprocess.Popen(command, env=self.environment, **options))
        self.callback(process.terminate)
        return process

    def xdotool(self, *words):
        command = [shutil.which("xdotool"), *map(str, words)]
        return subprocess.run(command, env=self.environment, capture_output=True, text=True).stdout

    def title(self):
        return self.xdotool("getactivewindow", "getwindowname")

    def wait_for(self, title):
        eventually(lambda: title in self.title())
