"""The solver's process: stopping it, outliving it, and never hearing an old answer."""

import psutil
import pytest

from flexgrid_gui.algorithms.job import Settings
from flexgrid_gui.app.solving.worker import Worker
from flexgrid_gui.model.checker import check_coloring
from flexgrid_gui.model.document import Document
from tests.app import bad_tasks
from tests.app.conftest import UNSOLVED
from tests.app.driver import pause, wait_until
from tests.known import known_cases


@pytest.fixture
def searching(start):
    """A user whose search has a first answer, and would go on for an hour."""
    user = start()
    *_, (title, instance, _) = known_cases("traffic")
    user.session.open(Document(instance), title)
    user.space.solver.settings = Settings(time_limit=3600)
    user.keys("F5")
    wait_until(lambda: user.verdict.startswith("Searching · profit"))
    return user


def test_stop_keeps_the_best_so_far_and_keep_searching_goes_on_from_it(searching):
    user = searching
    assert user.window.verdict.plot.isVisible()
    user.push("■ Stop")
    wait_until(lambda: user.verdict.startswith("✓ Valid"))
    document, profit = user.session.document, user.session.state.report.profit
    assert check_coloring(document.instance, document.coloring, document.model).profit == profit
    assert user.steps() == ["Solve with Best available"]
    user.push("Keep searching")
    wait_until(lambda: user.space.solver.latest)
    assert user.session.state.report.profit >= profit
    user.keys("Ctrl+Z")
    assert not user.space.solver.busy
    assert user.session.history.canRedo()
    user.keys("Ctrl+Y")
    assert not user.space.solver.busy and "goes on" not in user.verdict


def test_an_edit_during_a_search_ends_it_and_no_old_answer_arrives(searching):
    user = searching
    user.keys("N", "Delete")
    edited = user.session.state
    assert not user.space.solver.busy
    pause(500)
    assert user.session.state is edited
    user.keys("F5")
    wait_until(lambda: user.space.solver.latest)
    user.keys("Shift+F5")
    wait_until(lambda: not user.space.solver.busy)
    assert len(user.session.document.coloring) == 999


def test_closing_during_a_search_leaves_no_process(searching):
    process = psutil.Process(searching.space.solver.worker.process_id)
    searching.through_dialogs(lambda: searching.keys("Ctrl+W"), "Don't save")
    assert not process.is_running()


def test_a_killed_solver_loses_nothing_and_solves_again(searching):
    user = searching
    psutil.Process(user.space.solver.worker.process_id).kill()
    wait_until(lambda: "ended unexpectedly" in user.verdict)
    assert user.session.state.report.valid
    user.push("Non-contiguous")
    user.keys("F5")
    wait_until(lambda: user.verdict.startswith("✓ Optimal · profit 77433"))


def test_of_many_quick_edits_only_the_last_is_answered(start):
    user = start(UNSOLVED, automatic=True)
    user.click(user.window.toolbar.W)
    user.keys(*["Down"] * 5)
    user.settle()
    assert user.verdict.startswith("✓ Optimal · profit 13")


@pytest.fixture
def worker(qapp):
    worker = Worker(qapp)
    worker.heard = []
    for signal in (worker.progressed, worker.done, worker.failed):
        signal.connect(worker.heard.append)
    worker.stopped.connect(lambda: worker.heard.append("stopped"))
    yield worker
    worker.close()


def test_a_task_that_ignores_stop_is_killed(worker):
    worker.submit(bad_tasks.hang)
    wait_until(lambda: worker.heard)
    process = psutil.Process(worker.process_id)
    worker.stop()
    wait_until(lambda: not worker.busy)
    assert worker.heard == ["hanging", "stopped"]
    assert not process.is_running()


def test_a_task_that_hangs_does_not_hold_up_the_next(worker):
    worker.submit(bad_tasks.hang)
    wait_until(lambda: worker.heard)
    worker.submit(bad_tasks.chatter, "answer")
    wait_until(lambda: not worker.busy)
    assert worker.heard == ["hanging", "answer"]


def test_the_answer_to_a_replaced_task_is_not_heard(worker):
    worker.submit(bad_tasks.answer_when_replaced)
    wait_until(lambda: worker.heard)
    worker.submit(bad_tasks.chatter, "new")
    wait_until(lambda: not worker.busy)
    assert worker.heard == ["waiting", "new"]


def test_an_exception_in_a_task_comes_back_as_text(worker):
    worker.submit(bad_tasks.chatter)
    wait_until(lambda: not worker.busy)
    assert "TypeError" in worker.heard[0]
