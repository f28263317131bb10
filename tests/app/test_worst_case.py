from flexgrid_gui import check, solve
from flexgrid_gui.files.own_algorithm import algorithm_from
from tests.app.driver import wait_until


def test_a_search_is_stopped_and_its_find_is_opened(user):
    def search(form):
        user.choose(form.against, "contiguous")
        user.push("Search", form)
        assert "never below" in form.error.text()
        user.choose(form.algorithm, "First fit")
        form.seconds.setValue(3600)
        user.push("Search", form)
        wait_until(lambda: "Lowest so far" in form.note.text())
        assert form.progress.isVisible()
        user.push("Stop", form)

    user.through_dialogs(lambda: user.menu("Learn", "Find a Worst Case"), search)
    document = user.session.document
    assert document.title.startswith("Worst case: first-fit") and user.session.modified
    assert check(document).profit < solve(document).profit


def test_the_users_own_algorithm_is_offered_and_run(user, tmp_path):
    (tmp_path / "mine.py").write_text("def idle(instance):\n    return {}\n")
    user.space.solver.set_own(algorithm_from(f"{tmp_path / 'mine.py'}:idle"))
    user.settle()

    def search(form):
        assert form.algorithm.currentText() == "mine.py:idle"
        user.push("Search", form)

    user.through_dialogs(lambda: user.menu("Learn", "Find a Worst Case"), search, "Don't save")
    assert user.session.document.title.startswith("Worst case: mine.py:idle at 0 ")
