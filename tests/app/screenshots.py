"""Works the window as a user would, and saves the pictures that the docs show."""

from pathlib import Path

from PySide6.QtWidgets import QApplication

from flexgrid_gui.app.window import Desktop
from flexgrid_gui.files.bundled import bundled_folder
from tests.app.driver import User, pause, wait_until

IMAGES = Path(__file__).parents[2] / "docs" / "images"


def save(user, name):
    user.settle()
    user.move(user.window.status)
    pause(300)
    user.window.grab().save(str(IMAGES / f"{name}.png"))


def main():
    application = QApplication([])
    user = User(Desktop(application).start(None))
    user.window.resize(1280, 780)
    pause(200)
    user.click(user.bar("D"))
    save(user, "window")

    user.drag(user.grid(4, 5), user.grid(4, 7))
    user.drag(user.grid(1, 3, within=0.95), user.grid(1, 0, within=0.95))
    user.keys("Escape")
    user.push("List problems")
    save(user, "checking")

    user.keys("Ctrl+Z", "Ctrl+Z")
    user.window.files.open_sample(bundled_folder("sample_instances") / "mesh-with-rates.json")
    usual = user.window.splitter.sizes()
    user.window.splitter.setSizes([usual[0] - 50, usual[1] + 50])
    user.click(user.tab(user.side.routes))
    user.keys("Ctrl+1", "N")
    save(user, "network")
    user.window.splitter.setSizes(usual)

    user.menu("Learn", "Lessons", "9.")
    user.menu("View", "Theme", "Dark")
    steps = user.side.steps
    user.click(user.tab(steps))
    user.choose(steps.algorithm, "Circular to contiguous, best cut")
    wait_until(lambda: steps.playback.step)
    user.keys("End")
    save(user, "steps")
    user.window.close()


if __name__ == "__main__":
    main()
