"""A class on one server: response against a lone visitor's, memory, and whose scene is whose.

    python -m benchmarks.classroom [--visitors 30] [--seconds 300] [--heavy 0] [--readers 0]

The visitors are spread evenly over the sampler pages. Each has a seed of their own, so no run is
shared between two of them. A move puts a random sidebar slider, the budget included, on a random
notch within five of where the page opened. The next comes 2 to 6 s after the picture. The lone
visitor moves in the same way, on each page in turn. A response is the time until the run's final
scene has arrived; a preview or a part of the first chain does not count.
"""

import argparse
import asyncio
import time
from collections.abc import Sequence
from contextlib import AsyncExitStack
from random import Random

import numpy as np
import psutil

from benchmarks.classroom_checks import mixed_up
from benchmarks.classroom_visitor import Move, Visitor, visiting
from modehop.site import SAMPLER_PAGES
from modehop.warming import warm_all
from tests.browser.server import serve

_PATHS = [page.path for page in SAMPLER_PAGES]
_PAUSE_SECONDS = (2, 6)
_HEAVY = (("classics", "budget=10000000000&seed={}"), ("compare", "budget=10000000&seed={}"))


async def alone(address: str, moves: int, first_seed: int) -> list[Visitor]:
    visitors = []
    for seed, path in enumerate(_PATHS, first_seed):
        async with visiting(address, path, f"seed={seed}") as visitor:
            await visitor.open()
            rng = Random(seed)
            for _ in range(moves):
                await visitor.move(rng)
                await visitor.finish()
            visitors.append(visitor)
    return visitors


async def together(
    address: str, count: int, seconds: float, heavy: int, server: psutil.Process, readers: int = 0
) -> tuple[list[Visitor], list[float]]:
    """The visitors, and the server's megabytes at each second."""
    memory: list[float] = []

    async def attend(visitor: Visitor, rng: Random) -> None:
        await asyncio.sleep(rng.uniform(0, _PAUSE_SECONDS[1]))
        while time.monotonic() < end:
            await visitor.move(rng)
            if visitor in visitors[:readers]:
                await visitor.finish()
            await asyncio.sleep(rng.uniform(*_PAUSE_SECONDS))
        await visitor.finish()

    async def weigh() -> None:
        while time.monotonic() < end:
            memory.append(server.memory_info().rss / 1e6)
            await asyncio.sleep(1)

    async with AsyncExitStack() as stack:
        visitors = [
            await stack.enter_async_context(
                visiting(address, _PATHS[index % len(_PATHS)], f"seed={1000 + index}")
            )
            for index in range(count)
        ]
        await asyncio.gather(*(visitor.open() for visitor in visitors))
        for index in range(heavy):
            path, query = _HEAVY[index % len(_HEAVY)]
            hog = await stack.enter_async_context(visiting(address, path, query.format(index)))
            await hog.send(Move())
        end = time.monotonic() + seconds
        await asyncio.gather(weigh(), *(attend(v, Random(i)) for i, v in enumerate(visitors)))
    return visitors, memory


def _row(title: str, visitors: Sequence[Visitor]) -> float:
    """Prints the times, and gives the 95th percentile of the responses."""
    moves = [move for visitor in visitors for move in visitor.moves]
    pictures = 1000 * np.percentile([move.picture or 0.0 for move in moves], [50, 95, 100])
    finished = [move.page for move in moves if move.page is not None]
    pages = 1000 * np.percentile(finished, [50, 95])
    times = "".join(f"{ms:9.0f}" for ms in (*pictures, *pages))
    print(f"{title:8}{len(moves):6}{times}{len(moves) - len(finished):12}", flush=True)
    return float(pictures[1])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--visitors", type=int, default=30)
    parser.add_argument("--seconds", type=float, default=300)
    parser.add_argument("--heavy", type=int, default=0, help="more visitors, with endless work")
    parser.add_argument("--readers", type=int, default=0, help="who wait for every verdict")
    parser.add_argument("--lone-moves", type=int, default=10, help="on each page")
    parser.add_argument("--recompute", type=int, default=100, help="scenes to make afresh")
    options = parser.parse_args()
    warm_all()
    print(f"{'':14}{'picture, ms':>27}{'whole page, ms':>18}")
    heads = "".join(f"{head:>9}" for head in ("median", "95%", "longest", "median", "95%"))
    print(f"{'':9}moves{heads}  unfinished")
    with serve() as address:
        (server,) = (p for p in psutil.Process().children() if "streamlit" in p.cmdline())
        asyncio.run(alone(address, 0, 1))  # Loads every page's kernels.
        lone = asyncio.run(alone(address, options.lone_moves, 100))
        usual, used = _row("alone", lone), sum(server.cpu_times()[:2])
        crowd, memory = asyncio.run(
            together(
                address, options.visitors, options.seconds, options.heavy, server, options.readers
            )
        )
        used = sum(server.cpu_times()[:2]) - used
    if options.readers:
        _row("readers", crowd[: options.readers])
    print(f"95th percentile: {_row('class', crowd) / usual:.1f} times a lone visitor's (goal 5)")
    moves = [move for visitor in crowd for move in visitor.moves]
    print(f"Server's processor time: {1000 * used / (len(moves) + len(crowd)):.0f} ms a move")
    slowest = max(moves, key=lambda move: move.picture or 0.0)
    print(f"Longest wait: after {slowest.key} went to {slowest.label}")
    fifths = ", ".join(f"{part.max():.0f}" for part in np.array_split(memory, 5) if part.size)
    print(f"Most memory in each fifth of the time: {fifths} MB (goal: level, under 2,000)")
    errors = [error for visitor in lone + crowd for error in visitor.errors]
    wrong = mixed_up(crowd, options.recompute)
    refused = sum(move.scene_id is None for move in moves)
    print(f"{len(errors)} errors, {len(wrong)} wrong answers, {refused} settings refused")
    if errors or wrong:
        raise SystemExit("\n".join(errors + wrong))


if __name__ == "__main__":
    main()
