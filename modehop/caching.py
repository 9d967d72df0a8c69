"""Work that is done once and shared between visitors, within a limit in bytes."""

import functools
import sys
import threading
import time
from collections import OrderedDict
from collections.abc import Callable, Hashable
from contextvars import copy_context
from dataclasses import dataclass, field
from typing import Any, TypeVar

import numpy as np

from modehop.turns import TURNS, Account

_Value = TypeVar("_Value")
Report = Callable[[float], None]

# A page that is redrawn for another reason comes back to its job within this time.
_GRACE_SECONDS = 0.35
_WITHOUT_PARTS = (str, int, float)


class _Abandoned(Exception):
    """Nobody is waiting for this job any more."""


@dataclass
class _Job:
    done: threading.Event = field(default_factory=threading.Event)
    news: threading.Condition = field(default_factory=threading.Condition)
    account: Account = field(default_factory=Account)
    nudges: int = 0
    fraction: float = 0.0
    waiting: int = 0
    last_left: float = 0.0
    value: Any = None
    error: BaseException | None = None

    def nudge(self) -> None:
        with self.news:
            self.nudges += 1
            self.news.notify_all()

    def await_news(self, heard: int) -> int:
        """Wait a moment, unless there are more nudges than were `heard`. Gives their number."""
        with self.news:
            if self.nudges == heard:
                self.news.wait(TURNS.poll_seconds)
            return self.nudges


class SharedCache:
    """Keeps the most recently used values. Callers that ask for one key at once share one job."""

    def __init__(self, most_bytes: int) -> None:
        self.most_bytes = most_bytes
        self.bytes = 0
        self._values: OrderedDict[Hashable, tuple[Any, int]] = OrderedDict()
        self._jobs: dict[Hashable, _Job] = {}
        self._lock = threading.Lock()

    def __contains__(self, key: Hashable) -> bool:
        return key in self._values

    def get(
        self, key: Hashable, compute: Callable[[Report], _Value], waiting: Report | None = None
    ) -> _Value:
        """The value for `key`, from `compute(report)` in a thread of its own if it is not known.

        `waiting(fraction)` is called in the caller's thread up to ten times a second, and may raise
        to stop waiting. Once nobody waits, the job's next `report(fraction)` ends it.
        """
        job, new = self._join(key)
        if new:
            work = functools.partial(self._work, key, job, compute)
            threading.Thread(target=copy_context().run, args=(work,), daemon=True).start()
        self._await(job, waiting)
        if job.error is not None:
            raise job.error
        return job.value

    def get_here(
        self,
        key: Hashable,
        compute: Callable[[Report], _Value],
        waiting: Report | None = None,
        delay: float = 0.0,
    ) -> _Value:
        """As `get`, but the first caller computes in its own thread. `delay` is its turn's.

        What that caller raises is its own, since it may only have left: the next one takes over.
        """
        while True:
            job, new = self._join(key)
            if new:
                self._work(key, job, compute, delay, waiting)
            self._await(job, waiting)
            if job.error is None:
                return job.value
            if new:
                raise job.error

    def nudge(self, key: Hashable) -> None:
        """Have those who wait for `key` call their `waiting` now."""
        if (job := self._jobs.get(key)) is not None:
            job.nudge()

    def hurry(self, key: Hashable) -> None:
        """If the job for `key` is under way, let it lose no more turns to a delay."""
        if (job := self._jobs.get(key)) is not None:
            job.account.hurried = True

    def _join(self, key: Hashable) -> tuple[_Job, bool]:
        """The job for `key`, and whether the caller has to start it."""
        with self._lock:
            if key in self._values:
                self._values.move_to_end(key)
                known = _Job(waiting=1, value=self._values[key][0])
                known.done.set()
                return known, False
            new = key not in self._jobs
            job = self._jobs.setdefault(key, _Job())
            job.waiting += 1
            return job, new

    def _await(self, job: _Job, waiting: Report | None) -> None:
        if job.done.is_set():
            return
        with TURNS.aside():
            try:
                heard = 0
                while not job.done.is_set():
                    heard = job.await_news(heard)
                    if waiting is not None and not job.done.is_set():
                        waiting(job.fraction)
            finally:
                with self._lock:
                    job.waiting -= 1
                    job.last_left = time.monotonic()

    def _work(
        self,
        key: Hashable,
        job: _Job,
        compute: Callable[[Report], Any],
        delay: float = 0.0,
        queued: Report | None = None,
    ) -> None:
        def check() -> None:
            with self._lock:
                if not job.waiting and time.monotonic() - job.last_left > _GRACE_SECONDS:
                    self._forget(key, job)
                    raise _Abandoned

        def report(fraction: float) -> None:
            job.fraction = fraction
            check()
            TURNS.pause()

        size = 0
        try:
            with TURNS.taken(
                check if queued is None else lambda: queued(job.fraction), job.account, delay
            ):
                job.value = compute(report)
            size = size_of((key, job.value))
        except BaseException as error:
            job.error = error
        with self._lock:
            self._forget(key, job)
            if job.error is None and size <= self.most_bytes:
                self._values[key] = job.value, size
                self.bytes += size
                while self.bytes > self.most_bytes:
                    self.bytes -= self._values.popitem(last=False)[1][1]
        job.done.set()
        job.nudge()

    def _forget(self, key: Hashable, job: _Job) -> None:
        if self._jobs.get(key) is job:
            del self._jobs[key]


CACHE = SharedCache(most_bytes=256_000_000)
"""Targets, views, runs, scenes and charts, for all of a server's visitors."""


def remembered(function: Callable[..., _Value]) -> Callable[..., _Value]:
    """Keep a function's results in `CACHE`. The arguments count towards the bytes too."""

    @functools.wraps(function)
    def shared(*arguments: Hashable) -> _Value:
        return CACHE.get_here((function, arguments), lambda _: function(*arguments))

    return shared


def size_of(value: object) -> int:
    """Roughly the bytes that a value keeps alive, through its containers and attributes."""
    total, seen, waiting = 0, set(), [value]
    while waiting:
        item = waiting.pop()
        if item is None or id(item) in seen or callable(item):
            continue
        seen.add(id(item))
        total += sys.getsizeof(item)
        if isinstance(item, _WITHOUT_PARTS):
            continue
        if isinstance(item, np.ndarray):
            waiting.append(item.base)
        elif isinstance(item, dict):
            waiting += item.values()
        elif isinstance(item, list | tuple):
            # The names of 10,000 coordinates are not worth a visit each.
            if item and len(item) > 100 and isinstance(item[0], str | float):
                total += len(item) * sys.getsizeof(item[0])
            else:
                waiting += item
        elif type(item).__module__.partition(".")[0] in ("modehop", "samplers", "targets"):
            waiting += getattr(item, "__dict__", {}).values()
    return total
