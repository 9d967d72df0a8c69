"""Every show of every sampler gives a small, valid scene, also from awkward runs."""

import numpy as np
import pytest

import modehop
from modehop.scene import Points, to_json
from modehop.shows.registry import shows_for
from modehop.views import make_view
from samplers.parts.moves import START, STEP
from samplers.registry import SAMPLERS
from tests.pairings import built_in, offered, usual_target

MOST_BYTES = 500_000


def scenes(target, sampler, **arguments):
    view = make_view(target)
    shared = {"chains": 1, "max_draws": 2500, "record": view.axes}
    shared |= {name: arguments.pop(name) for name in ("budget", "start") if name in arguments}

    def rerun(name, /, **overrides):
        length = {"budget": None} if "iterations" in overrides else {}
        return modehop.sample(target, name, **(shared | length | overrides))

    run = rerun(sampler, **arguments)
    return [show.scene(run, view, rerun) for show in shows_for(sampler) if show.applies(run)]


def assert_fit_to_send(found):
    assert found
    for scene in found:
        assert scene.description
        assert len(to_json(scene)) < MOST_BYTES


@pytest.mark.parametrize("sampler", SAMPLERS)
def test_show_names_are_distinct(sampler):
    names = [show.name for show in shows_for(sampler)]
    assert names
    assert len(set(names)) == len(names)


@pytest.mark.parametrize("budget", [10, 200_000])
@pytest.mark.parametrize("sampler", SAMPLERS)
def test_short_and_long_runs(sampler, budget):
    assert_fit_to_send(scenes(usual_target(sampler), sampler, budget=budget))


@pytest.mark.parametrize("dim", [1, 30])
@pytest.mark.parametrize("sampler", [name for name in SAMPLERS if "bimodal" in offered(name)])
def test_other_dimensions_from_a_chosen_start(sampler, dim):
    target = modehop.target("bimodal", dim=dim, separation=6)
    assert_fit_to_send(scenes(target, sampler, budget=5000, start=[1.0] * dim))


@pytest.mark.parametrize("step_size", [0.005, 0.02])
def test_long_trees_are_fewer_but_whole(step_size):
    target = modehop.target("normal")
    (scene,) = scenes(target, "nuts", budget=20_000, step_size=step_size)
    assert_fit_to_send([scene])
    steps = next(shape for shape in scene.panels[1].shapes if isinstance(shape, Points))
    trees = np.split(steps.x, np.flatnonzero(steps.group == 0)[1:])
    run = modehop.sample(
        target, "nuts", budget=20_000, step_size=step_size, chains=1, record=np.eye(2)
    )
    lengths = np.bincount(run.recording.of(START, STEP).move)
    assert 2 <= len(trees) < len(lengths)
    assert [len(tree) for tree in trees] == list(lengths[: len(trees)])


@pytest.mark.long
@pytest.mark.parametrize("sampler", SAMPLERS)
def test_every_offered_target(sampler):
    for name in offered(sampler):
        assert_fit_to_send(scenes(built_in(name), sampler, budget=5000))
