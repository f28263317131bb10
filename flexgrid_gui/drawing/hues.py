"""Choosing a hue for each lightpath, so that those which overlap are easy to tell apart."""

from collections.abc import Mapping
from functools import cache

import numpy as np

from flexgrid_gui.drawing.lanes import pack_lanes
from flexgrid_gui.drawing.look import load_theme
from flexgrid_gui.drawing.shapes import FloatArray
from flexgrid_gui.model.instance import Instance

# Linear RGB as seen with full color vision, and without red or without green cones.
_VISIONS = np.array(
    [
        np.eye(3),
        [[0.112, 0.888, 0.0], [0.112, 0.888, 0.0], [0.004, -0.004, 1.0]],
        [[0.293, 0.707, 0.0], [0.293, 0.707, 0.0], [-0.022, 0.022, 1.0]],
    ]
)
_ONE_BY_ONE = 500


@cache
def likeness() -> FloatArray:
    """For each pair of hues, from 0 to 1, how alike they look to whoever sees them worst."""
    rgb = np.array([list(bytes.fromhex(hue[1:])) for hue in load_theme("light").hues]) / 255
    seen = np.clip(rgb**2.2 @ _VISIONS.transpose(0, 2, 1), 0, 1) ** (1 / 2.2)
    distance = np.linalg.norm(seen[:, :, None] - seen[:, None, :], axis=-1).min(axis=0)
    alike: FloatArray = np.exp(-distance / 0.05)
    return alike


def choose_hues(instance: Instance, known: Mapping[str, int] | None = None) -> tuple[int, ...]:
    """An index into the theme's hues for each lightpath. Those in `known` keep theirs."""
    known = known or {}
    hues = np.array([known.get(path.name, -1) for path in instance.lightpaths], dtype=np.int64)
    missing, count = np.flatnonzero(hues < 0), len(likeness())
    s, t = instance.columns.s, instance.columns.t
    if instance.links is not None:
        # Any two may come to share a link, since routes change and hues stay. So all take turns.
        uses = np.bincount(hues[hues >= 0], minlength=count)
        hues[missing] = np.resize(np.argsort(uses, kind="stable"), len(missing))
        return tuple(hues.tolist())
    if len(missing) > _ONE_BY_ONE:
        # Overlapping lightpaths lie in different lanes, which gives a quick answer for many.
        hues[missing] = pack_lanes(s, t)[missing] % count
        return tuple(hues.tolist())
    for index in missing:
        chosen = hues >= 0
        rivals = np.bincount(hues[chosen & (s < t[index]) & (t > s[index])], minlength=count)
        uses = np.bincount(hues[chosen], minlength=count)
        # Unlike its rivals above all; then a hue that nobody has, or that few have.
        wear = 0.25 * (uses > 0) + 0.04 * uses / (1 + uses.max())
        hues[index] = np.argmin(np.round(likeness() @ rivals, 1) + wear)
    return tuple(hues.tolist())
