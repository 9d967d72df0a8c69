"""The picture that plays while a run is under way is the opening of that very run."""

import threading
from concurrent import futures
from dataclasses import replace

import numpy as np
import pytest

import modehop
from modehop.caching import SharedCache
from modehop.run import Unfinished
from modehop.scene import Path, Points, to_json
from modehop.settings import Preset, Settings
from modehop.shows.registry import SHOWS, shows_for
from modehop.site import SAMPLER_PAGES
from modehop.staging import MOST_DRAWS, needs_one_chain, opening, run_of, staged, target_of, view_of
from modehop.ui import stage
from modehop.ui.session import Session
from modehop.watching import Progress
from tests.pairings import usual_target

EARLY = [(sampler, show.name) for show in SHOWS if show.early for sampler in show.samplers]
ONE_CHAIN = [(name, show.name) for show in SHOWS if show.one_chain for name in show.samplers]


@pytest.fixture(autouse=True)
def glimpse_at_every_pause(monkeypatch):
    monkeypatch.setattr("modehop.chains._GLIMPSE_SECONDS", 0.0)


def glimpses(target, sampler, **arguments):
    told = []
    whole = modehop.sample(target, sampler, early=told.append, **arguments)
    return [first() for first in told], whole


def marks(scene):
    """The moves, without the draws that pile up after them."""
    shapes = [shape for panel in scene.panels for shape in panel.shapes]
    moves = [s for s in shapes if isinstance(s, Path) or (isinstance(s, Points) and s.pulse)]
    return [(shape.t, shape.x, shape.y) for shape in moves]


@pytest.mark.parametrize(("sampler", "show"), EARLY)
def test_the_opening_is_how_the_whole_scene_begins(sampler, show):
    settings = Settings(usual_target(sampler).name, sampler, budget=60_000, chains=1, show=show)
    shared = {"budget": 60_000, "chains": 1, "seed": settings.seed, "max_draws": MOST_DRAWS}
    firsts, _ = glimpses(target_of(settings), sampler, record=view_of(settings).axes, **shared)
    first = next(first for first in firsts if opening(settings, first))
    assert isinstance(first, Unfinished)
    early, whole = opening(settings, first).scene, staged(settings).scene
    assert early is not whole
    assert (early.id, early.view_key, early.duration) == (whole.id, whole.view_key, whole.duration)
    assert early.captions[:-1] == whole.captions[:-1]
    assert marks(whole)
    np.testing.assert_equal(marks(early), marks(whole))


def test_tuning_is_shown_before_the_warm_up_is_over():
    settings = Settings("bimodal", "athmc", budget=200_000, chains=1, show="tuning")
    axes = view_of(settings).axes
    firsts, whole = glimpses(target_of(settings), "athmc", chains=1, record=axes)
    first = next(first for first in firsts if opening(settings, first))
    assert first.evaluations < whole.stats["tuning_evaluations"] / 2
    assert opening(replace(settings, show="swing"), first) is None


def test_any_other_opening_waits_for_the_first_chain_alone():
    settings = Settings("five-modes", "parallel-tempering", budget=5000, chains=2, seed=3)
    assert shows_for(settings.sampler)[0].early is None
    shared = {"budget": 5000, "chains": 2, "seed": 3, "record": view_of(settings).axes}
    (*unfinished, first), whole = glimpses(target_of(settings), settings.sampler, **shared)
    assert unfinished
    assert not any(opening(settings, run) for run in unfinished)
    assert opening(settings, first).scene.id == staged(settings).scene.id
    np.testing.assert_array_equal(first.draws[0, 0], whole.draws[0, 0])
    assert len(first.draws) == 1


def test_glimpses_leave_the_run_alone():
    target = modehop.target("correlated-normal")
    shared = {"budget": 20_000, "chains": 1, "record": np.eye(2, target.dim)}
    firsts, whole = glimpses(target, "hmc", **shared)
    np.testing.assert_array_equal(whole.draws, modehop.sample(target, "hmc", **shared).draws)
    assert firsts[0].draws.size == 0
    np.testing.assert_array_equal(firsts[-1].draws, whole.draws[:, : firsts[-1].draws.shape[1]])
    assert firsts[-1].draws.size


def test_everyone_who_waits_sees_the_first_chain():
    settings = Settings("normal", "hmc", {"dim": 200}, budget=10**8, seed=77)
    seen, both = [], threading.Barrier(2, timeout=120)

    def watch(progress):
        if progress.first is not None:
            seen.append(progress.first())
            both.wait()
            raise TimeoutError

    def visit():
        with pytest.raises(TimeoutError):
            run_of(settings, watch)

    other = threading.Thread(target=visit)
    other.start()
    visit()
    other.join()
    assert [run.seed for run in seen] == [77, 77]


@pytest.mark.parametrize(("sampler", "show"), ONE_CHAIN)
def test_a_scene_of_one_chain_is_the_same_whenever_it_is_made(sampler, show, monkeypatch):
    settings = Settings("five-modes", sampler, budget=5000, chains=2, seed=41, show=show)
    assert needs_one_chain(settings)
    shared = {"budget": 5000, "chains": 2, "seed": 41, "max_draws": MOST_DRAWS}
    firsts, _ = glimpses(target_of(settings), sampler, record=view_of(settings).axes, **shared)
    early = opening(settings, firsts[-1]).scene
    assert staged(settings).scene is early
    monkeypatch.setattr("modehop.staging.CACHE", SharedCache(10**8))
    afresh = staged(settings)
    assert len(afresh.run.draws) == 2
    assert afresh.scene is not early
    assert to_json(afresh.scene) == to_json(early)


def test_other_chains_wait_on_a_busy_server_only_until_somebody_needs_them(monkeypatch):
    monkeypatch.setattr("modehop.turns._LULL_SECONDS", 1000)
    monkeypatch.setattr("modehop.turns._PATIENCE_SECONDS", 30)
    settings, first = Settings("normal", "nuts", budget=2000, chains=2, seed=53), threading.Event()

    def watch(progress):
        if progress.first is not None and not isinstance(progress.first(), Unfinished):
            first.set()

    with futures.ThreadPoolExecutor(2) as pool:
        watched = pool.submit(staged, settings, watch, opens=True)
        assert first.wait(120)
        assert not futures.wait([watched], 1).done
        assert pool.submit(staged, settings, watch).result(15).run is watched.result().run


def test_a_backdrop_that_is_estimated_waits_for_every_chain():
    assert not needs_one_chain(Settings("sensors", "parallel-tempering", show="replicas"))
    assert not needs_one_chain(Settings("formula", "nuts", {"text": "-x^4 - y^4 - z^4"}))
    assert needs_one_chain(Settings("formula", "nuts", {"text": "-x^4 - y^4"}))


def test_part_of_the_first_chain_gives_way_to_all_of_it_before_the_others_end(monkeypatch):
    settings, sent = Settings("normal", "nuts", budget=60_000, chains=2, seed=52), []
    shared = {"budget": 60_000, "chains": 2, "seed": 52, "max_draws": MOST_DRAWS}
    firsts, _ = glimpses(target_of(settings), "nuts", record=view_of(settings).axes, **shared)
    monkeypatch.setattr(stage, "show_player", lambda scene, **how: sent.append((scene, how)))
    wait = stage._Wait(Session(SAMPLER_PAGES[0], [Preset("", settings)]), settings, None, None)
    for first in [*firsts, firsts[-1]]:
        wait(Progress("nuts", 0.1, 0.0, False, lambda first=first: first))
    (_, part), (scene, whole) = sent
    assert (part["interim"], whole["interim"]) == (True, False)
    assert part["turn"] != whole["turn"]
    assert scene is staged(settings).scene
