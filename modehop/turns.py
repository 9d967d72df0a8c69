"""Sharing a server's cores, so that quick work never waits long behind heavy work.

Work goes in the order in which it is due. Quick work is due when it is asked for, and the steps of
one request keep that place. Once work has had its allowance it is heavy, and each further slice of
it is due a little later.

Work that was asked for with a delay is patient, until it is heavy. It waits for a lull in quick
work, unless it is long overdue. A free core is not enough, since the two would share Python's lock.
"""

import math
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field

from modehop.threads import cores

AFTER_PICTURES = 5.0
"""The delay, in seconds, of work that only a verdict or a chart needs."""

_ALLOWANCE_SECONDS = 1.0
_HEAVY_DELAY_SECONDS = 3.0
# Longer than the gaps between the steps of one picture, in which its page is drawn.
_LULL_SECONDS = 0.1
# Patient work that is overdue by this much gives way no longer.
_PATIENCE_SECONDS = 15.0
# Work that cannot pause, such as compiling, loses its place to others after this long.
_LEASE_SECONDS = 0.5
_POLL_SECONDS = 0.1
_MOST_POLLS_A_SECOND = 40
_ASKED: ContextVar[float | None] = ContextVar("asked", default=None)


@contextmanager
def one_request() -> Iterator[None]:
    """All work within this is due now, so that a run's scene does not queue afresh after it."""
    token = _ASKED.set(time.monotonic())
    try:
        yield
    finally:
        _ASKED.reset(token)


@dataclass
class Account:
    """The processor time that one piece of work has had, in however many threads."""

    seconds: float = 0.0
    hurried: bool = False
    """Whether someone needs it now, so that it is not patient whatever its delay."""

    @property
    def heavy(self) -> bool:
        return self.seconds > _ALLOWANCE_SECONDS


@dataclass(eq=False)
class _Turn:
    account: Account
    due: float
    check: Callable[[], object]
    delayed: bool
    granted: threading.Event = field(default_factory=threading.Event)
    since: float = 0.0
    """When it last got its place."""
    charged: float = field(default_factory=time.thread_time)
    next_charge: float = 0.0

    @property
    def patient(self) -> bool:
        return self.delayed and not (self.account.hurried or self.account.heavy)

    @property
    def quick(self) -> bool:
        return not (self.patient or self.account.heavy)


class Turns:
    """Lets `places` threads work at once."""

    def __init__(self, places: int) -> None:
        self.places = places
        self._working: set[_Turn] = set()
        self._waiting: set[_Turn] = set()
        self._last_quick = -math.inf
        """When quick work last gave up a place."""
        self._lock = threading.Lock()
        self._local = threading.local()

    @property
    def poll_seconds(self) -> float:
        """How long a waiting thread sleeps. In a crowd it is longer, since waking costs too."""
        return max(_POLL_SECONDS, len(self._waiting) / _MOST_POLLS_A_SECOND)

    @contextmanager
    def taken(
        self,
        check: Callable[[], object] = lambda: None,
        account: Account | None = None,
        delay: float = 0.0,
    ) -> Iterator[None]:
        """Wait for a place and hold it. Long work must call `pause` often.

        Args:
            check: Called every `poll_seconds` while waiting. It may raise to give up.
            delay: Seconds for which this work can wait, if other work needs the cores.
        """
        due = (_ASKED.get() or time.monotonic()) + delay
        turn = _Turn(account or Account(), due, check, delayed=delay > 0)
        with self.aside():
            self._local.turn = turn
            try:
                self._queue(turn)
                yield
            finally:
                self._local.turn = None
                self._leave(turn)

    def pause(self) -> None:
        """Give way to any work that is due sooner. Outside a turn it does nothing."""
        if (turn := getattr(self._local, "turn", None)) is not None:
            self._queue(turn)

    @contextmanager
    def aside(self, delay: float = 0.0) -> Iterator[None]:
        """Give up this thread's place, if it has one, while it waits for something else.

        The rest of its work is then due `delay` seconds later.
        """
        turn, self._local.turn = getattr(self._local, "turn", None), None
        if turn is not None:
            self._leave(turn)
        try:
            yield
        finally:
            self._local.turn = turn
        if turn is not None:
            turn.charged, turn.due = time.thread_time(), turn.due + delay
            turn.delayed |= delay > 0
            self._queue(turn)

    def _queue(self, turn: _Turn) -> None:
        if time.monotonic() > turn.next_charge:  # Reading a thread's clock is a slow call.
            self._charge(turn)
        with self._lock:
            if turn.account.heavy:
                turn.due = time.monotonic() + _HEAVY_DELAY_SECONDS
            turn.granted.clear()
            self._working.discard(turn)
            self._waiting.add(turn)
            self._grant()
        while not turn.granted.wait(self.poll_seconds):
            turn.check()
            with self._lock:
                self._grant()

    def _leave(self, turn: _Turn) -> None:
        self._charge(turn)
        with self._lock:
            if turn.quick and turn in self._working:
                self._last_quick = time.monotonic()
            self._working.discard(turn)
            self._waiting.discard(turn)
            self._grant()

    def _charge(self, turn: _Turn) -> None:
        before, turn.charged = turn.charged, time.thread_time()
        turn.next_charge = time.monotonic() + _POLL_SECONDS
        with self._lock:
            turn.account.seconds += turn.charged - before

    def _grant(self) -> None:
        now = time.monotonic()
        self._working = {t for t in self._working if now - t.since < _LEASE_SECONDS}
        if (free := self.places - len(self._working)) <= 0:
            return
        busy = now - self._last_quick < _LULL_SECONDS or any(
            turn.quick for turn in self._working | self._waiting
        )
        ready = [
            turn
            for turn in self._waiting
            if not (busy and turn.patient and now < turn.due + _PATIENCE_SECONDS)
        ]
        for turn in sorted(ready, key=lambda one: one.due)[:free]:
            self._waiting.remove(turn)
            self._working.add(turn)
            turn.since = now
            turn.granted.set()


TURNS = Turns(cores())
