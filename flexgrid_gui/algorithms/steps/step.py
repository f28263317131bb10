"""One moment of a run, as someone who watches is shown it."""

from dataclasses import dataclass
from typing import NamedTuple

from flexgrid_gui.algorithms.steps.pictures import Picture
from flexgrid_gui.model.coloring import Coloring, Runs, runs_text, width
from flexgrid_gui.model.network import Routing

# No algorithm has more than three long phases, so a run stays under 200 steps.
MOST_PER_PHASE = 60


class CodeLine(NamedTuple):
    tag: str
    depth: int
    text: str


@dataclass(frozen=True)
class Step:
    """One plain sentence, the grid at that moment, and the lightpaths that it is about.

    Only the last step's coloring is the result; an earlier one may be partial or still wrap.
    `skipped` counts the moments like this one that were left out just before it. `line` is the
    tag of the lines of `code` that it carries out, and `channel` a fixed grid's channel width.
    """

    sentence: str
    coloring: Coloring | None
    focus: tuple[int, ...] = ()
    picture: Picture | None = None
    skipped: int = 0
    wasted: Coloring | None = None
    routing: Routing | None = None
    line: str = "end"
    code: tuple[CodeLine, ...] = ()
    channel: int = 0

    @property
    def caption(self) -> str:
        return self.sentence + f" ({self.skipped:,} like it were skipped.)" * bool(self.skipped)


def moments_shown(count: int) -> dict[int, int]:
    """Which of a phase's moments become steps, each with the number skipped before it.

    A short phase is shown whole. A long one is sampled evenly, first and last moment included.
    """
    shown = min(count, MOST_PER_PHASE)
    positions = [number * (count - 1) // max(1, shown - 1) for number in range(shown)]
    return {now: now - before - 1 for before, now in zip([-1, *positions], positions, strict=False)}


def colors_phrase(runs: Runs) -> str:
    """For example "color 3", "colors 0–2, 7" and "no color"."""
    if not runs:
        return "no color"
    more = ", …" if len(runs) > 6 else ""
    return f"color{'s' * (width(runs) > 1)} {runs_text(runs[:6])}{more}"
