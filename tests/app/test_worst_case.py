from flexgrid_gui import check, solve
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
    assert document.title.startswith("Worst case: first-fit")
    assert check(document).profit < solve(document).profit
