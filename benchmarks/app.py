"""Each sampler page on its defaults: frames a second, scene size, and slider-to-picture time.

    python -m benchmarks.app [--moves 12] [--slider LABEL] [PAGE ...]

The time runs from a key press on the page's first slider to the first frame of the new scene, and
every run is new to the cache. The bare page feeds the player that same page's default scene.
"""

import argparse
import pickle
import statistics
import tempfile
from pathlib import Path

from playwright.sync_api import Browser, Page, ViewportSize

from modehop.links import from_query
from modehop.scene import to_json
from modehop.settings import Settings
from modehop.site import SAMPLER_PAGES
from modehop.staging import staged
from modehop.warming import warm_all
from tests.browser.chromium import LAPTOP, launch
from tests.browser.driving import FIRST_VISIT_MS, PLAYER, query, slider, visit
from tests.browser.server import serve

_WINDOW = ViewportSize(width=LAPTOP["width"], height=LAPTOP["height"])
_BARE = Path(__file__).with_name("app_bare.py")
_TIME_NEXT_PICTURE = """selector => {
  const id = () => document.querySelector(selector)?.dataset.sceneId, old = id();
  window.delay = new Promise(resolve => addEventListener("keydown", event => {
    const frame = () => id() && id() !== old
      ? requestAnimationFrame(() => resolve(performance.now() - event.timeStamp))
      : requestAnimationFrame(frame);
    frame();
  }, {once: true, capture: true}));
}"""
_FRAMES_A_SECOND = """selector => new Promise(resolve => {
  const player = document.querySelector(selector), began = performance.now();
  let frames = 0, last = player.dataset.time;
  const frame = now => {
    frames += player.dataset.time !== last;
    last = player.dataset.time;
    now - began < 3000 ? requestAnimationFrame(frame) : resolve(1000 * frames / (now - began));
  };
  requestAnimationFrame(frame);
})"""


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("pages", nargs="*", default=[page.path for page in SAMPLER_PAGES])
    parser.add_argument("--moves", type=int, default=12)
    parser.add_argument("--slider", help="another one's label; it needs 5 notches for 4 moves")
    options = parser.parse_args()
    warm_all()
    print(f"{'page':14}{'frames/s':>9}{'scene kB':>10}{'page ms':>9}{'bare ms':>9}{'ratio':>7}")
    with launch() as browser, serve() as address:
        for path in options.pages:
            frames, size, own, bare = measure(
                browser, f"{address}/{path}", options.moves, options.slider
            )
            print(
                f"{path:14}{frames:9.0f}{size / 1000:10.0f}{own:9.0f}{bare:9.0f}{own / bare:7.2f}",
                flush=True,
            )
    print(f"{'goal':14}{60:9}{'< 500':>10}{'≤ 2.5':>25}")


def measure(
    browser: Browser, address: str, moves: int, label: str | None = None
) -> tuple[float, int, float, float]:
    """Frames a second, the scene's bytes, and the median delays of the page and the bare page."""
    with browser.new_context(viewport=_WINDOW) as context, tempfile.TemporaryDirectory() as folder:
        page = context.new_page()
        visit(page, address)
        scene = staged(from_query(query(page), Settings("normal", "rwm"))[0]).scene
        # A new tab stands still once, while the browser reads Plotly.
        page.locator(f"{PLAYER} .js-plotly-plot").first.wait_for(state="attached")
        page.wait_for_timeout(1000)
        frames = page.evaluate(_FRAMES_A_SECOND, PLAYER)
        file = Path(folder, "scene")
        file.write_bytes(pickle.dumps(scene))
        own, bare, reached = [], [], None
        with serve(_BARE, {"MODEHOP_BARE_SCENE": str(file)}) as yardstick:
            # In turns, so that a busy moment falls on both; with new seeds, to stay uncached.
            for seed in range(1000, 1000 + -(-moves // 4)):
                own += _delays(page, reached or f"{address}?seed={seed}", label)
                # A new seed would not make a target new, so such a slider carries on instead.
                reached = page.url if label else None
                bare += _delays(page, yardstick)
            page.goto("about:blank")
    return frames, len(to_json(scene).encode()), statistics.median(own), statistics.median(bare)


def _delays(page: Page, address: str, label: str | None = None) -> list[float]:
    """Milliseconds for four moves of a slider, after one that is not timed."""
    page.goto(address)
    page.locator(PLAYER).wait_for(timeout=FIRST_VISIT_MS)
    delays = []
    for _ in range(5):
        page.locator('[data-test-script-state="notRunning"]').wait_for()
        page.wait_for_timeout(700)
        page.evaluate(_TIME_NEXT_PICTURE, PLAYER)
        slider(page, label).press("ArrowRight")
        delays.append(page.evaluate("window.delay"))
    return delays[1:]


if __name__ == "__main__":
    main()
