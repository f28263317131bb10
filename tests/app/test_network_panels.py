"""The table, tabs, menus and dialogs on networks and with real spectrum."""

import pytest
from PySide6.QtCore import QPoint
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QSpinBox

from flexgrid_gui import solve
from flexgrid_gui.algorithms.job import Settings, Status
from flexgrid_gui.algorithms.minimize import FewestColors
from flexgrid_gui.drawing.shapes import flattened
from flexgrid_gui.files.networks.backbones import backbone
from flexgrid_gui.model.checker import check_document
from tests.app.conftest import THREE
from tests.app.driver import wait_until

# B clashes with A on the direct link, and its detour needs a slower modulation.
TRIANGLE = {
    "version": 2,
    "W": 8,
    "nodes": ["West", "North", "East"],
    "links": [[1, 2, 560], [2, 3, 620], [1, 3, 600]],
    "lightpaths": [
        {"name": "A", "s": 1, "t": 3, "gbps": 300, "route": [1, 3], "colors": [[0, 5]]},
        {"name": "B", "s": 3, "t": 1, "gbps": 200, "route": [3, 1], "colors": [[0, 3]]},
    ],
}
TRIANGLE["links"] = [dict(zip(("s", "t", "km"), link, strict=True)) for link in TRIANGLE["links"]]
LINE_FIELDS = ["name", "s", "t", "a", "b", "w", "colors", "profit"]


def fields(user):
    return [column.field for column in user.table.rows.columns]


def cell(user, name, field):
    rows = user.table.rows
    index = rows.index(rows.row_of[user.session.instance.index_of[name]], rows.column_of(field))
    user.table.scrollTo(index)
    return index


def shown(user, name, field):
    return cell(user, name, field).data()


def enter(user, name, field, text):
    cell(user, name, field)
    user.click(user.cell(name, field))
    user.type(f"{text}\n")


def typing(user, text):
    return lambda dialog: user.type(text)


def why(user, words):
    wait_until(lambda: words in user.side.why.text.toPlainText())


def drawn(user):
    return len(list(flattened(user.canvas.overlay())))


def facts(user, words):
    wait_until(lambda: words in user.window.status.facts.text())
    return user.window.status.facts.text()


def test_the_line_shows_nothing_of_all_this(user):
    toolbar, tabs = user.window.toolbar, user.side.tabs
    assert fields(user) == LINE_FIELDS
    assert (toolbar.guard.isVisible(), toolbar.directed.isVisible()) == (False, False)
    assert not tabs.isTabVisible(tabs.indexOf(user.side.routes))

    def look(dialog):
        assert "Routes (k)" not in [box.accessibleName() for box in dialog.findChildren(QSpinBox)]
        user.keys("Escape")

    user.through_dialogs(lambda: user.push("Options…"), look)


def test_new_offers_a_ring_a_blank_network_and_the_line(start):
    user = start()
    user.through_dialogs(lambda: user.menu("File", "New", "Ring"), typing(user, "5\n"))
    assert [link[:2] for link in user.session.instance.links][-2:] == [(4, 5), (5, 1)]
    user.menu("File", "New", "Blank")
    assert len(user.session.instance.links) == 1
    user.keys("Ctrl+N")
    assert (user.session.instance.links, fields(user)) == (None, LINE_FIELDS)


@pytest.mark.parametrize("demands", [662, 0])
def test_a_backbone_is_searched_previewed_and_opened(start, demands):
    user = start()

    def choose(dialog):
        user.type("zzz\n")
        assert "No backbone has" in dialog.error.text()
        user.keys("Ctrl+A")
        user.type("lib ge")
        user.keys("Down")
        assert dialog.about.text().startswith("50 nodes and 88 links")
        assert "Berlin" in [getattr(s, "text", "") for s in flattened(dialog.preview.shapes())]
        if not demands:
            user.push("With its 662 demands", dialog)
        user.push("Create", dialog)

    user.through_dialogs(lambda: user.menu("File", "New", "Real"), choose)
    assert (user.session.name, len(user.session.instance.lightpaths)) == ("germany50", demands)
    assert "α" not in facts(user, "50 nodes, 88 links")


def test_a_route_is_typed_and_ends_are_named(start):
    user = start(TRIANGLE)
    assert fields(user) == ["name", "s", "t", "gbps", "w", "colors", "profit", "route"]
    assert [shown(user, "B", field) for field in ("s", "t", "route")] == ["East", "West", "direct"]
    enter(user, "B", "route", "East Nowhere")
    assert "which is no node" in user.table.complaint.text()
    enter(user, "B", "route", "east north west")
    assert (shown(user, "B", "route"), shown(user, "B", "colors")) == ("via North", "0–5")
    assert user.verdict.startswith("✓")
    enter(user, "A", "t", "North")
    assert user.path("A").ends == (1, 2)


def test_copied_rows_paste_back_unchanged(start):
    paths = [*TRIANGLE["lightpaths"], {"name": "C", "s": 2, "t": 1, "a": 1, "optional": True}]
    user = start(TRIANGLE, lightpaths=[paths[0] | {"pinned": "colors"}, *paths[1:]])
    before = user.session.document
    user.click(user.cell("A", "name"))
    user.keys("Ctrl+A", "Ctrl+C", "Ctrl+V")
    assert "West–East" in QGuiApplication.clipboard().text()
    assert (user.session.document, user.table.complaint.isVisible()) == (before, False)


def test_optional_comes_with_its_column_and_blocked_is_not_broken(user):
    enter(user, "C", "a", "1")
    assert (shown(user, "C", "colors"), user.table.rows.has_problem(2)) == ("none", True)
    user.click(user.cell("C", "name"))
    user.keys("Ctrl+Shift+B")
    assert (shown(user, "C", "colors"), user.table.rows.has_problem(2)) == ("blocked", False)
    why(user, "C is blocked, which breaks no rule")
    facts(user, "1 blocked")
    cell(user, "A", "optional")
    user.double_click(user.cell("A", "optional"))
    assert user.path("A").optional
    enter(user, "C", "optional", "no")
    enter(user, "A", "optional", "n")
    assert (fields(user), user.selected()) == (LINE_FIELDS, ["B"])
    user.keys("Ctrl+Z")
    assert shown(user, "A", "optional") == "yes"


def test_sorting_stays_with_its_column_when_others_come(user):
    header = user.table.horizontalHeader()
    user.click((header.viewport(), QPoint(header.sectionViewportPosition(5) + 9, 9)))
    user.click(user.cell("A", "name"))
    user.through_dialogs(lambda: user.keys("Ctrl+Shift+G"), typing(user, "25\n"))
    assert (user.table.rows.order, fields(user)[header.sortIndicatorSection()]) == ([2, 0, 1], "w")


def test_a_rate_on_a_line_asks_what_one_color_carries(user):
    user.click(user.cell("A", "name"))
    user.through_dialogs(lambda: user.menu("Edit", "Selected", "Ask"), typing(user, "100\t50\n"))
    assert [shown(user, "A", field) for field in ("a", "b", "gbps")] == ["", "", "100"]
    assert user.session.state.report.valid
    enter(user, "A", "b", "3")
    assert (user.path("A").gbps, user.path("A").b, fields(user)) == (None, 3, LINE_FIELDS)


def test_guard_and_directed_move_to_the_toolbar_once_used(user):
    toolbar = user.window.toolbar
    user.through_dialogs(lambda: user.menu("Edit", "Spectrum", "Guard"), typing(user, "2\n"))
    assert (toolbar.guard.value(), user.session.state.report.problems[0].kind) == (2, "guard")
    user.fill(toolbar.guard, 0)
    assert (user.session.instance.guard, toolbar.guard.isVisible()) == (0, True)
    user.click(user.cell("A", "name"))
    user.menu("Edit", "Links", "Directed")
    assert (user.session.instance.directed, toolbar.guard.isVisible()) == (True, False)
    user.push("Directed")
    assert (user.session.instance.features, toolbar.directed.isVisible()) == (set(), False)


def test_the_modulations_are_edited(start):
    user = start(TRIANGLE)

    def edit(dialog):
        user.push("Remove", dialog)
        user.push("+ Add modulation", dialog)
        user.type("64QAM\tfast\n")
        assert dialog.error.text().startswith("Modulation 4: gbps must be a number")
        user.keys("Ctrl+A")
        user.type("100\t\t600\n")

    user.through_dialogs(lambda: user.menu("Edit", "Spectrum", "Modulations"), edit)
    names = [row.name for row in user.session.instance.modulations]
    assert names == ["QPSK", "8QAM", "16QAM", "64QAM"]
    user.click(user.cell("B", "name"))
    why(user, "200 Gb/s over 600 km: 64QAM, 2 colors")
    assert user.steps() == ["Change the modulations"]


def test_routes_are_listed_and_chosen_by_mouse_and_by_key(start):
    user = start(TRIANGLE)
    routes = user.side.routes.list
    user.click(user.cell("B", "name"))
    user.click(user.tab(user.side.routes))
    assert [" ".join(routes.item(row).text().split()) for row in range(routes.count())] == [
        "● East–West 600 km · 16QAM, 4 colors · ✕ room for 2",
        "○ East–North–West 1,180 km · 8QAM, 6 colors · ✓ room for 8",
    ]
    detour, plain = (routes.viewport(), routes.visualItemRect(routes.item(1)).center()), drawn(user)
    user.move(detour)
    assert drawn(user) > plain
    user.click(detour)
    assert (user.session.document.routes["B"], user.steps()) == ((3, 2, 1), ["Reroute B"])
    user.keys("Ctrl+Z", "Ctrl+1", "Ctrl+R", "Down")
    assert user.session.document.routes["B"] == (3, 1)
    user.keys("Return")
    assert user.session.document.routes["B"] == (3, 2, 1)


def test_first_fit_is_played_route_after_route_and_obeys_k(start):
    user = start(TRIANGLE)
    user.keys("F6")
    playback, tried = user.side.steps.playback, []
    wait_until(lambda: playback.step)
    for step in playback.steps:
        tried += [tuple(step.picture.route)] if step.picture else []
        user.keys("Right")
    assert tried == [(1, 3), (3, 1), (3, 2, 1)]
    assert user.session.board.document.routes["B"] == (3, 2, 1)

    def one_route(dialog):
        user.fill(next(b for b in dialog.findChildren(QSpinBox) if "k" in b.accessibleName()), 1)

    user.through_dialogs(lambda: user.push("Options…"), one_route)
    user.choose(user.window.toolbar.algorithm, "First fit")
    user.keys("F5")
    user.settle()
    assert "B was blocked" in user.verdict


@pytest.mark.parametrize("automatic", [False, True])
def test_fewest_colors_is_one_undo_step_with_a_verdict_of_its_own(start, automatic):
    user = start(TRIANGLE, automatic)
    before = user.session.document
    user.keys("F8")
    user.settle()
    assert user.verdict.startswith("✓ Fewest colors · W = 6")
    assert (user.window.toolbar.W.value(), user.steps()) == (6, ["Fit into W = 6"])
    assert check_document(user.session.document).valid
    assert user.window.status.currentMessage() == ""
    user.keys("Ctrl+Z")
    assert user.session.document is before
    user.keys("Ctrl+Y")
    user.settle()
    assert user.verdict.startswith("✓ Fewest colors")


def test_fewest_colors_on_a_line_asks_for_minimums_if_there_are_none(start):
    user = start(THREE, True, lightpaths=[{"s": s, "t": s + 2} for s in (1, 2, 3)])
    user.through_dialogs(lambda: user.menu("Solve", "Fewest"), "Set a = 1")
    user.settle()
    assert user.verdict.startswith("✓ Fewest colors · W = 2")
    assert user.session.instance.features == set()


def test_fewest_colors_shows_progress_and_stop_keeps_the_best_so_far(start):
    user = start()
    user.session.open(backbone("germany50", with_demands=True), "Test")
    user.space.solver.settings = Settings(time_limit=3600)
    user.keys("F8")
    wait_until(lambda: user.verdict.startswith("Searching · W = "))
    assert user.window.verdict.progress.isVisible()
    seen = user.space.solver.fewest.W
    user.push("Stop", user.window.verdict)
    wait_until(lambda: user.verdict.startswith("✓"))
    assert seen >= user.session.instance.W
    assert check_document(user.session.document).valid


def test_fewest_colors_never_replaces_a_better_assignment(start):
    """A search that is cut short is played in, since no real one ends so on every machine."""
    rows = [(1, 2, 2, "0-1"), (1, 3, 2, "4-5"), (3, 4, 3, "3-5"), (2, 4, 3, "0-2")]
    paths = [{"s": s, "t": t, "a": a, "b": a, "colors": colors} for s, t, a, colors in rows]
    user = start({"W": 6, "lightpaths": paths})
    before, solver = user.session.document, user.space.solver
    user.keys("F8")
    worse = solve(before.instance.with_W(9), algorithm="first-fit").coloring
    solver.worker.cancel()
    solver.worker.done.emit(FewestColors(Status.FEASIBLE, 9, 6, 0.1, "Stopped.", worse))
    assert user.verdict.startswith("? No smaller W found")
    assert (user.session.document, user.steps()) == (before, [])


def test_a_document_with_only_its_pins_is_unsolved_and_solved_around_them(start):
    A, B = TRIANGLE["lightpaths"]
    paths = [A | {"pinned": "colors"}, B | {"colors": None, "route": None}]
    user = start(TRIANGLE, lightpaths=paths)
    assert user.verdict.startswith("Not solved yet")
    user.push("Solve as I edit")
    user.settle()
    assert user.verdict.startswith("✓ Optimal · profit 500")
    assert user.session.document.routes == {"A": (1, 3), "B": (3, 2, 1)}


def test_an_infeasible_network_offers_to_block_lightpaths(start):
    paths = [{"name": n, "s": 1, "t": 3, "gbps": 250 + int(n)} for n in "123"]
    user = start(TRIANGLE, True, lightpaths=paths)
    wait_until(lambda: user.space.advisor.remedies)
    why(user, "may be blocked")
    user.push("Allow blocking")
    user.settle()
    assert user.verdict.startswith("✓ Optimal · profit 505 · 1 blocked")
    why(user, "no assignment, on any routes, earns more than")


def test_the_best_is_shown_on_its_own_routes(start):
    A, B = TRIANGLE["lightpaths"]
    paths = [A | {"pinned": "route"}, B | {"colors": [], "optional": True}]
    user = start(TRIANGLE, lightpaths=paths)
    user.settle()
    user.push("Show the best")
    assert user.session.board.document.routes["B"] == (3, 2, 1)
    assert user.session.document.routes["B"] == (3, 1)


def test_compare_the_graph_and_the_curve_know_networks(start):
    user = start(TRIANGLE)
    user.click(user.tab(user.side.graph))
    assert user.side.graph.note.text().startswith("1 conflict.")
    user.keys("F7")
    tab = user.side.compare
    wait_until(lambda: not tab.worker.busy)
    assert tab.note.text() == "contiguous 500 ≤ circular 500 ≤ non-contiguous 500"
    user.click((tab.table.viewport(), tab.table.visualItemRect(tab.table.item(1, 0)).center()))
    assert check_document(user.session.board.document).valid
    user.menu("Learn", "Plot")
    wait_until(lambda: not user.side.why.curve.worker.busy)
    assert user.side.why.curve.note.text() == "W ≤ 5 is infeasible."


def test_the_detour_lesson_is_solved_by_keyboard(start):
    user = start(automatic=True)
    user.menu("Learn", "Lessons", "14.")
    user.keys("Ctrl+1", "N", "N", "Ctrl+R", "Down", "Return", "Ctrl+1", "Down", "Down", "N")
    user.keys("Up", "Up", "Up")
    user.click(user.tab(user.side.lesson))
    assert user.side.lesson.feedback.text().startswith("✓ Solved")


@pytest.mark.parametrize(
    ("kind", "nodes", "links"),
    [("Ring network", 6, 6), ("Tree network", 6, 5), ("Traffic on a backbone", 12, 18)],
)
def test_networks_are_generated(start, kind, nodes, links):
    user = start()

    def fill(dialog):
        assert not dialog.guard.isVisible()
        user.choose(dialog.kind, kind)
        user.push("Rates in Gb/s, all optional", dialog)
        user.fill(dialog.guard, 1)

    user.through_dialogs(lambda: user.keys("Ctrl+G"), fill)
    instance = user.session.instance
    assert (instance.node_count, len(instance.links)) == (nodes, links)
    assert instance.features == {"links", "gbps", "optional", "guard"}


def test_a_name_is_found_without_its_dash_and_an_error_has_room(start):
    user = start(THREE, lightpaths=[{"name": "Hamburg–Passau", "s": 1, "t": 2}])

    def find(dialog):
        user.type("no such name in this or any other document\n")
        assert dialog.error.height() >= dialog.error.heightForWidth(dialog.error.width())
        user.keys("Ctrl+A")
        user.type("hamburg-pa\n")

    user.through_dialogs(lambda: user.keys("Ctrl+F"), find)
    assert user.selected() == ["Hamburg–Passau"]

    def complete(dialog):
        user.type("pass")
        user.keys("Down", "Return")

    user.keys("Escape")
    assert user.selected() == []
    user.through_dialogs(lambda: user.keys("Ctrl+F"), complete)
    assert user.selected() == ["Hamburg–Passau"]
