"""The particles' first moves as one unbroken flight, for the animation."""

from itertools import pairwise

import numpy as np
from scipy.special import logsumexp, softmax, xlogy

from samplers.chain import Chain
from samplers.extended.spaces import Extended, Space, Swarm
from samplers.parts.moves import END, START, STEP
from samplers.tape import Recording
from targets.base import Target
from targets.compiled import Array, Indices

LARGEST_TAPED = 128
"""Weights need the whole state. In a larger space, only the ends of the moves are shown."""
_MOST_MOVES = 40
_MOST_MARKERS = 3600
_MOST_FRAMES = 1000
_MOST_PAIRS = 1500
_CELLS, _SUBCELLS = 200, 8


def frames_of(chain: Chain, space: Space, target: Target, view: Array) -> dict[str, Array]:
    """Arrays with a row for each frame, and where it applies a column for each particle.

    "progress" counts moves, and is whole where one ends. "costs" has a row for each move.
    """
    recording = chain.recording()
    if recording is not None and len(recording.of(END)):
        progress, states, costs = _flight(recording, space.count)
    else:
        first = np.arange(_MOST_MOVES + 1)[: max(len(chain.draws[0]), 2)]
        states, spent = (rows.take(first, axis=0, mode="clip") for rows in chain.draws)
        progress, costs = first.astype(float), np.maximum(spent[1:] - spent[0], 1.0)
    most = min(_MOST_FRAMES, _MOST_MARKERS // space.count)
    kept = (np.arange(len(states)) % -(-len(states) // most) == 0) | (progress % 1 == 0)
    swarm = space.swarm(states[kept])
    return {
        "progress": progress[kept],
        "points": swarm.points @ view.T,
        "betas": swarm.betas,
        "weights": swarm.weights,
        "modes": target.mode_of(swarm.points).astype(float),
        "costs": costs,
    }


def plane_of(space: Extended, target: Target, swarm: Swarm, unit: float) -> dict[str, Array]:
    """For one dimension: the first two particles' draws, and the densities on a grid.

    `unit` is the view's scale. The instrumental's mass on the grid is estimated from the draws.
    """
    x = swarm.points[..., 0]
    farthest = target.centre + target.spread * [-3, 3]
    low, high = np.quantile(x, [0.015, 0.985]).clip(*farthest) + target.spread * [-0.3, 0.3]
    grid = np.linspace(low, high, _CELLS * _SUBCELLS)[:, None]
    heat, inside = space.heat, np.mean((low < x) & (x < high))
    betas = np.geomspace(heat.lowest, heat.highest, 40) if heat.lowest else np.zeros(1)
    with np.errstate(all="ignore"):
        excess = space.excess(grid)[:, None] - heat.level
        tempered = xlogy(heat.power + (heat.lowest > 0), betas) - betas * excess
        logs = target.log_density(grid), logsumexp(tempered, axis=1) - space.normal.potential(grid)
        masses = softmax(np.where(np.isfinite(logs), logs, -np.inf), axis=1)
    masses[1] *= max((space.count * inside - 1) / (space.count - 1), 0.1)
    return {
        "pairs": unit * x[:: -(-len(x) // _MOST_PAIRS), :2],
        "grid": unit * grid.reshape(_CELLS, -1).mean(axis=1),
        "masses": masses.reshape(2, _CELLS, -1).sum(axis=2),
    }


def _flight(recording: Recording, cost: int) -> tuple[Array, Array, Array]:
    ends, taken = recording.of(END).points[:_MOST_MOVES, None], recording.of(STEP)
    progress, states = [np.zeros(1)], [recording.of(START).points[:1]]
    steps: list[int] = []
    edges = np.searchsorted(taken.move, np.arange(len(ends) + 1))
    for end, rows in zip(ends, pairwise(edges), strict=True):
        leaves = taken.where(slice(*rows))
        states.append(np.concatenate([leaves.points[_way_to(end, leaves)], end]))
        progress.append(len(steps) + np.arange(1, len(states[-1]) + 1) / len(states[-1]))
        steps.append(max(len(leaves), 1))
    return np.concatenate(progress), np.concatenate(states), cost * np.cumsum(steps, dtype=float)


def _way_to(end: Array, leaves: Recording) -> Indices:
    """The steps between a move's start and its `end`. NUTS also grows a path the other way."""
    chosen = np.flatnonzero(np.all(leaves.points == end, axis=1))
    if not chosen.size:
        return chosen
    direction = leaves.values.get("direction", np.ones(len(leaves)))
    return np.flatnonzero(direction[: chosen[0]] == direction[chosen[0]])
