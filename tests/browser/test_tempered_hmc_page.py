"""What only the Tempered HMC page has."""

import pytest
from playwright.sync_api import expect

from modehop import staging
from modehop.links import from_query
from modehop.settings import Settings
from tests.browser.driving import (
    FIRST_VISIT_MS,
    PLAYER,
    next_scene,
    query,
    scene_id,
    settle,
    slider,
    visit,
    watch_clock,
)

pytestmark = pytest.mark.browser


@pytest.mark.long
def test_one_click_copies_the_tuned_values_to_the_manual_sliders(page, app):
    link = "sampler=athmc&target=bimodal&target.gamma=3&sampler.schedule=linear"
    scene = visit(page, f"{app}/tempered-hmc?{link}")
    told = page.get_by_text("The first chain ended with").inner_text()
    page.get_by_role("button", name="Copy to the manual sliders").click()
    next_scene(page, scene)
    found = query(page)
    assert (found["sampler"], found["sampler.schedule"]) == ("tempered-hmc", "linear")
    assert float(found["sampler.tail_power"]) == pytest.approx(3, abs=0.4)
    for name in ("peak", "steps", "step_size", "tail_power"):
        assert f"= {found[f'sampler.{name}']}" in told


@pytest.mark.long
@pytest.mark.parametrize("sampler", ["tempered-hmc", "athmc"])
def test_ten_thousand_dimensions_play_at_once_and_carry_on(page, app, sampler):
    # The first chain must outlast a new tab's loading, also on a busy machine.
    link = f"sampler={sampler}&target=bimodal&target.dim=10000&budget=1000000&chains=2"
    page.goto(f"{app}/tempered-hmc?{link}")
    bar = page.get_by_test_id("stProgress")
    expect(bar).to_contain_text("Showing the first chain", timeout=FIRST_VISIT_MS)
    # A preview may have played first, and stays until the browser has drawn its successor.
    opening = staging.scene_id(from_query(query(page), Settings("normal", "rwm"))[0])
    expect(page.locator(PLAYER)).to_have_attribute("data-scene-id", opening, timeout=FIRST_VISIT_MS)
    clock = watch_clock(page)
    slider(page).wait_for(timeout=FIRST_VISIT_MS)
    expect(bar).to_have_count(1)
    expect(page.locator(".mh-verdict")).to_have_count(0)
    assert settle(page) == opening
    assert clock()["setbacks"] == clock()["gaps"] == 0
    assert clock()["scenes"] == (1 if sampler == "athmc" else 2)  # Tuning needs nothing later.


@pytest.mark.long
def test_a_preview_gives_way_to_the_first_chain(page, app):
    link = "sampler=tempered-hmc&target=bimodal&target.dim=10000&budget=1000000&sampler.warmup=0.8"
    page.goto(f"{app}/tempered-hmc?{link}")
    bar = page.get_by_test_id("stProgress")
    expect(bar).to_contain_text("a short preview", timeout=FIRST_VISIT_MS)
    preview = scene_id(page)
    page.get_by_role("button", name="Pause").click()
    expect(bar).to_contain_text("the first chain", timeout=FIRST_VISIT_MS)
    player = page.locator(".mh-player")
    expect(player).not_to_have_attribute("data-scene-id", preview)
    expect(player).to_have_attribute("data-playing", "false")
