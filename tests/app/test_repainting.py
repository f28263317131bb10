"""A zoom or a pan repaints only the map or the grid, and must leave the same pixels."""

import pytest
from PySide6.QtCore import QPoint, Qt

from flexgrid_gui import solve
from flexgrid_gui.drawing.painting import to_image
from flexgrid_gui.files.networks.backbones import backbone


@pytest.mark.parametrize("name", ["polska", "germany50"])
def test_the_kept_half_is_what_a_fresh_frame_would_show(user, name):
    document = backbone(name, with_demands=True)
    user.session.open(solve(document.instance, algorithm="first-fit").onto(document), name)
    user.settle()
    canvas, middle, views = user.canvas, Qt.MouseButton.MiddleButton, set()
    for area in 2 * (canvas.board_layout.map.panel, canvas.board_layout.grid):
        at = QPoint(*map(int, area.center))
        for gesture in "zoom", "pan":
            canvas.grab()
            if gesture == "zoom":
                user.scroll((canvas, at), 2)
            else:
                user.press((canvas, at), button=middle)
                user.move((canvas, at + QPoint(40, 25)))
                user.release((canvas, at + QPoint(40, 25)), button=middle)
            canvas.grab()
            assert canvas._image == to_image(canvas.picture(), canvas.devicePixelRatio())
            views.add(canvas.viewport)
    assert len(views) == 8
