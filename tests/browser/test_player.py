"""The player's controls, in a plain page and inside Streamlit."""

from pathlib import Path

import pytest
from playwright.sync_api import expect

from modehop.scene import encode
from tests.browser.plain_page import open_plain, update
from tests.browser.player_scenes import everything, walk
from tests.browser.server import serve

pytestmark = pytest.mark.browser

PICTURE = "document.querySelector('.mh-stage canvas').toDataURL()"


@pytest.fixture(scope="module")
def bare_app(browser):
    with serve(Path(__file__).with_name("player_app.py")) as address:
        yield address


def root(page):
    return page.locator(".mh-player")


def now(page):
    return float(root(page).get_attribute("data-time"))


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def plotted_range(page):
    expect(page.locator(".mh-plot").first).to_contain_class("mh-showing")
    return page.evaluate("document.querySelector('.mh-plot').layout.xaxis.range")


def at(page, x, y):
    """The window's pixel for a point of the unzoomed walk, by the area that Plotly drew."""
    page.wait_for_selector(".mh-showing")
    box = page.locator(".nsewdrag").bounding_box()
    return box["x"] + box["width"] * (x + 4) / 8, box["y"] + box["height"] * (4 - y) / 8


def drag(page, start, end):
    page.mouse.move(*start)
    page.mouse.down()
    page.mouse.move(*end, steps=3)
    page.mouse.up()


def test_moves_on_arrival_and_rests_when_paused(page):
    open_plain(page, walk())
    page.wait_for_function(f"(before) => {PICTURE} !== before", arg=page.evaluate(PICTURE))
    press(page, "Pause")
    time, picture = now(page), page.evaluate(PICTURE)
    page.wait_for_timeout(200)
    assert (now(page), page.evaluate(PICTURE)) == (time, picture)
    press(page, "Play")
    page.wait_for_function("(time) => player.time > time", arg=time)


def test_step_scrub_speed_restart_and_loop(page):
    open_plain(page, walk())
    for button, time in [("Step forward", 10), ("Step forward", 20), ("Step back", 10)]:
        press(page, button)
        assert now(page) == time
    expect(page.locator(".mh-caption")).to_have_text("✓ Accepted.")
    page.get_by_role("slider", name="Time").fill("500")
    assert now(page) == 15
    page.get_by_role("combobox", name="Speed").select_option("16")
    press(page, "Restart")
    assert now(page) < 15
    # At normal speed the end is 30 seconds away.
    page.wait_for_function("player.time === 30", timeout=10_000)
    page.wait_for_function("player.time < 30", timeout=10_000)


def test_keys(page):
    open_plain(page, walk())
    page.keyboard.press("Space")
    expect(root(page)).to_have_attribute("data-playing", "false")
    page.keyboard.press("Tab")
    for key, time in [("End", 30), ("ArrowLeft", 20), ("ArrowLeft", 10), ("ArrowRight", 20)]:
        page.keyboard.press(key)
        assert now(page) == time
    for key, zoomed in [("+", "true"), ("0", "false")]:
        page.keyboard.press(key)
        expect(root(page)).to_have_attribute("data-zoomed", zoomed)
    page.keyboard.press("]")
    expect(page.get_by_role("combobox", name="Speed")).to_have_value("2")
    page.keyboard.press("Home")
    assert now(page) < 10


def test_reduced_motion_shows_the_poster_paused(page):
    page.emulate_media(reduced_motion="reduce")
    open_plain(page, walk(poster=12))
    page.wait_for_timeout(100)
    assert (now(page), root(page).get_attribute("data-playing")) == (12, "false")
    update(page, walk(seed=1))
    assert now(page) == 30


def test_clock_follows_the_id_and_zoom_the_view_key(page):
    open_plain(page, walk(id="a", view_key="one"))
    page.evaluate("player.seek(20); player.stage.zoomBy(0.5)")
    update(page, walk(seed=1, id="a", view_key="one"))
    assert now(page) >= 20
    update(page, walk(seed=2, id="b", view_key="one"))
    assert now(page) < 10
    expect(root(page)).to_have_attribute("data-zoomed", "true")
    update(page, walk(seed=2, id="b", view_key="two"))
    expect(root(page)).to_have_attribute("data-zoomed", "false")


def test_markup_stays_text(page):
    text = "<b>a</b></script><img src=x>"
    open_plain(page, everything(text), plotly=True)
    expect(page.locator(".mh-caption")).to_have_text(f"✗ {text}")
    expect(page.locator(".xtick text", has_text=text)).to_have_count(1)
    assert root(page).locator("b, img, tspan[style]").count() == 0


def test_a_zoom_overrides_the_camera_and_still_points_have_hover_text(page):
    page.emulate_media(reduced_motion="reduce")
    open_plain(page, everything("<i>"), plotly=True)
    area = page.locator(".mh-plot").first.locator(".nsewdrag")
    area.wait_for()
    page.evaluate("player.seek(0)")
    box = area.bounding_box()
    x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
    drag(page, (x - 100, y + 100), (x + 100, y - 100))
    page.evaluate("player.seek(10)")
    assert plotted_range(page)[1] < 4
    area.hover()
    expect(page.locator(".hovertext")).to_have_text("<i> mode (0, 0)")


@pytest.mark.parametrize("size", [(1366, 768), (1920, 1080), (390, 800)])
def test_fits_the_window_or_stacks(page, size):
    open_plain(page, everything())
    width, height = size
    page.set_viewport_size({"width": width, "height": height})
    page.wait_for_function("player.stage.width === player.root.clientWidth")
    assert page.evaluate("document.documentElement.scrollWidth") == width
    box = root(page).bounding_box()
    lefts = page.evaluate("player.stage.panels.slice(0, 4).map((panel) => panel.cell.left)")
    if width > 600:
        assert height - 60 < box["y"] + box["height"] <= height
    assert len(set(lefts)) == (2 if width > 600 else 1)


def test_a_scene_comes_through_streamlit_whole(page, bare_app):
    page.goto(f"{bare_app}?everything=1")
    sent = encode(everything())
    expect(root(page)).to_have_attribute("data-scene-id", sent["id"], timeout=30_000)
    assert root(page).evaluate("root => root.player.encoded") == sent


def test_inside_streamlit(page, bare_app):
    page.goto(bare_app)
    expect(root(page)).to_have_attribute("data-scene-id", "seed-0", timeout=30_000)

    page.mouse.click(*at(page, 2, -1))
    expect(page.get_by_text("click: [2.0, -1.0]")).to_be_visible()

    drag(page, at(page, -1, 2), at(page, 3, -2))
    zoomed = plotted_range(page)
    assert zoomed == pytest.approx([-1, 3], abs=0.03)
    page.get_by_role("slider", name="Seed").press("ArrowRight")
    expect(root(page)).to_have_attribute("data-scene-id", "seed-1")
    expect(page.get_by_text("click: None")).to_be_visible()
    assert plotted_range(page) == zoomed

    page.get_by_text("Notice").click()
    expect(page.get_by_text("This moves the player")).to_be_visible()
    expect(root(page)).to_have_attribute("data-zoomed", "true")
    press(page, "Reset zoom")
    assert plotted_range(page) == [-4, 4]

    page.keyboard.down("Shift")
    drag(page, at(page, 0, 0), at(page, 2, 0))
    page.keyboard.up("Shift")
    assert plotted_range(page) == pytest.approx([-6, 2], abs=0.03)
    page.mouse.dblclick(*at(page, 0, 0))
    assert plotted_range(page) == [-4, 4]
    expect(page.get_by_text("click: None")).to_be_visible()

    expect(root(page)).to_have_attribute("data-theme", "light")
    page.emulate_media(color_scheme="dark")
    expect(root(page)).to_have_attribute("data-theme", "dark")
