import threading
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from contextvars import copy_context
from itertools import islice
from types import SimpleNamespace

import pytest

from modehop import turns
from modehop.experiments import Task, stream
from modehop.turns import Account, Turns, one_request


class Leave(Exception):
    pass


@pytest.fixture
def endless_lease(monkeypatch):
    monkeypatch.setattr(turns, "_LEASE_SECONDS", 1000)


def queued(pool, shared, work, **options):
    """Starts `work` in a turn, and returns once it is waiting for one."""
    waiting = threading.Event()

    def in_turn():
        with shared.taken(waiting.set, **options):
            work()

    future = pool.submit(in_turn)
    assert waiting.wait(20)
    return future


def test_quick_work_goes_ahead_of_heavy_and_patient_work(endless_lease, monkeypatch):
    monkeypatch.setattr(turns, "_HEAVY_DELAY_SECONDS", 200)
    monkeypatch.setattr(turns, "_LULL_SECONDS", 0)
    shared, order = Turns(1), []
    with ThreadPoolExecutor(4) as pool, shared.taken():
        queued(pool, shared, lambda: order.append("heavy"), account=Account(seconds=60))
        queued(pool, shared, lambda: order.append("patient"), delay=100)
        queued(pool, shared, lambda: order.append("first"))
        queued(pool, shared, lambda: order.append("second"))
    assert order == ["first", "second", "patient", "heavy"]


@pytest.mark.parametrize(
    ("patience", "first"), [(100, ["quick", "patient"]), (0, ["patient", "quick"])]
)
def test_overdue_patient_work_lets_quick_work_pass_for_a_time_but_not_heavy_work(
    endless_lease, monkeypatch, patience, first
):
    monkeypatch.setattr(turns, "_HEAVY_DELAY_SECONDS", 50)
    monkeypatch.setattr(turns, "_PATIENCE_SECONDS", patience)
    monkeypatch.setattr(turns, "_LULL_SECONDS", 0)
    shared, order = Turns(1), []
    with ThreadPoolExecutor(3) as pool, shared.taken():
        queued(pool, shared, lambda: order.append("patient"), delay=0.001)
        queued(pool, shared, lambda: order.append("heavy"), account=Account(seconds=60))
        queued(pool, shared, lambda: order.append("quick"))
    assert order == [*first, "heavy"]


def test_patient_work_takes_no_free_place_until_there_is_a_lull(endless_lease, monkeypatch):
    monkeypatch.setattr(turns, "_LULL_SECONDS", 100)
    shared, done = Turns(2), threading.Event()
    with ThreadPoolExecutor(1) as pool:
        with shared.taken():
            queued(pool, shared, done.set, delay=1)
        assert not done.wait(0.3)
        monkeypatch.setattr(turns, "_LULL_SECONDS", 0)
        assert done.wait(5)


def test_patient_work_goes_on_beside_heavy_work(endless_lease, monkeypatch):
    monkeypatch.setattr(turns, "_LULL_SECONDS", 100)
    shared = Turns(2)

    def patient():
        with shared.taken(delay=100):
            return "served"

    with ThreadPoolExecutor(1) as pool, shared.taken(account=Account(seconds=60)):
        assert pool.submit(patient).result(20) == "served"


def test_work_that_steps_aside_for_a_delay_loses_its_place(endless_lease):
    shared, order = Turns(1), []
    with ThreadPoolExecutor(2) as pool, shared.taken():
        queued(pool, shared, lambda: (time.sleep(0.2), order.append("first")))
        queued(pool, shared, lambda: order.append("second"))
        with shared.aside(delay=100):
            pass
        order.append("the rest")
    assert order == ["first", "second", "the rest"]


def test_the_steps_of_one_request_keep_its_place(endless_lease):
    shared, order = Turns(1), []
    with one_request():
        earlier = copy_context()
    with ThreadPoolExecutor(2) as pool, shared.taken():
        queued(pool, shared, lambda: order.append("later request"))
        within = SimpleNamespace(submit=lambda work: pool.submit(earlier.run, work))
        queued(within, shared, lambda: order.append("second step"))
    assert order == ["second step", "later request"]


def test_work_gives_way_once_it_has_had_its_allowance(endless_lease, monkeypatch):
    monkeypatch.setattr(turns, "_HEAVY_DELAY_SECONDS", 200)
    shared, done = Turns(1), threading.Event()
    with ThreadPoolExecutor(1) as pool, shared.taken():
        queued(pool, shared, done.set)
        monkeypatch.setattr(turns, "_ALLOWANCE_SECONDS", 1000)
        shared.pause()
        assert not done.is_set()
        monkeypatch.setattr(turns, "_ALLOWANCE_SECONDS", 0)
        shared.pause()
        assert done.is_set()


def test_heavy_work_is_not_put_off_for_ever(endless_lease, monkeypatch):
    monkeypatch.setattr(turns, "_HEAVY_DELAY_SECONDS", 0.1)
    shared, order = Turns(1), []
    with ThreadPoolExecutor(2) as pool, shared.taken():
        queued(pool, shared, lambda: order.append("heavy"), account=Account(seconds=60))
        time.sleep(0.1)
        queued(pool, shared, lambda: order.append("quick"))
    assert order == ["heavy", "quick"]


def test_work_that_cannot_pause_holds_nobody_up():
    shared, done = Turns(1), threading.Event()
    with ThreadPoolExecutor(1) as pool, shared.taken():

        def work():
            with shared.taken():
                done.set()

        pool.submit(work)
        assert done.wait(20)


def test_a_place_is_free_while_its_holder_stands_aside(endless_lease):
    shared, done = Turns(1), threading.Event()
    with ThreadPoolExecutor(1) as pool, shared.taken():
        queued(pool, shared, done.set)
        with shared.aside():
            assert done.wait(20)


def test_leaving_the_queue_takes_no_place(endless_lease):
    shared = Turns(1)

    def leave():
        raise Leave

    def impatient():
        with shared.taken(leave):
            return "served"

    with ThreadPoolExecutor(1) as pool:
        with shared.taken(), pytest.raises(Leave):
            pool.submit(impatient).result()
        assert pool.submit(impatient).result() == "served"


def test_an_experiment_waits_for_its_turn(endless_lease, monkeypatch):
    monkeypatch.setattr("modehop.experiments.runner.TURNS", shared := Turns(1))
    with closing(stream([Task(doubled, {"x": 2})])) as steps:
        with shared.taken():
            assert not any(step.results for step in islice(steps, 4))
        assert list(steps)[-1].results[0].value == 4


def doubled(x):
    return 2 * x
