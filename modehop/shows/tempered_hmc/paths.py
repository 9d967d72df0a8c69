"""Recorded paths laid on a timeline: what every picture of this family starts from."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from modehop.run import Run
from modehop.scene import Axis, Camera, Clock, Panel, Path, Points, Shape
from modehop.shows.timeline import Timeline, recording_of
from modehop.views import View, place
from samplers.tape import Recording
from samplers.tempered_hmc.path import DECISION, STEP
from targets.compiled import Array

SETS_OFF, ARRIVES = 0.04, 0.82
"""Shares of a move's time. The rest is left for the verdict to be read."""


@dataclass(frozen=True)
class Paths:
    steps: Recording
    decisions: Recording
    """One row for each move: where the chain is afterwards."""
    timeline: Timeline
    t: Array
    """(step,): when the particle passes each of `steps`."""

    @classmethod
    def of(
        cls, run: Run, first: float = 9.0, last: float = 2.5, most: int | None = None
    ) -> "Paths":
        """The first move takes `first` seconds, and later ones less, down to `last`."""
        recording = recording_of(run)
        decisions = recording.of(DECISION).where(slice(most))
        steps = recording.of(STEP)
        steps = steps.where(steps.move < len(decisions))
        lengths = last + (first - last) * 0.55 ** np.arange(len(decisions))
        return cls.timed(steps, decisions, lengths)

    @classmethod
    def timed(cls, steps: Recording, decisions: Recording, seconds: Array) -> "Paths":
        timeline = Timeline(np.concatenate([[0.0], np.cumsum(seconds)]))
        taken = steps["step"][np.searchsorted(steps.move, steps.move, "right") - 1]
        share = SETS_OFF + (ARRIVES - SETS_OFF) * steps["step"] / np.maximum(taken, 1)
        return cls(steps, decisions, timeline, timeline.at(steps.move, share))

    @property
    def firsts(self) -> Any:
        """(move,): the index in `steps` of each path's start."""
        return np.searchsorted(self.steps.move, self.decisions.move)

    @property
    def lasts(self) -> Any:
        return np.searchsorted(self.steps.move, self.decisions.move, "right") - 1

    @property
    def arrivals(self) -> Array:
        return self.timeline.at(self.decisions.move, ARRIVES)

    @property
    def accepted(self) -> Any:
        return self.decisions["accepted"] > 0

    @property
    def longest(self) -> float:
        return float(self.steps["step"].max(initial=1))

    def curve(self, x: ArrayLike, y: ArrayLike, **style: Any) -> Path:
        """A line through one value for each step, wiped as each move begins."""
        # The head rests at a path's end until the next begins, and a gap keeps the two apart.
        rows = np.insert(np.arange(len(self.t)), np.repeat(self.lasts + 1, 2), 0)
        t, x, y = (np.asarray(values, dtype=float)[rows] for values in (self.t, x, y))
        rests = self.lasts + 1 + 2 * np.arange(len(self.lasts))
        x[rests], y[rests], x[rests + 1] = x[rests - 1], y[rests - 1], np.nan
        t[rests] = t[rests + 1] = self.timeline.edges[1:]
        return Path(t, x, y, **{"clear": self.timeline.edges[1:], **style})

    def fitted(self, values: Array, *also: float) -> Camera:
        """A y range for each move that holds its `values`, one for each step, and `also`."""
        low = np.minimum(np.fmin.reduceat(values, self.firsts), min(also, default=np.inf))
        high = np.maximum(np.fmax.reduceat(values, self.firsts), max(also, default=-np.inf))
        margin = 0.1 * np.where(high > low, high - low, 1.0)
        ranges = np.repeat(np.column_stack([low - margin, high + margin]), 2, axis=0)
        return Camera(np.repeat(self.timeline.edges, 2)[1:-1], y=ranges)

    def trace(self, values: ArrayLike, **style: Any) -> Path:
        """Values against the leapfrog step. The last path's stay through the fast-forward."""
        usual = {"head_size": 8, "width": 1.5, "clear": self.timeline.edges[1:-1]}
        return self.curve(self.steps["step"], values, **{**usual, **style})

    def panel(
        self, shapes: Sequence[Shape], title: str, y: Axis, *, named: bool = False, **options: Any
    ) -> Panel:
        """A panel whose cursor keeps step with the particle. `named` titles its x axis."""
        edges = self.timeline.edges
        times = np.column_stack([edges[:-1], self.t[self.firsts], self.t[self.lasts], edges[1:]])
        taken = self.steps["step"][self.lasts]
        where = np.column_stack([0 * taken, 0 * taken, taken, taken])
        clock = Clock(np.append(times, edges[-1]), np.append(where, np.nan))
        x = Axis("leapfrog step" if named else "", (0.0, 1.03 * self.longest))
        return Panel(shapes, title=title, x=x, y=y, cursor=True, clock=clock, **options)

    def verdicts(self, x: Array, y: Array, *, labelled: bool = False) -> list[Shape]:
        """A ring or a cross at the end of each path. `x` and `y` have one value for each step."""
        ends, until = self.lasts, self.timeline.edges[1:]
        styles: tuple[Any, ...] = (("accepted", "ring", "good"), ("rejected", "cross", "bad"))
        return [
            Points(
                x[ends][which],
                y[ends][which],
                t=self.arrivals[which],
                until=until[which],
                symbol=symbol,
                color=color,
                size=20.0 if labelled else 13.0,
                pulse=0.5 if labelled else 0.0,
                label=label if labelled else "",
            )
            for which, (label, symbol, color) in zip(
                (self.accepted, ~self.accepted), styles, strict=True
            )
        ]

    def on_stage(self, view: View) -> list[Shape]:
        """The path, where it began, and what became of it."""
        x, y = place(view, self.t, self.steps.points)
        edges, starts = self.timeline.edges, self.firsts
        return [
            self.curve(x, y, width=1.5, label="path"),
            Points(
                x[starts],
                y[starts],
                t=edges[:-1],
                until=edges[1:],
                symbol="diamond",
                size=11.0,
                color=1,
                label="start",
            ),
            *self.verdicts(x, y, labelled=True),
        ]
