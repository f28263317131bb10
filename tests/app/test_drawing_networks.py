"""The map and the grid of a network, and guards, reserved colors and pins, by mouse and keys."""

from decimal import Decimal

import numpy as np
import pytest
from PySide6.QtWidgets import QPushButton

from flexgrid_gui.algorithms.catalog import find_algorithm
from flexgrid_gui.app.canvas.hits import hit_test
from flexgrid_gui.app.canvas.tooltips import describe
from flexgrid_gui.drawing.shapes import Boxes, flattened
from flexgrid_gui.drawing.viewport import Viewport
from tests.app.conftest import MESH, THREE
from tests.app.driver import CTRL, SHIFT

MEASURED = [link | {"km": 590} for link in MESH["links"]]


@pytest.fixture
def mesh(start):
    return start(MESH)


def links(user):
    return [link[:2] for link in user.session.instance.links]


def tooltip(user, place):
    return " | ".join(describe(user.space, hit_test(user.canvas.board_layout, *place[1].toTuple())))


def typing(user, text):
    return lambda dialog: user.type(text)


def reserved(user):
    instance = user.session.instance
    pairs = zip(instance.network.fibers, instance.reserved_colors, strict=True)
    return {fiber: runs for fiber, runs in pairs if runs}


def test_a_line_becomes_a_ring_whose_last_column_leads_back(user):
    before = user.drawn_cells()
    assert user.canvas.board_layout.map is None
    user.through_dialogs(lambda: user.context_menu(user.node(6), "Add a Link"), "Add")
    assert links(user)[-1] == (6, 1) and user.route("B") == (2, 3, 4, 5)
    assert user.drawn_cells() == before
    columns = user.canvas.board_layout.board.columns
    assert [columns.node_at(stop) for stop in range(1, 8)] == [1, 2, 3, 4, 5, 6, 1]
    user.keys("Ctrl+Z")
    assert user.canvas.board_layout.map is None and user.drawn_cells() == before


def test_a_line_shows_no_new_button(user):
    assert not [
        child for child in user.canvas.children() if child.isWidgetType() and child.isVisible()
    ]


def test_the_mouse_alone_draws_nodes_links_and_lightpaths_and_the_map_holds_still(mesh):
    user, before = mesh, mesh.canvas.board_layout.map.points.copy()
    user.push("+ Link")
    user.drag(user.node(2), user.node(4))
    user.drag(user.node(1), corner := user.on_map(0.9, 0.1))
    user.push("Move")
    user.drag(user.node(6), lower := user.on_map(0.9, 0.2))
    assert (user.node(6)[1] - lower[1]).manhattanLength() <= 2
    user.double_click(corner)
    user.push("+ Lightpath")
    user.drag(user.node(6), user.node(4))
    assert links(user)[6:] == [(2, 4), (1, 6)] and user.path("E").ends == (6, 4)
    assert (user.path("E").a, user.path("E").b) == (1, 2)
    assert np.allclose(user.canvas.board_layout.map.points[:5], before)
    assert user.steps() == ["Add the link 2–4", "Add node 6", "Move node 6", "Add node 7", "Add E"]


def test_shift_links_and_control_moves_with_any_tool_and_a_miss_does_nothing(mesh):
    mesh.drag(mesh.node(2), mesh.on_map(0.5, 0.95))
    mesh.drag(mesh.node(2), mesh.node(3), SHIFT)
    assert mesh.steps() == []
    mesh.drag(mesh.node(2), mesh.node(5), SHIFT)
    mesh.drag(mesh.node(2), mesh.on_map(0.9, 0.1), CTRL)
    assert mesh.steps() == ["Add the link 2–5", "Move node 2"]


def test_nodes_are_renamed_and_links_measured_in_place(mesh):
    mesh.double_click(mesh.node(4))
    mesh.type("Metz\n")
    mesh.double_click(mesh.link(1, 3))
    mesh.type("12,5 km\n")
    assert mesh.session.instance.links[5].km == Decimal("12.5")
    assert {"Metz", "12.5 km"} <= set(mesh.labels())


def test_removing_a_link_or_a_node_first_says_who_suffers(mesh):
    mesh.through_dialogs(lambda: mesh.context_menu(mesh.link(3, 4), "Remove the Link"), "Go ahead")
    assert "takes the route and the colors from B" in mesh.messages[0]
    assert (3, 4) not in links(mesh) and mesh.colors("B") == []
    mesh.through_dialogs(lambda: mesh.context_menu(mesh.node(2), "Remove Node"), "Go ahead")
    assert "deletes B" in mesh.messages[1] and mesh.route("D") == (3, 4, 1)


def test_the_keyboard_alone_edits_the_map(mesh):
    user = mesh
    user.keys("Ctrl+Shift+A")
    user.through_dialogs(lambda: user.keys("Ctrl+Shift+L"), typing(user, "6\t4\t80\n"))
    assert user.session.instance.links[-1][:3] == (6, 4, 80)
    edit = lambda *titles: lambda: user.menu("Edit", *titles)  # noqa: E731
    user.through_dialogs(edit("Nodes", "Move Node"), typing(user, "6\n"), typing(user, "-1\t2\n"))
    assert user.session.document.positions[5] == (-1, 2)
    assert user.canvas.board_layout.map.panel.contains(*user.node(6)[1].toTuple())
    user.through_dialogs(edit("Links", "Set a Link"), typing(user, "3\t1\t7\n"))
    assert user.session.instance.links[5].km == 7
    user.through_dialogs(edit("Links", "Remove a Link"), typing(user, "1\t3\n"))
    assert (1, 3) not in links(user)


def test_a_letter_in_an_open_menu_is_the_menus_and_not_the_canvases(mesh):
    mesh.window.menuBar().setFocus()
    mesh.keys("Alt+E", "S", "A")
    assert mesh.selected() == ["A", "B", "C", "D"]
    mesh.activate()
    mesh.click(mesh.fiber(1, 2, 0))
    mesh.window.menuBar().setFocus()
    mesh.keys("Alt+V", "A")
    assert mesh.space.selection.followed is None


def test_a_form_names_a_node_that_does_not_exist(mesh):
    def answer(dialog):
        mesh.type("Rome\n")
        assert dialog.error.text() == 'There is no node "Rome".'
        mesh.keys("Escape")

    mesh.through_dialogs(lambda: mesh.keys("Ctrl+Shift+L"), answer)
    assert mesh.steps() == []


def test_a_route_is_dragged_onto_a_link_or_a_node_and_warns_of_a_clash(mesh):
    mesh.click(mesh.fiber(1, 2, 0))
    mesh.drag(mesh.link(1, 2), mesh.link(1, 3))
    assert mesh.route("A") == (1, 3)
    mesh.press(mesh.link(1, 3))
    mesh.move(mesh.node(5))
    assert "A: 3 links · clashes" in mesh.overlay_labels()
    mesh.release(mesh.node(5))
    assert mesh.route("A") == (1, 5, 4, 3) and mesh.colors("A") == [(0, 1)]
    assert "A and D both hold color 0" in mesh.verdict and mesh.labels().count("!") >= 2
    mesh.keys("Right")
    assert mesh.route("A") == (1, 3) and mesh.session.state.report.valid


def test_clicks_on_a_link_select_its_lightpaths_in_turn(mesh):
    picked = []
    for along in (0.3, 0.7, 0.3):
        mesh.click(mesh.link(2, 3, along))
        picked += mesh.selected()
    assert picked in (["A", "B", "A"], ["B", "A", "B"])


def test_the_pieces_of_a_block_move_together(start):
    user = start(
        MESH,
        lightpaths=[MESH["lightpaths"][0] | {"s": 5, "t": 2, "route": [5, 1, 2]}],
        links=MESH["links"][:5],
    )
    assert len(user.canvas.board_layout.board.pieces.owner) == 2
    user.drag(user.fiber(5, 1, 0, 0.9), user.fiber(5, 1, 4, 0.9))
    assert {cell[:2] for cell in user.drawn_cells()} == {(0, 4), (0, 5), (4, 4), (4, 5)}


def test_one_without_colors_waits_in_the_tray_and_is_dragged_onto_the_grid(mesh):
    mesh.drag(mesh.bar("C"), mesh.on_map(0.5, 0.9))
    assert mesh.steps() == [] and mesh.selected() == ["C"]
    mesh.drag(mesh.bar("C"), mesh.grid(1, 6))
    assert mesh.colors("C") == [(6, 6)] and mesh.route("C") == (5, 1, 3)
    assert "No colors:" not in mesh.labels()


def test_the_grid_follows_a_route_and_shows_what_is_free_all_along_it(mesh):
    mesh.click(mesh.fiber(1, 2, 0))
    mesh.push("Along A's route")
    board = mesh.canvas.board_layout.board
    assert board.columns.fibers.tolist() == [0, 1] and board.free_along == ((0, 1), (5, 7))
    assert "Free all along the route" in mesh.labels()
    mesh.drag(mesh.grid(2, 3), mesh.grid(2, 4))
    assert mesh.selected() == ["B"] and mesh.colors("B") == [(3, 5)]
    assert mesh.canvas.board_layout.board.columns.fibers.tolist() == [0, 1]
    mesh.click(mesh.cell("D", "name"))
    assert mesh.canvas.board_layout.board.columns.fibers.tolist() == [3, 4]
    mesh.keys("Ctrl+1", "A")
    assert len(mesh.canvas.board_layout.board.columns) == 6
    mesh.keys("A", "Delete")
    assert len(mesh.canvas.board_layout.board.columns) == 6


def test_columns_stay_put_while_routes_are_changed_by_hand(mesh):
    before = mesh.canvas.board_layout.board.columns.fibers.tolist()
    mesh.keys("N", "Right", "N", "Right", "N", "N", "Right")
    assert len(mesh.steps()) == 3
    assert mesh.canvas.board_layout.board.columns.fibers.tolist() == before


def test_hovering_a_block_lights_its_route_on_the_map(mesh):
    quiet = mesh.pixel(mesh.link(3, 4, 0.2))
    mesh.move(mesh.fiber(2, 3, 3))
    hue = mesh.space.look.theme.hues[mesh.session.state.hues[1]]
    assert mesh.pixel(mesh.link(3, 4, 0.2)) == hue != quiet


def test_the_map_zooms_and_pans_apart_from_the_grid(mesh):
    node = mesh.node(2)
    mesh.scroll(node, 3)
    assert (mesh.node(2)[1] - node[1]).manhattanLength() <= 2 and mesh.canvas.viewport.nodes is None
    mesh.keys("Alt+Shift+Right")
    assert mesh.node(2)[1].x() < node[1].x() - 20
    mesh.push("Show all")
    assert mesh.canvas.viewport == Viewport()


@pytest.mark.parametrize("document", [THREE, MESH], ids=["line", "network"])
def test_colors_are_reserved_and_released_by_dragging_and_by_keys(start, document):
    user = start(document)
    user.keys("R")
    user.drag(user.fiber(1, 2, 7), user.fiber(2, 3, 6))
    assert reserved(user) == {(1, 2): ((6, 7),), (2, 3): ((6, 7),)}
    assert "reserved" in user.labels() and "Reserved on" in tooltip(user, user.fiber(1, 2, 7))
    user.click(user.fiber(1, 2, 6))
    assert reserved(user)[1, 2] == ((7, 7),)
    user.push("Reserve")
    user.drag(user.fiber(2, 3, 3), user.fiber(2, 3, 5))
    assert "takes what is reserved" in user.verdict
    user.through_dialogs(lambda: user.keys("Ctrl+Shift+R"), typing(user, "5\n"))
    assert user.session.instance.reserved[-1][:2] == (((5, 5),), None)
    release = lambda: user.menu("Edit", "Spectrum", "Release")  # noqa: E731
    user.through_dialogs(release, typing(user, "0-7\n"))
    assert user.session.instance.reserved == ()


@pytest.mark.parametrize("document", [THREE, MESH], ids=["line", "network"])
def test_one_key_pins_a_block_which_looks_it_and_keeps_its_place_in_a_solve(start, document):
    user = start(document)

    def padlocks():
        ink = user.space.look.theme.on_hue
        boxes = (s for s in flattened(user.canvas.picture().shapes) if isinstance(s, Boxes))
        return [
            s for s in boxes if s.fill == ink and s.rects[0, 0] > user.canvas.board_layout.grid.left
        ]

    assert not padlocks()
    user.space.solver.algorithm = find_algorithm("first-fit")
    user.keys("N", "N", "K", "Up")
    assert padlocks() and user.path("B").colors == ((3, 5),)
    user.keys("F5")
    user.settle()
    assert user.colors("B") == [(3, 5)] and user.session.state.result.valid
    user.keys("K")
    assert not padlocks() and user.path("B").pinned is None


def test_a_route_alone_can_be_pinned(mesh):
    mesh.space.solver.algorithm = find_algorithm("first-fit")
    mesh.keys("N", "Shift+K", "F5")
    mesh.settle()
    assert mesh.path("A").pinned == "route" and mesh.route("A") == (1, 2, 3)
    assert mesh.session.state.result.valid


def test_guard_bands_are_drawn_and_a_drag_says_when_it_comes_too_close(start):
    user = start(THREE, version=2, guard=1)
    theme = user.space.look.theme
    assert "too close" in " ".join(user.labels())
    user.drag(user.grid(4, 3), user.grid(4, 5))
    assert (
        user.pixel(user.grid(1, 2, 0.8)) == theme.guard
        and user.pixel(user.grid(1, 3, 0.8)) == theme.empty
    )
    assert "guard band of A" in tooltip(user, user.grid(1, 2))
    user.press(user.grid(4, 5))
    user.move(user.grid(4, 3))
    assert "B: 2–4 · 3 colors · too close" in user.overlay_labels()
    user.release(user.grid(4, 3))


@pytest.mark.parametrize("document", [THREE, MESH], ids=["line", "network"])
def test_a_blocked_lightpath_is_not_marked_as_a_broken_one(start, document):
    def shown(optional):
        paths = [*document["lightpaths"]]
        paths[2] = paths[2] | {"a": 1, "optional": optional}
        return start(document, version=2, lightpaths=paths).labels()

    blocked, broken = shown(True), shown(False)
    assert "C blocked" in blocked and not {"!", "too few"} & {*blocked}
    assert "C blocked" not in broken and {"!", "too few"} & {*broken}


def test_a_rate_shows_its_arithmetic_and_is_edited_in_place(start):
    path = {"name": "A", "s": 1, "t": 3, "gbps": 200, "route": [1, 2, 3], "colors": [[0, 5]]}
    user = start(MESH, links=MEASURED, lightpaths=[path])
    assert "200 Gb/s over 1,180 km: 8QAM, 6 colors" in tooltip(user, user.fiber(1, 2, 2))
    user.keys("N", "Left")
    assert user.route("A") == (1, 3) and user.colors("A") == [(0, 3)]
    user.keys("Return")
    user.type("100\n")
    assert user.path("A").gbps == 100


def test_a_directed_line_goes_there_and_back(start):
    user = start(THREE, version=2, directed=True)
    assert {"1→2", "2→1"} <= set(user.labels())
    user.drag(user.node(5), user.node(2))
    user.keys("Up")
    assert user.path("D").ends == (5, 2) and user.colors("D") == [(0, 0)]
    assert {cell[:2] for cell in user.drawn_cells() if cell[0] >= 5} == {(6, 0), (7, 0), (8, 0)}
    user.drag(user.bar("D"), user.node(11))
    assert user.path("D").ends == (4, 1)
    user.drag(user.bar("D", 0), user.node(1))
    assert user.path("D").ends == (6, 1)


def test_a_network_without_links_can_still_be_worked_on(start):
    user = start({"version": 2, "W": 4, "nodes": 3, "links": [], "lightpaths": []})
    user.drag(user.node(1), user.node(2))
    user.keys("Up", "A", "R")
    user.drag(user.grid(1, 0), user.grid(1, 2))
    user.drag(user.node(1), user.node(2), SHIFT)
    user.keys("Up")
    assert user.steps() == ["Add A", "Add the link 1–2", "Place A"]


def test_show_all_is_offered_only_when_something_is_out_of_view(mesh):
    (button,) = (b for b in mesh.canvas.findChildren(QPushButton) if b.text() == "Show all")
    mesh.drag(mesh.node(2), mesh.node(4), SHIFT)
    assert (2, 4) in links(mesh) and not button.isVisible()
    mesh.keys("M")
    assert button.isVisible()
