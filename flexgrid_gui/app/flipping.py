"""Flipping between the user's own assignment and the best one."""

from flexgrid_gui.app.session import Preview
from flexgrid_gui.app.workspace import Workspace
from flexgrid_gui.model.numbers import short_text
from flexgrid_gui.model.phrases import counted


def can_flip(space: Workspace) -> bool:
    best, mine = space.advisor.best, space.session.document.coloring
    return best is not None and best.valid and mine is not None and best.coloring != mine


def flip(space: Workspace) -> None:
    session, best, report = space.session, space.advisor.best, space.session.state.report
    mine = session.document.coloring
    if session.previewing("best") or not (best and best.coloring and mine and report):
        session.show(None)
        return
    assert best.profit is not None
    differing = sum(one != other for one, other in zip(mine, best.coloring, strict=True))
    headline = (
        f"The best{' found' * (best.profit != best.bound)} · profit {short_text(best.profit)}"
    )
    detail = (
        f"Yours earns {short_text(report.profit)}. The marks on {counted(differing, 'lightpath')}"
        " show how many colors more or fewer each holds here."
    )
    session.show(Preview("best", headline, detail, best.coloring, against=mine))
