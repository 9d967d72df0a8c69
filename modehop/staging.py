"""From settings to a target, a run and a scene. Each run is made once and shared."""

import functools
import hashlib
import time
from collections.abc import Callable, Hashable, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from modehop.caching import CACHE, Report
from modehop.links import link
from modehop.run import Run, Unfinished
from modehop.sampling import CHAINS, MAX_DRAWS, sample
from modehop.scene import Scene
from modehop.settings import Settings
from modehop.shows.base import Show
from modehop.shows.registry import shows_for
from modehop.turns import AFTER_PICTURES, TURNS
from modehop.views import View, from_click, make_view, needs_draws
from modehop.watching import Progress as Progress
from modehop.watching import Watcher as Watcher
from modehop.watching import board_for, waiting_for
from targets.base import Target
from targets.compiled import Array
from targets.errors import InputError

TIME_LIMIT = 120.0
"""Seconds for one run."""
MOST_DRAWS = 2500
"""For each chain. More are thinned, which keeps the diagnostics quick."""
MOST_NUMBERS = 4_000_000
"""Chains times draws times dimensions: 32 MB for one run. More are thinned."""
HEAD_START_SECONDS = 0.4
"""What a scene is given to reach a slow browser's screen, before other work competes with it."""

_PILOT_BUDGET = 20_000
# From a first chain to its scene, which may need a rival's run.
_MAKING_SECONDS = 0.2


@dataclass(frozen=True)
class Staged:
    """Settings, and all that follows from them."""

    settings: Settings
    view: View
    run: Run
    shows: tuple[Show, ...]
    """Those that apply to this run."""
    show: Show
    scene: Scene


def staged(settings: Settings, watcher: Watcher | None = None, *, opens: bool = False) -> Staged:
    """Run the sampler and build the scene, or raise an InputError that says why not.

    Args:
        opens: Whether the watcher plays the `opening`. If that is the very scene, the other chains
            then let every picture go first.
    """
    return _staged(settings, *_run_and_first(settings, watcher, opens), watcher)


def opening(settings: Settings, first: Run, watcher: Watcher | None = None) -> Staged | None:
    """A scene from the `first` chain of a run under way, if that is far enough along.

    It has the id that the whole run's will have, so the player carries on from one to the other.
    """
    if isinstance(first, Unfinished):
        show = asked_show(settings)
        if show.early is None or not (show.early(first) and show.applies(first)):
            return None
        return _staged(settings, first, None, watcher, (show,))
    return _staged(settings, first, first, watcher)


def needs_one_chain(settings: Settings) -> bool:
    """Whether the `opening` from the whole first chain is the run's very scene."""
    return bool(shows_for(settings.sampler)) and _of_one_chain(settings, asked_show(settings))


def _of_one_chain(settings: Settings, show: Show) -> bool:
    with suppress(InputError), settings.source.guard():  # Making the scene will say what is wrong.
        return show.one_chain and not needs_draws(target_of(settings), view_of(settings))
    return False


def asked_show(settings: Settings) -> Show:
    """The one that will be shown, unless it turns out not to apply to the run."""
    return _chosen(settings, shows_for(settings.sampler))


def _chosen(settings: Settings, shows: tuple[Show, ...]) -> Show:
    return next((show for show in shows if show.name == settings.show), shows[0])


def _staged(
    settings: Settings,
    run: Run,
    first: Run | None,
    watcher: Watcher | None,
    shows: tuple[Show, ...] = (),
) -> Staged:
    """`first` is the run's first chain alone, if that is over and was kept."""
    view = view_of(settings)
    with settings.source.guard():
        shows = shows or tuple(show for show in shows_for(run.sampler) if show.applies(run))
    if not shows:
        raise InputError(f"There is no picture of {run.sampler} with these settings.")
    show = _chosen(settings, shows)
    pictured = first if first is not None and _of_one_chain(settings, show) else run

    def build(tell: Report) -> Scene:
        def watch(progress: Progress) -> None:
            tell(progress.fraction)
            if watcher is not None:
                watcher(progress)

        def rerun(sampler: str, /, **arguments: Any) -> Run:
            return _sample(settings, sampler, {**_arguments(settings), **arguments}, watch)[0]

        with settings.source.guard():
            built = show.scene(pictured, view, rerun)
        view_key = f"{settings.target} {view.key} {run.sampler} {show.name}"
        return replace(built, id=scene_id(settings), view_key=view_key)

    extent = 0 if isinstance(pictured, Unfinished) else len(pictured.draws)
    key = ("scene", extent, show.name, _frozen(vars(settings)))
    scene = CACHE.get_here(key, build, waiting_for(run.sampler, watcher))
    return Staged(settings, view, run, shows, show, scene)


def scene_id(settings: Settings) -> str:
    name = f"{link(settings)} {id(settings.attachment) if settings.attachment else ''}"
    name += repr(_frozen(settings.target_parameters))  # A private source's are not in the link.
    return hashlib.sha256(name.encode()).hexdigest()[:16]


def run_of(settings: Settings, watcher: Watcher | None = None) -> Run:
    """The run, with its first chain recorded in the view. It is shared: never change it."""
    return _run_and_first(settings, watcher)[0]


def _run_and_first(
    settings: Settings, watcher: Watcher | None, opens: bool = False
) -> tuple[Run, Run | None]:
    def fresh(**changes: Any) -> tuple[Run, Run | None]:
        arguments = {**_arguments(settings), **settings.sampler_parameters, **changes}
        return _sample(
            settings, settings.sampler, arguments, watcher, shown=not changes, opens=opens
        )

    stored = settings.source.stored_run(settings, view_of(settings).axes, lambda **c: fresh(**c)[0])
    return fresh() if stored is None else (stored, None)


def target_of(settings: Settings) -> Target:
    values, attachment = settings.target_parameters, settings.attachment
    key = _target_key(settings)
    return CACHE.get_here(key, lambda _: settings.source.create(values, attachment))


def view_of(settings: Settings) -> View:
    target, key = target_of(settings), settings.view
    try:
        return CACHE.get_here(
            ("view", _target_key(settings), key), lambda _: make_view(target, key)
        )
    except InputError:
        if key not in (None, "pca") or target.dim == 1:
            raise
    # Where the principal components are not known, a short run finds them.
    pilot = {"budget": _PILOT_BUDGET, **settings.sampler_parameters}
    return make_view(target, key, _sample(settings, settings.sampler, pilot, None)[0].draws)


def start_of(settings: Settings) -> Array | None:
    """(dim,): where the first chain starts."""
    if settings.start is None:
        return None
    target, count = target_of(settings), len(settings.start)
    if settings.start_view is None and count == target.dim:
        return np.array(settings.start)
    if count != 2 or target.dim == 1:
        raise InputError(f"start has {count:,} coordinates, but the target has {target.dim:,}.")
    view = view_of(replace(settings, view=settings.start_view or "1,2"))
    return view.lift(settings.start, target.start(np.random.default_rng(settings.seed)))


def started_at(settings: Settings, click: tuple[float, float]) -> Settings:
    """The settings after a click on the stage. However many dimensions, the link stays short."""
    target, view = target_of(settings), view_of(settings)
    whole = target.dim <= 2
    point = from_click(view, click, np.zeros(target.dim)) if whole else np.array(click)
    digits = max(0, 3 - int(np.floor(np.log10(target.width.min()))))
    start = tuple(round(float(x), digits) for x in point)
    return replace(settings, start=start, start_view=None if whole else view.key)


def fitted(settings: Settings) -> tuple[Settings, list[str]]:
    """With the view named, less a view or start that does not suit the target, and why not."""
    target_of(settings)
    problems = []
    try:
        view = view_of(settings)
    except InputError as error:
        view = view_of(replace(settings, view=None))
        problems.append(str(error))
    try:
        start_of(settings)
    except InputError as error:
        settings = replace(settings, start=None, start_view=None)
        problems.append(str(error))
    return replace(settings, view=view.key), problems


def _arguments(settings: Settings) -> dict[str, Any]:
    return {
        "budget": settings.budget,
        "chains": settings.chains,
        "seed": settings.seed,
        "start": _First(start_of(settings)),
        "record": view_of(settings).axes,
    }


@dataclass(frozen=True)
class _First:
    """A start for the first chain alone, however many chains a show then asks for."""

    point: Array | None


def _sample(
    settings: Settings,
    sampler: str,
    arguments: dict[str, Any],
    watcher: Watcher | None,
    shown: bool = False,
    opens: bool = False,
) -> tuple[Run, Run | None]:
    """The run and, if it has several chains, the first. A watcher sees that if it is `shown`."""
    target = target_of(settings)
    if isinstance(first := arguments.get("start"), _First):
        others = [None] * (arguments["chains"] - 1)
        arguments["start"] = None if first.point is None else [first.point, *others]
    if arguments.get("iterations") is not None:
        arguments["budget"] = None
    room = _room(arguments.get("chains", CHAINS.default), target.dim)
    draws = min(arguments.get("max_draws", MOST_DRAWS), room)
    arguments = {**arguments, "max_draws": draws, "threads": 1, "time_limit": TIME_LIMIT}
    key = ("run", _target_key(settings), sampler, _frozen(arguments))
    board = board_for(key)

    watched, rested = shown and opens and needs_one_chain(settings), 0.0

    def post(first: Callable[[], Run]) -> None:
        nonlocal rested
        board.first = functools.cache(first)
        CACHE.nudge(key)
        if watched and not isinstance(board.first(), Unfinished):
            # The other chains would take a core from the picture while it is made and drawn.
            with TURNS.aside(AFTER_PICTURES):
                time.sleep(rested := _MAKING_SECONDS + HEAD_START_SECONDS)

    def compute(tell: Report) -> tuple[Run, Run | None]:
        run = sample(target, sampler, progress=tell, early=post, **arguments)
        run = replace(run, seconds=max(0.0, run.seconds - rested))
        return run, board.first() if board.first is not None and len(run.draws) > 1 else None

    if not watched:  # This caller needs every chain, though the one who began the run may not.
        CACHE.hurry(key)
    return CACHE.get(key, compute, waiting_for(sampler, watcher, board if shown else None))


def _room(chains: int, dim: int) -> int:
    """The draws that each chain may keep."""
    most_chains = int(MOST_NUMBERS // (MAX_DRAWS.low * dim))
    if chains > most_chains:
        raise InputError(
            f"In {dim:,} dimensions the app has room for {most_chains} chains; got {chains}."
        )
    return MOST_NUMBERS // (chains * dim)


def _target_key(settings: Settings) -> Hashable:
    return "target", settings.target, _frozen(settings.target_parameters), settings.attachment


def _frozen(value: Any) -> Hashable:
    if isinstance(value, Mapping):
        return tuple((name, _frozen(value[name])) for name in sorted(value))
    if isinstance(value, np.ndarray):
        return value.shape, hashlib.sha256(value.tobytes()).digest()
    return tuple(map(_frozen, value)) if isinstance(value, list | tuple) else value
