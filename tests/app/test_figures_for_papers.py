"""The figure dialog, the clipboard, and hues that last."""

import json

import pytest
from PySide6.QtGui import QGuiApplication
from shiboken6 import createdByPython

from flexgrid_gui import load
from flexgrid_gui.drawing.figure import checked_board
from flexgrid_gui.drawing.hues import choose_hues, likeness
from flexgrid_gui.files.document import document_text, parse_document
from flexgrid_gui.model.document import HUE_COUNT
from tests.app.conftest import MESH, THREE


def test_a_preset_is_previewed_at_its_size_exported_and_copied(user, tmp_path):
    def choose(dialog):
        user.choose(dialog.format, "SVG")
        user.click(dialog.length)
        user.type("8")
        assert "such as 8.5cm" in dialog.preview.text() and not dialog.confirm.isEnabled()
        user.choose(dialog.preset, "One column")
        inches = dialog.preview.pixmap().width() / dialog.screen().physicalDotsPerInch()
        assert inches * 2.54 == pytest.approx(8.5, abs=0.05)
        user.push("Export…", dialog)

    user.settle()
    user.through_dialogs(lambda: user.keys("Ctrl+E"), choose, user.naming(tmp_path / "a"))
    svg, clipboard = (tmp_path / "a.svg").read_bytes(), QGuiApplication.clipboard()
    assert b'width="240.945pt"' in svg
    user.menu("Edit", "Copy Figure")
    assert clipboard.mimeData().data("image/svg+xml").data() == svg
    assert not createdByPython(clipboard.mimeData()), "it would crash the exit"
    assert clipboard.image().width() / clipboard.image().dotsPerMeterX() == pytest.approx(
        0.085, 0.01
    )

    def copy(dialog):
        assert dialog.preset.currentText() == "One column"
        user.choose(dialog.format, "TikZ for \\input")
        user.push("Copy Figure", dialog)

    user.through_dialogs(lambda: user.keys("Ctrl+E"), copy)
    assert clipboard.text().splitlines()[1].startswith(r"\begin{tikzpicture}")


@pytest.mark.parametrize(("document", "version"), [(THREE, 1), (MESH, 2)])
def test_hues_survive_saving_and_reopening(start, tmp_path, document, version):
    user, file = start(document), tmp_path / "a.json"
    user.save_as(file)
    assert "hues" not in json.loads(file.read_bytes())
    user.click(user.cell("A", "name"))
    user.keys("Delete")
    hues = user.session.state.hues
    assert hues != choose_hues(user.session.instance)
    user.keys("Ctrl+S", "Ctrl+N")
    user.open(file)
    assert user.session.state.hues == checked_board(load(file)).hues == hues
    assert json.loads(file.read_bytes())["version"] == version


@pytest.mark.parametrize("own", ["warm", {"A": HUE_COUNT}, {"A": -1}, {"A": True}, [1], {}])
def test_somebody_elses_hues_are_kept_as_an_unknown_key(own):
    loaded = parse_document(json.dumps(THREE | {"hues": own}))
    assert json.loads(document_text(loaded.document))["hues"] == own
    assert len(loaded.warnings) == 1 and len(likeness()) == HUE_COUNT
