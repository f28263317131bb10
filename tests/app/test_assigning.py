"""Assigning by hand, and what the window says about it."""

from flexgrid_gui.drawing.shapes import Boxes, flattened
from flexgrid_gui.drawing.viewport import Viewport
from tests.app.conftest import THREE
from tests.app.driver import SHIFT, wait_until


def test_a_bar_dragged_onto_the_grid_is_placed(user):
    user.drag(user.bar("C"), user.grid(5, 6))
    assert (user.colors("C"), user.spans()["C"], user.steps()) == ([(6, 6)], (4, 6), ["Place C"])


def test_dragging_over_empty_cells_places_the_selected_lightpath(user):
    user.click(user.bar("C"))
    user.drag(user.grid(5, 7), user.grid(5, 6))
    assert user.colors("C") == [(6, 7)]


def test_a_block_is_moved_and_resized(user):
    user.drag(user.grid(3, 3), user.grid(3, 7))
    assert user.colors("B") == [(5, 7)]
    user.drag(user.grid(3, 5, within=0.05), user.grid(3, 6, within=0.05))
    user.drag(user.grid(1, 1, within=0.95), user.grid(1, 3, within=0.95))
    assert (user.colors("A"), user.colors("B")) == ([(0, 3)], [(6, 7)])
    assert user.steps() == ["Move the block of B", "Resize the block of B", "Resize the block of A"]


def test_a_drag_shows_where_it_would_fit(user):
    user.press(user.grid(1, 0, within=0.8))
    user.move(user.grid(1, 3, within=0.8))
    assert "A: 3–4 · 2 colors · clashes" in user.overlay_labels()
    layout = user.canvas.board_layout
    green = user.space.look.theme.good_wash
    (room,) = (
        s for s in flattened(user.canvas.overlay()) if isinstance(s, Boxes) and s.fill == green
    )
    assert layout.y.value(room.rects[:, [3, 1]]).round().tolist() == [[0, 2], [5, 8]]
    user.move(user.grid(1, 5, within=0.8))
    assert "A: 5–6 · 2 colors · fits" in user.overlay_labels()
    user.release(user.grid(1, 5))


def test_a_block_wraps_around_in_the_circular_model(start):
    user = start(THREE, model="circular")
    user.drag(user.grid(1, 1), user.grid(1, 0))
    assert user.colors("A") == [(0, 0), (7, 7)]
    assert user.session.state.report.valid
    assert any("wraps around" in text for text in user.labels())
    user.drag(user.grid(1, 7, within=0.05), user.grid(1, 6, within=0.05))
    assert user.colors("A") == [(0, 0), (6, 7)]


def test_single_colors_are_painted_and_erased(start):
    user = start(THREE, model="non-contiguous")
    user.click(user.bar("A"))
    user.click(user.grid(1, 6))
    user.click(user.grid(1, 0), SHIFT)
    assert user.colors("A") == [(1, 1), (6, 6)]
    assert any("in 2 pieces" in text for text in user.labels())


def test_each_problem_has_its_mark_and_a_click_zooms_to_it(start):
    user = start(THREE, nodes=12)
    for name, colors in (("A", "0-2, 7"), ("B", "2"), ("C", "6-8")):
        user.click(user.cell(name, "colors"))
        user.type(f"{colors}\n")
    assert user.verdict.startswith("✕ Broken · 5 problems: A and B both hold color 2 on edge 2–3")
    marks = " ".join(user.labels())
    assert all(word in marks for word in ("clash", "split", "too few", "too many", "out of range"))
    user.push("List problems")
    problems = user.side.problems.list
    wait_until(lambda: problems.visualRect(problems.model().index(0, 0)).isValid())
    user.click((problems.viewport(), problems.visualRect(problems.model().index(0, 0)).center()))
    assert user.canvas.viewport != Viewport()
    assert user.canvas.board_layout.x.shown == (1, 4)


def test_a_block_hidden_under_a_clash_can_be_grabbed(user):
    user.drag(user.bar("C"), user.grid(4, 6))
    user.keys("Ctrl+Right", "Left")
    user.drag(user.grid(3, 3), user.grid(3, 6))
    user.drag(user.grid(4, 6), user.grid(4, 0))
    assert (user.colors("B"), user.colors("C")) == ([(5, 7)], [(0, 0)])


def test_lowering_W_keeps_the_assignment_and_shows_what_sticks_out(user):
    user.fill(user.window.toolbar.W, 4)
    assert user.colors("B") == [(2, 4)]
    assert "out of range: B" in user.labels()


def test_solve_as_i_edit_leaves_a_hand_made_assignment_alone(start):
    user = start(THREE, automatic=True)
    user.settle()
    assert user.colors("A") == [(0, 1)], "opening replaced the assignment"
    user.drag(user.grid(3, 3), user.grid(3, 4))
    mine = user.session.document.coloring
    user.fill(user.window.toolbar.W, 9)
    user.settle()
    assert user.session.document.coloring == mine
    user.keys("F5")
    user.settle()
    assert user.verdict.startswith("✓ Optimal · profit 25")
    user.keys("Ctrl+Z")
    user.settle()
    assert user.session.document.coloring == mine


def test_an_opened_attempt_is_not_replaced_but_an_opened_optimum_is_solved_again(start):
    user = start(THREE, automatic=True)
    user.settle()
    user.fill(user.window.toolbar.W, 9)
    assert "Your own assignment is left alone" in user.window.status.currentMessage()
    user.settle()
    assert user.verdict.startswith("✓ Valid · profit 19")
    user.keys("F5")
    user.settle()
    user.session.open(user.session.document, "Solved")
    user.settle()
    user.fill(user.window.toolbar.W, 3)
    user.settle()
    assert user.verdict.startswith("✓ Optimal · profit 13")


def test_the_verdict_compares_with_the_best_and_shows_it(user):
    user.settle()
    assert user.verdict == "✓ Valid · profit 19: The best earns 25: this is 6 less (24%)."
    mine = user.session.document
    user.push("Show the best")
    assert {"4 × 2 = 8", "+2"} <= set(user.labels())
    assert user.session.document is mine
    user.keys("Ctrl+B")
    assert "2 × 2 = 4" in user.labels()


def test_without_solve_as_i_edit_an_answer_goes_out_of_date(user):
    user.keys("F5")
    user.settle()
    user.fill(user.window.toolbar.W, 9)
    assert user.verdict.startswith("! Out of date")
    user.push("Solve as I edit")
    user.settle()
    assert user.verdict.startswith("✓ Optimal")
    assert user.steps()[-1] == "Set W to 9"


def test_the_verdict_never_compares_with_the_best_of_an_earlier_question(user):
    user.drag(user.grid(3, 3), user.grid(3, 4))
    user.settle()
    assert "The best earns 25" in user.verdict
    user.click(user.cell("C", "w"))
    user.type("10\n")
    assert "25" not in user.verdict
    user.settle()
    assert "The best earns 43" in user.verdict
    user.keys("Ctrl+Z")
    assert "43" not in user.verdict


def test_a_lightpath_keeps_its_hue(start):
    user = start(THREE, automatic=True)
    hue = user.session.state.hues[2]
    user.click(user.cell("C", "name"))
    user.type("Z\n")
    user.click(user.bar("A"))
    user.keys("Delete")
    user.settle()
    assert user.session.state.hues[user.session.instance.index_of["Z"]] == hue
