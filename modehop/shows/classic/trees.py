"""NUTS doubling its path, forwards or backwards in time, until it turns."""

import numpy as np

from modehop.run import Run
from modehop.scene import Axis, Camera, Caption, Panel, Points, Rule, Scene, Segments, Shape
from modehop.shows.base import Rerun, Show, has_moves
from modehop.shows.classic.moves import DECIDED, Moves
from modehop.shows.classic.paths import energy_range
from modehop.shows.timeline import recording_of, share_of_move
from modehop.views import View
from samplers.classic.nuts_tree import DEEPEST, DIVERGED, TURNED
from samplers.parts.moves import END, START, STEP
from samplers.tape import Recording
from targets.compiled import Array, Indices

_ENDINGS = {
    TURNED: "the path turned back",
    DIVERGED: "the energy blew up (a divergence)",
    DEEPEST: "the path reached its longest",
}
_MOST_TREES = 30
_MOST_ROWS = 2100
"""Each is drawn in three panels. It leaves room for two trees of ten doublings."""


def _trees(run: Run, view: View, _: Rerun) -> Scene:
    moves = Moves.of(run, view, most=_trees_to_show(recording_of(run)), first=3.2, last=0.9)
    rows, ends = moves.rows.of(START, STEP), moves.rows.of(END)
    leaf = rows.kind == STEP
    position, parent = _positions(rows)
    times = moves.timeline.at(rows.move, 0.9 * DECIDED * np.where(leaf, share_of_move(rows), 0))
    decided, gone = moves.at(DECIDED), moves.at(1)
    # The last tree stays, or the side panels would stand empty through the fast-forward.
    kept = np.append(gone[:-1], np.inf)
    doubling = np.where(leaf, rows["depth"] + 1, 0).astype(int)
    # A doubling that turns or diverges inside itself cannot be drawn from.
    dropped = leaf & (ends["direction"][rows.move] == 0) & (doubling == ends["depth"][rows.move])
    chosen = _chosen(rows, ends)

    def tree(x: Array, y: Array, joined: bool, gone: Array) -> list[Shape]:
        until = gone[rows.move]
        lines = x[parent], y[parent] if joined else y, x, y
        return [
            Segments(
                *lines, t=times, until=until, group=doubling, width=2.5, color=1, label="doublings"
            ),
            Points(x, y, t=times, until=until, group=doubling, size=7.0),
            Points(
                x[dropped],
                y[dropped],
                t=decided[rows.move[dropped]],
                until=until[dropped],
                symbol="cross",
                size=11.0,
                color="bad",
                label="discarded",
            ),
            Points(
                x[chosen],
                y[chosen],
                t=decided,
                until=gone,
                symbol="ring",
                size=18.0,
                color="good",
                label="chosen",
            ),
        ]

    steps, camera = Axis("leapfrog steps from the start"), _following(moves, rows, position)
    depths = {float(k): str(k) if k else "start" for k in range(doubling.max() + 1)}
    sides = [
        Panel(
            tree(position, doubling.astype(float), False, kept),
            title="The tree, by doubling",
            x=steps,
            camera=camera,
            y=Axis(range=(-0.6, doubling.max() + 0.6), ticks=depths),
        ),
        Panel(
            [Rule(y=[0.0]), *tree(position, rows["energy"], True, kept)],
            title="Energy error (lower is likelier)",
            x=steps,
            camera=camera,
            y=Axis(range=energy_range(rows["energy"])),
        ),
    ]
    return moves.scene(
        [*tree(*moves.place(times, rows.points), True, gone), moves.chain()],
        sides,
        _captions(moves),
        "A path doubles forwards or backwards until it turns; one of its points is chosen.",
    )


def _trees_to_show(rows: Recording) -> int:
    """Long trees are shown whole, and so there are fewer of them."""
    fitting = rows.move[_MOST_ROWS] if len(rows) > _MOST_ROWS else rows.moves
    return int(np.clip(fitting, 1, _MOST_TREES))


def _positions(rows: Recording) -> tuple[Array, Indices]:
    """Each row's signed number of steps from its start, and the row that it grew from."""
    position, parent = np.zeros(len(rows)), np.arange(len(rows))
    tips: dict[float, int] = {}
    for row, (kind, direction) in enumerate(zip(rows.kind, rows["direction"], strict=True)):
        if kind == START:
            tips = {-1.0: row, 1.0: row}
        else:
            parent[row], tips[direction] = tips[direction], row
            position[row] = position[parent[row]] + direction
    return position, parent


def _following(moves: Moves, rows: Recording, position: Array) -> Camera:
    """Fits each tree in turn, since one may be a hundred times the size of the last."""
    reach = np.full(rows.moves, 4.0)
    np.maximum.at(reach, rows.move, np.abs(position))
    ranges = np.outer(2.0 ** np.ceil(np.log2(reach)), [-1.1, 1.1])
    return Camera(np.repeat(moves.timeline.edges, 2)[1:-1], x=np.repeat(ranges, 2, axis=0))


def _chosen(rows: Recording, ends: Recording) -> Indices:
    """(move,): the row at which each move ended."""
    matches = np.flatnonzero(np.all(rows.points == ends.points[rows.move], axis=1))
    return matches[np.unique(rows.move[matches], return_index=True)[1]]


def _captions(moves: Moves) -> list[Caption]:
    ends, captions = moves.rows.of(END), []
    for move, (begins, decided) in enumerate(zip(moves.at(0), moves.at(DECIDED), strict=True)):
        ending, depth = int(ends["ending"][move]), int(ends["depth"][move])
        text = f"Move {move + 1}: in doubling {depth} {_ENDINGS[ending]}. One point is chosen."
        captions += [
            Caption(begins, f"Move {move + 1}: double the path, forwards or backwards at random."),
            Caption(decided, text, "bad" if ending == DIVERGED else "neutral"),
        ]
    return captions


TREES = Show(
    "trees",
    "Trees",
    "The path doubles until its ends start to close on each other, so there is no length to tune.",
    ("nuts",),
    _trees,
    early=has_moves,
    one_chain=True,
)
