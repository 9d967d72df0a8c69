"""The path swings wider as the mass grows, then settles: Figure 2 of Park's paper, in motion."""

import math

import numpy as np

from modehop.run import Run
from modehop.scene import Axis, Caption, Panel, Rule, Scene
from modehop.shows.base import Rerun, Show, has_moves
from modehop.shows.tempered_hmc.camera import following
from modehop.shows.tempered_hmc.paths import Paths
from modehop.shows.tempered_hmc.scales import in_words, powers_axis, squashed, squashed_axis
from modehop.views import View

_DECADES = 2 / math.log(10)
"""Powers of ten in the mass for each unit of η."""


def swing_scene(run: Run, view: View, rerun: Rerun) -> Scene:
    paths = Paths.of(run)
    sides = [mass_panel(paths), energy_panel(paths)]
    if not view.against_time:
        sides.insert(0, position_panel(run, view, paths))
    return paths.timeline.scene(
        run,
        [following_stage(run, view, paths, len(sides)), *sides],
        captions(run, view, paths),
        columns=(3, 2),
        rows=(1,) * (len(sides) - 1) + (1.2,),
        poster=float(paths.timeline.at(0, 0.43)),
        description="A particle swings out of its mode as its mass grows, and settles as it falls.",
    )


def following_stage(run: Run, view: View, paths: Paths, rows: int, glance: float = 0.09) -> Panel:
    return paths.timeline.stage(
        run,
        view,
        paths.on_stage(view),
        paths.arrivals,
        paths.decisions.points,
        camera=following(run, view, paths, glance),
        row_span=rows,
    )


def position_panel(run: Run, view: View, paths: Paths) -> Panel:
    along = paths.steps.points[:, 0]
    modes = run.target.modes
    centres = view.project(modes.centres)[:, 0] if modes and len(modes.centres) < 6 else None
    shapes = [Rule(y=centres, width=1.0, dash="dot"), paths.trace(along)]
    camera = paths.fitted(along, *(() if centres is None else centres))
    return paths.panel(shapes, f"Position: {view.labels[0]}", Axis(), camera=camera)


def mass_panel(paths: Paths) -> Panel:
    decades = _DECADES * paths.steps["level"]
    shapes = [paths.trace(decades, color="accent", width=2.5, ahead=0.25)]
    return paths.panel(shapes, "Mass, as a multiple of its start", powers_axis(decades.max()))


def energy_panel(paths: Paths) -> Panel:
    rise = squashed(paths.steps["energy"])
    shapes = [Rule(y=[0.0]), paths.trace(rise), *paths.verdicts(paths.steps["step"], rise)]
    return paths.panel(shapes, "Rise in the modified Hamiltonian", squashed_axis(rise), named=True)


def captions(run: Run, view: View, paths: Paths) -> list[Caption]:
    told = []
    for move, peak in enumerate(np.maximum.reduceat(paths.steps["level"], paths.firsts)):
        begins, turns = paths.timeline.at(move, np.array([0.0, 0.43]))
        name = f"Path {move + 1}"
        if paths.steps.extras["peak"] > 0:
            times = in_words(math.exp(2 * peak))
            growing = f"the mass grows {times}-fold, so the particle swings ever wider."
            told += [
                Caption(begins, f"{name}: {growing}"),
                Caption(turns, f"{name}: the mass falls again, and the particle settles."),
            ]
        else:
            told.append(Caption(begins, f"{name}: the mass is constant, which is plain HMC."))
        told.append(verdict(run, view, paths, move))
    return told


def verdict(run: Run, view: View, paths: Paths, move: int) -> Caption:
    rise, t = float(paths.decisions["energy"][move]), float(paths.arrivals[move])
    if not math.isfinite(rise):
        return Caption(t, "Rejected: the path reached a place with no finite energy.", "bad")
    change = f"the energy ended {in_words(abs(rise))} {'higher' if rise > 0 else 'lower'}"
    if not paths.accepted[move] and run.parameters.get("window"):
        return Caption(t, "Rejected: too few places in the window were acceptable.", "bad")
    if not paths.accepted[move]:
        return Caption(t, f"Rejected: {change}, so the chain stays where it was.", "bad")
    return Caption(t, f"Accepted{landing(run, view, paths, move)}: {change}.", "good")


def landing(run: Run, view: View, paths: Paths, move: int) -> str:
    """Whether a path changed mode, as a clause. Nothing, unless the view shows the modes whole."""
    modes = run.target.modes
    if modes is None or len(modes.centres) < 2:
        return ""
    offsets = modes.centres - modes.centres[0]
    if np.sum(view.project(offsets) ** 2) < 0.99 * np.sum(offsets**2):
        return ""
    ends = paths.steps.points[[paths.firsts[move], paths.lasts[move]]]
    before, after = run.target.mode_of(view.lift(ends, modes.centres[0]))
    return ", back in the same mode" if before == after else ", in another mode"


SWING = Show(
    name="swing",
    title="Swing",
    about="The mass grows and the path swings out far enough to cross the gulf. It is accepted"
    " if the energy comes back down to about where it began.",
    samplers=("tempered-hmc", "athmc"),
    scene=swing_scene,
    early=has_moves,
    one_chain=True,
)
