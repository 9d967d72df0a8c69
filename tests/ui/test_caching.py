import threading
import time
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

from modehop.caching import SharedCache, remembered, size_of
from modehop.sources import Attachment
from targets.errors import InputError


class Leave(Exception):
    pass


def leave(fraction):
    raise Leave


def test_callers_at_once_share_one_job():
    cache, calls, release = SharedCache(10_000), [], threading.Event()
    everyone, waiting = 6, set()

    def compute(report):
        calls.append(1)
        assert release.wait(20)
        return object()

    def wait(fraction):
        waiting.add(threading.get_ident())
        if len(waiting) == everyone:
            release.set()

    with ThreadPoolExecutor(everyone) as pool:
        values = list(pool.map(lambda _: cache.get("key", compute, wait), range(everyone)))
    assert len(calls) == 1
    assert all(value is cache.get("key", compute) for value in values)


def test_the_least_recently_used_go_first_and_bytes_stay_bounded():
    cache = SharedCache(30_000)
    for key in "abcad":
        cache.get(key, lambda _: np.zeros(1000))
        assert cache.bytes <= 30_000
    assert [key for key in "abcd" if key in cache] == ["a", "c", "d"]
    assert cache.get("huge", lambda _: np.zeros(10_000)).size == 10_000
    assert "huge" not in cache
    assert "d" in cache


def test_a_view_is_as_large_as_the_array_it_keeps_alive():
    assert size_of({"draws": [np.zeros(100_000)[:10]]}) > 800_000


def test_a_job_that_nobody_waits_for_ends():
    cache, ended = SharedCache(10_000), threading.Event()

    def endless(report):
        try:
            for _ in range(3000):
                report(0.5)
                time.sleep(0.01)
        finally:
            ended.set()

    with pytest.raises(Leave):
        cache.get("key", endless, leave)
    assert ended.wait(10)
    assert cache.get("key", lambda _: "afresh") == "afresh"


def test_a_job_goes_on_while_another_caller_waits():
    cache, staying, left = SharedCache(10_000), threading.Event(), threading.Event()

    def compute(report):
        assert left.wait(20)
        time.sleep(0.4)
        report(0.9)
        return "done"

    with ThreadPoolExecutor(1) as pool:
        stays = pool.submit(cache.get, "key", compute, lambda _: staying.set())
        assert staying.wait(20)
        with pytest.raises(Leave):
            cache.get("key", compute, leave)
        left.set()
        assert stays.result() == "done"


def test_an_error_reaches_the_caller_and_is_not_kept():
    def fail(report):
        raise InputError("no")

    cache = SharedCache(10_000)
    with pytest.raises(InputError, match="no"):
        cache.get("key", fail)
    assert cache.get("key", lambda _: 1) == 1


def test_when_the_first_caller_leaves_its_own_work_the_next_takes_over():
    cache, begun, joined = SharedCache(10_000), threading.Event(), threading.Event()

    def interrupted(report):
        begun.set()
        assert joined.wait(20)
        raise Leave

    with ThreadPoolExecutor(1) as pool:
        first = pool.submit(cache.get_here, "key", interrupted)
        assert begun.wait(20)
        assert cache.get_here("key", lambda _: "second", lambda _: joined.set()) == "second"
        with pytest.raises(Leave):
            first.result()
    assert cache.get_here("key", lambda _: "third") == "second"


def test_what_a_remembered_function_was_given_counts_towards_the_bytes(monkeypatch):
    monkeypatch.setattr("modehop.caching.CACHE", cache := SharedCache(10_000_000))
    named, upload = remembered(lambda _: object()), Attachment(np.zeros(100_000))
    assert named(upload) is named(upload)
    assert cache.bytes > 800_000


def test_a_nudge_reaches_a_waiter_at_once(monkeypatch):
    monkeypatch.setattr("modehop.turns._POLL_SECONDS", 1000)
    cache, heard = SharedCache(1000), threading.Event()

    def compute(report):
        cache.nudge("key")
        return heard.wait(20)

    assert cache.get("key", compute, lambda fraction: heard.set())
