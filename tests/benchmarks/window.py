"""The real window's speed, each figure beside its baseline from the same run.

    xvfb-run -s "-screen 0 1400x800x24" .venv/bin/python -m tests.benchmarks.window [PART…]

Each part runs in a process of its own and prints rows of a Markdown table. With another checkout's
folder in FLEXGRID_BASELINE, `start` also compares with that.
"""

import os
import subprocess
import sys
import tempfile
import time
from dataclasses import replace
from itertools import pairwise
from pathlib import Path
from random import Random
from statistics import median

import numpy as np
import psutil
from PySide6.QtCore import QPoint, Qt, QTimer
from PySide6.QtWidgets import QApplication

from flexgrid_gui import save, solve
from flexgrid_gui.app.document.session import Origin
from flexgrid_gui.app.window import Desktop
from flexgrid_gui.files.networks.backbones import backbone
from flexgrid_gui.model.document import Document
from flexgrid_gui.model.generator import InstanceKind, Recipe, generate
from flexgrid_gui.model.instance import Model
from flexgrid_gui.model.lightpath import Lightpath
from tests.app.driver import User, pause, wait_until

SIZE = (1400, 800)
FOLDER = Path(os.environ.get("FLEXGRID_HOME", "."))

# Both end the process as soon as the given kind of widget has been painted, and print its CPU time.
_ON_FIRST_PAINT = """
import os, time
def end_after_painting(kind):
    paint = kind.paintEvent
    def last_paint(*arguments):
        paint(*arguments)
        print(time.process_time(), flush=True)
        os._exit(0)
    kind.paintEvent = last_paint
"""
BARE_WINDOW = f"""{_ON_FIRST_PAINT}
import pyqtgraph
end_after_painting(pyqtgraph.PlotWidget)
application = pyqtgraph.mkQApp()
plot = pyqtgraph.PlotWidget()
plot.resize(*{SIZE})
plot.show()
application.exec()
"""
OUR_WINDOW = f"""{_ON_FIRST_PAINT}
from flexgrid_gui.app.canvas.surface import Surface
from flexgrid_gui.cli import main
end_after_painting(Surface)
main([])
"""


def report(work, figure, baseline, target, met):
    print(
        f"| {work} | {figure} | {baseline} | {target} | {'yes' if met else '**no**'} |", flush=True
    )


def milliseconds(action):
    began = time.perf_counter()
    action()
    QApplication.processEvents()
    return 1000 * (time.perf_counter() - began)


def megabytes():
    return psutil.Process().memory_info().rss / 1e6


def traffic(count, model=Model.CONTIGUOUS, **recipe):
    instance = generate(Recipe(InstanceKind.TRAFFIC, count, seed=1, **recipe))
    return Document(instance, model, solve(instance, model=model, time_limit=1).coloring)


def new_user(document=None):
    desktop = Desktop(QApplication.instance() or QApplication([]))
    user = User(desktop.new_window())
    user.window.resize(*SIZE)
    if document:
        user.session.open(document, "Benchmark")
    pause(500)
    return user


def rest(user):
    """Let background work end, so that it is not measured."""
    user.settle()
    children = psutil.Process().children()
    while sum(child.cpu_percent(0.3) for child in children) > 5:
        pause(100)


def start():
    def once(program, checkout):
        """Seconds by the clock, and of CPU time. Python imports first from the working folder."""
        began = time.perf_counter()
        printed = subprocess.check_output([sys.executable, "-c", program], cwd=checkout)
        return time.perf_counter() - began, float(printed)

    other = os.environ.get("FLEXGRID_BASELINE")
    programs = [(BARE_WINDOW, None), (OUR_WINDOW, None), *[(OUR_WINDOW, other)] * bool(other)]
    rounds = [[once(*each) for each in programs] for _ in range(15)]
    (bare, _), (ours, our_cpu), *others = np.median(rounds, axis=0)
    for seconds, cpu in others:
        report(
            "Start to a painted window, CPU time",
            f"{our_cpu:.3f} s ({our_cpu / cpu:.2f}×)",
            f"{Path(other).name}: {cpu:.3f} s, and {seconds:.2f} s by the clock",
            "no slower",
            our_cpu <= cpu,
        )
    figure = f"{ours:.2f} s ({ours / bare:.2f}×)"
    report(
        "Start to a painted window",
        figure,
        f"bare pyqtgraph {bare:.2f} s",
        "≤ 1.6×",
        ours <= 1.6 * bare,
    )


def empty_plot_frame():
    import pyqtgraph

    plot = pyqtgraph.PlotWidget()
    plot.resize(*SIZE)
    plot.show()
    pause(300)

    def frame(step):
        plot.setXRange(step, step + 100)
        QApplication.processEvents()

    times = [milliseconds(lambda step=step: frame(step)) for step in range(80)]
    plot.close()
    return median(times)


def gesture_frames(user, area):
    """The median frame of each gesture, at the slowest of four scales. Zoom passes through all."""
    middle = QPoint(*map(int, area.center))

    def near(dx, dy=0):
        return user.canvas, middle + QPoint(dx, dy)

    def moves(dx, dy):
        return median(
            milliseconds(lambda n=n: user.move(near(n * dx, n * dy))) for n in range(2, 30)
        )

    turns = [1] * 16 + [-1] * 16
    frames = {"zoom": median(milliseconds(lambda t=t: user.scroll(near(0), t)) for t in turns)}
    for notches in (1, 4, 4, 4):
        user.scroll(near(0), notches)
        now = {"hover": moves(7, 5)}
        user.press(near(0), button=Qt.MouseButton.MiddleButton)
        now["pan"] = moves(3, 1)
        user.release(near(0), button=Qt.MouseButton.MiddleButton)
        user.press(near(0))
        now["drag"] = moves(0, 4)
        user.keys("Escape")
        user.release(near(0))
        frames |= {name: max(value, frames.get(name, 0)) for name, value in now.items()}
    return frames


def report_frames(work, times, empty, most):
    worst = max(times.values()) / empty
    figure = ", ".join(f"{name} {value:.1f}" for name, value in times.items())
    baseline = f"empty plot {empty:.1f} ms"
    report(work, f"{figure} ms ({worst:.1f}×)", baseline, f"≤ {most}×", worst <= most)


def frames():
    user = new_user()
    empty = empty_plot_frame()
    user.activate()
    for count, most in ((1000, 2.5), (10_000, 5)):
        user.session.open(traffic(count), "Benchmark")
        rest(user)
        times = gesture_frames(user, user.canvas.board_layout.grid)
        report_frames(f"A frame, {count:,} lightpaths", times, empty, most)


def network_frames():
    user = new_user()
    empty = empty_plot_frame()
    user.activate()
    germany = backbone("germany50", with_demands=True)
    user.session.open(solve(germany.instance, algorithm="first-fit").onto(germany), "Benchmark")
    rest(user)
    user.space.selection.select([300])
    for title, area in (("grid", "grid"), ("map", "map"), ("one route", "grid")):
        user.canvas.show_all()
        if title == "one route":
            user.space.selection.select([300])
            user.keys("A")
        layout = user.canvas.board_layout
        times = gesture_frames(user, layout.grid if area == "grid" else layout.map.panel)
        report_frames(f"A frame of Germany50, 662 lightpaths, {title}", times, empty, 2.5)


def type_a_profit(user, step):
    row = step % min(12, user.table.rows.rowCount())
    user.click(user.cell(user.session.instance.lightpaths[row].name, "w"))
    w = 1 + step * 7 % 23
    user.type(str(w + (w == user.session.instance.lightpaths[row].w)))


def edit_to_answer(user, step):
    """Type a new w into the table, and wait until the final answer is painted."""
    type_a_profit(user, step)

    def commit():
        user.keys("Return")
        while user.space.solver.busy:
            QApplication.processEvents()
            time.sleep(0.0002)

    return milliseconds(commit)


def edits():
    user = new_user()
    for count, model, most in (*((30, m, 50) for m in Model), (1000, Model.NON_CONTIGUOUS, 100)):
        document = traffic(count, model, **({"W": 32, "nodes": 12} if count == 30 else {}))
        user.session.open(document, "Benchmark")
        rest(user)
        times = sorted(edit_to_answer(user, step) + (pause(150) or 0) for step in range(30))
        alone = 1000 * solve(document.instance, model=model).seconds
        figure = f"{median(times):.0f} ms (9 in 10 within {times[26]:.0f})"
        report(
            f"An edit to its answer, {count:,}, {model}",
            figure,
            f"solving afresh {alone:.0f} ms",
            f"≤ {most} ms",
            median(times) <= most,
        )


def edit_to_first_answer(user, step):
    """A search on a network goes on improving, so this ends when its first answer is painted."""
    type_a_profit(user, step)
    draw, ends = user.canvas.picture, []

    def picture():
        if user.session.state.origin is Origin.SOLVER:
            QTimer.singleShot(0, lambda: ends.append(time.perf_counter()))
        return draw()

    user.canvas.picture, began = picture, time.perf_counter()
    user.keys("Return")
    wait_until(lambda: ends)
    del user.canvas.picture
    return 1000 * (ends[0] - began)


def network_edits():
    user, random, nsfnet = new_user(), Random(1), backbone("nobel-us")
    paths = [
        Lightpath(
            f"P{n}", *random.sample(range(1, 15), 2), 1, random.randint(2, 8), random.randint(1, 9)
        )
        for n in range(1, 31)
    ]
    instance = nsfnet.instance.changed(W=16, lightpaths=paths)
    user.session.open(replace(nsfnet, instance=instance), "Benchmark")
    user.space.solver.settings = replace(user.space.solver.settings, time_limit=1)
    rest(user)
    alone = min(solve(instance, algorithm="first-fit").seconds for _ in range(2))
    for when, wait in (("at rest", user.settle), ("during a search", lambda: pause(150))):
        times = sorted((wait() or 0) + edit_to_first_answer(user, step) for step in range(20))
        report(
            f"An edit to its first answer, 30 on 14 nodes, {when}",
            f"{median(times):.0f} ms (9 in 10 within {times[17]:.0f})",
            f"first fit alone {1000 * alone:.0f} ms",
            "≤ 100 ms",
            median(times) <= 100,
        )


def opening():
    user, times = new_user(), {}
    for count in (1000, 10_000):
        path = FOLDER / f"{count}.json"
        subprocess.run(
            [sys.executable, "-m", __spec__.name, "--write", str(count), path], check=True
        )
        runs = []
        for _ in range(3):
            user.keys("Ctrl+N")
            rest(user)
            runs.append(milliseconds(lambda path=path: user.window.files.open(path)))
        times[count] = median(runs)
    ratio, memory = times[10_000] / times[1000], megabytes()
    figure = f"{times[10_000]:.0f} ms ({ratio:.1f}×), {memory:.0f} MB"
    met = times[10_000] <= 1000 and ratio <= 12 and memory <= 400
    report(
        "Open and draw 10,000", figure, f"1,000: {times[1000]:.0f} ms", "≤ 1 s, 12×, 400 MB", met
    )


def longest_stall(action, busy):
    ticks = [time.perf_counter()]
    timer = QTimer(interval=2, timeout=lambda: ticks.append(time.perf_counter()))
    timer.start()
    action()
    wait_until(lambda: not busy())
    pause(600)
    timer.stop()
    return 1000 * max(later - earlier for earlier, later in pairwise(ticks))


def stalls():
    from flexgrid_gui.app.document import exporting
    from flexgrid_gui.drawing.options import FigureOptions

    user = new_user()
    solver, compare = user.space.solver, user.side.compare
    solver.settings = replace(solver.settings, time_limit=3)
    for count in (1000, 10_000):
        user.session.open(traffic(count), "Benchmark")
        rest(user)
        idle = longest_stall(lambda: pause(500), lambda: False)
        work = {
            "solve": longest_stall(lambda: user.keys("F5"), lambda: solver.busy),
            "compare": longest_stall(lambda: user.keys("F7"), lambda: compare.worker.busy),
            "export": longest_stall(
                lambda: exporting.write_figure(user.space, FOLDER / "figure.png", FigureOptions()),
                lambda: False,
            ),
        }
        user.activate()
        user.click(user.tab(user.side.why))
        figure = ", ".join(f"{name} {value:.0f}" for name, value in work.items()) + " ms"
        report(
            f"Longest stall, {count:,}",
            figure,
            f"idle {idle:.0f} ms",
            "≤ 100 ms",
            max(work.values()) <= 100,
        )


def endurance():
    user = new_user(traffic(30, W=32, nodes=12))
    rest(user)
    family = [psutil.Process(), *psutil.Process().children()]
    marks = []
    for step in range(1001):
        edit_to_answer(user, step)
        if step % 250 == 0:
            marks.append(sum(process.memory_info().rss for process in family) / 1e6)
    figure = ", ".join(f"{mark:.0f}" for mark in marks) + " MB"
    report(
        "All processes, every 250 of 1,000 edits",
        figure,
        "",
        "levels off",
        marks[-1] - marks[-2] < 0.01 * marks[-1],
    )
    user.canvas.setFocus()
    rest(user)
    before = sum(sum(process.cpu_times()[:2]) for process in family)
    pause(10_000)
    used = sum(sum(process.cpu_times()[:2]) for process in family) - before
    report("CPU time while idle for 10 s", f"{1000 * used:.0f} ms", "", "none", used <= 0.02)


def huge_W():
    user, times = new_user(), {}
    for W in (10, 2**31 - 1):
        user.session.open(
            Document(generate(Recipe(InstanceKind.GENERAL, 12, W=W, seed=1))), "Benchmark"
        )
        rest(user)
        times[W] = median(edit_to_answer(user, step) + (pause(150) or 0) for step in range(20))
    small, huge = times.values()
    report(
        "An edit to its answer, W = 2³¹ − 1",
        f"{huge:.0f} ms",
        f"W = 10: {small:.0f} ms",
        "as fast",
        huge <= 1.25 * small,
    )


PARTS = {
    part.__name__: part
    for part in (
        start,
        frames,
        network_frames,
        edits,
        network_edits,
        opening,
        stalls,
        endurance,
        huge_W,
    )
}

if __name__ == "__main__":
    if sys.argv[1:2] == ["--write"]:
        save(traffic(int(sys.argv[2])), sys.argv[3])
    elif sys.argv[1:2] == ["--part"]:
        PARTS[sys.argv[2]]()
        os._exit(0)
    else:
        print(
            "| Work | Measured | Baseline | Target | Met |\n| --- | --- | --- | --- | --- |",
            flush=True,
        )
        for name in sys.argv[1:] or PARTS:
            with tempfile.TemporaryDirectory() as home:
                command = [sys.executable, "-m", __spec__.name, "--part", name]
                # Compiled modules are kept, as they are in any installation.
                private = {"FLEXGRID_HOME": home, "PYTHONDONTWRITEBYTECODE": ""}
                subprocess.run(command, env=os.environ | private, check=True)
