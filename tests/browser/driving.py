"""What a visitor does on a sampler page, for the browser tests and the benchmarks."""

from collections.abc import Callable
from urllib.parse import parse_qsl, urlsplit

from playwright.sync_api import Locator, Page, expect

PLAYER = ".mh-player[data-scene-id]"
FIRST_VISIT_MS = 180_000
"""A first visit may have to compile."""


def visit(page: Page, address: str) -> str:
    """Open a sampler page, wait until it is complete, and give its scene's id."""
    page.goto(address)
    return settle(page)


def settle(page: Page) -> str:
    """Wait for the verdict and the end of the redraw, and give the scene's id."""
    page.locator(".mh-verdict").wait_for(timeout=FIRST_VISIT_MS)
    page.locator('[data-test-script-state="notRunning"]').wait_for(timeout=FIRST_VISIT_MS)
    return scene_id(page)


def scene_id(page: Page) -> str:
    return page.locator(PLAYER).get_attribute("data-scene-id") or ""


def next_scene(page: Page, old: str) -> str:
    """Wait for another scene than `old`, and give its id."""
    expect(page.locator(PLAYER)).not_to_have_attribute("data-scene-id", old, timeout=FIRST_VISIT_MS)
    return settle(page)


def watch_clock(page: Page) -> Callable[[], dict[str, int]]:
    """Gives a function that counts the scenes from now, the clock's setbacks, and empty frames."""
    page.evaluate(
        """selector => {
            const seen = (window.clockSeen = { digests: new Set(), setbacks: 0, gaps: 0 });
            const look = () => {
                const player = document.querySelector(selector)?.player;
                seen.gaps += !player;
                if (player) {
                    seen.digests.add(player.scene.digest);
                    const looped = seen.time > 0.9 * player.duration;
                    seen.setbacks += player.time < seen.time && !looped;
                    seen.time = player.time;
                }
                requestAnimationFrame(look);
            };
            look();
        }""",
        PLAYER,
    )
    return lambda: page.evaluate(
        "({scenes: clockSeen.digests.size, setbacks: clockSeen.setbacks, gaps: clockSeen.gaps})"
    )


def slider(page: Page, label: str | None = None) -> Locator:
    """A slider in the sidebar, by default the first. Move it with `.press("ArrowRight")`."""
    return page.get_by_test_id("stSidebar").get_by_role("slider", name=label).first


def choose(page: Page, label: str, option: str) -> None:
    """Pick from a list in the sidebar."""
    page.get_by_test_id("stSidebar").get_by_role("combobox", name=label).first.click()
    page.get_by_role("option", name=option, exact=True).click()


def query(page: Page) -> dict[str, str]:
    return dict(parse_qsl(urlsplit(page.evaluate("location.href")).query))
