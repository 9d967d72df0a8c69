"""Every page in the registry, opened by a deep link as a cold server's first request."""

import pytest
from playwright.sync_api import expect

from modehop.site import HOME, PAGES
from tests.browser.chromium import LAPTOP
from tests.browser.driving import FIRST_VISIT_MS, PLAYER, next_scene, query, settle, slider
from tests.browser.server import serve

pytestmark = pytest.mark.browser

ALWAYS = {"home", "classics", "compare"}
ENTRIES = [
    pytest.param(entry, id=entry.path, marks=() if entry.path in ALWAYS else pytest.mark.long)
    for entry in PAGES
]


@pytest.mark.parametrize("entry", ENTRIES)
def test_a_page_opens_on_a_cold_server(page, entry):
    with serve() as address:
        path = "" if entry is HOME else entry.path
        page.goto(f"{address}/{path}{'?seed=77' if entry.samplers else ''}")
        expect(page.get_by_role("heading", level=1)).to_be_visible(timeout=FIRST_VISIT_MS)
        expect(page.get_by_test_id("stHeader").get_by_role("link", name="Home")).to_be_visible()
        expect(page.get_by_role("dialog")).to_have_count(0)
        if entry.samplers:
            watch_and_move_a_slider(page, entry)
        expect(page.get_by_test_id("stException")).to_have_count(0)
        page.goto("about:blank")


def watch_and_move_a_slider(page, entry):
    first = settle(page)
    before = query(page)
    assert before["seed"] == "77"
    assert before["sampler"] in entry.samplers
    expect(page.locator(".mh-message, .mh-failure")).to_have_count(0)

    box = page.locator(PLAYER).bounding_box()
    assert box["height"] > 400
    assert box["y"] + box["height"] <= LAPTOP["height"]
    assert box["x"] + box["width"] <= LAPTOP["width"]

    # Only the panels: the scrubber below them would move even over a dead picture.
    panels = {**box, "height": box["height"] * 0.7}
    picture = page.screenshot(clip=panels)
    assert any(page.wait_for_timeout(200) or page.screenshot(clip=panels) != picture for _ in "123")

    slider(page).press("ArrowRight")
    next_scene(page, first)
    assert len(query(page).items() - before.items()) == 1
