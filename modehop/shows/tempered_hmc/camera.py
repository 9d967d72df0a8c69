"""A camera that backs away as a path swings wider, and closes in as it settles."""

import numpy as np

from modehop.run import Run
from modehop.scene import Camera
from modehop.shows.tempered_hmc.paths import Paths
from modehop.views import View
from modehop.views.backdrop import backdrop
from targets.compiled import Array

_KEYFRAMES = 25
_MARGIN = 1.2
_CLOSEST = 4.5
"""In widths of a mode, from the middle of the view to its edge."""
_WORTH_MOVING = 15.0


def following(run: Run, view: View, paths: Paths, glance: float) -> Camera:
    """`glance` is the share of a path, before and after the particle, that is kept in view."""
    still = backdrop(run.target, view, run.draws)
    whole = np.array([still.y, still.y] if view.against_time else [still.x, still.y])
    width = np.sqrt(view.axes**2 @ run.target.width**2)
    # Where the whole target is not much larger than a mode, it stays in the picture.
    stays = np.ptp(whole[0]) < 2 * _WORTH_MOVING * _CLOSEST * width[0]
    times, boxes = [], []
    for first, last in zip(paths.firsts, paths.lasts, strict=True):
        points, t = paths.steps.points[first : last + 1], paths.t[first : last + 1]
        rows = max(glance * len(t), 12)
        at = np.linspace(0, len(t) - 1, _KEYFRAMES)
        ends = np.column_stack([at - rows, at + rows + 1]).astype(int).clip(0, len(t)).ravel()
        padded = np.vstack([points, points[-1]])  # `reduceat` takes no index past the last row.
        low, high = (extreme.reduceat(padded, ends)[::2] for extreme in (np.minimum, np.maximum))
        near = _square(low, high, _CLOSEST * width.max())
        near = joined(near, whole) if stays else near
        boxes += [*near, near[-1]]
        times += [*t[at.round().astype(int)], paths.timeline.at(paths.steps.move[first], 0.96)]
    end = paths.timeline.end
    t, ranges = np.array([*times, end + 0.6]), np.array([*boxes, whole])
    if not view.against_time:
        return Camera(t, ranges[:, 0], ranges[:, 1])
    edges = paths.timeline.edges
    spans = np.repeat(np.column_stack([edges[:-1], edges[1:]]), _KEYFRAMES + 1, axis=0)
    return Camera(t, np.vstack([spans, [0, paths.timeline.duration]]), ranges[:, 0])


def around(points: Array, least: float) -> Array:
    """(2, 2): the ends of a square about `points` (n, 2), no less than `least` from its middle."""
    return _square(points.min(axis=0), points.max(axis=0), least)


def _square(low: Array, high: Array, least: float) -> Array:
    half = np.maximum(_MARGIN * np.max(high - low, axis=-1) / 2, least)
    return np.asarray((low + high)[..., None] / 2 + np.multiply.outer(half, [[-1, 1]]))


def joined(one: Array, other: Array) -> Array:
    return np.stack([np.minimum(one, other)[..., 0], np.maximum(one, other)[..., 1]], axis=-1)
