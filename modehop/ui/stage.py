"""The stage of a sampler page: progress and an opening while a run is made, then the scene."""

import time
from collections.abc import Callable
from contextlib import nullcontext, suppress
from dataclasses import replace

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from modehop.run import Unfinished
from modehop.scene import Scene
from modehop.settings import Settings
from modehop.staging import (
    HEAD_START_SECONDS,
    Progress,
    Staged,
    asked_show,
    needs_one_chain,
    opening,
    staged,
)
from modehop.ui.editors import editor_for
from modehop.ui.player import show_player
from modehop.ui.session import Session
from samplers.registry import SAMPLERS
from targets.errors import InputError

_QUIET_SECONDS = 0.3
# The browser mounts a part that it has just fetched, such as the player, only after a lull of
# 0.3 s. A bar that moved more often than this would hold the first picture back for seconds.
_BAR_SECONDS = 0.8
# Beside a playing scene the controls take longer to mount, and each move of the bar restarts that.
_MOUNT_SECONDS = 4.0
_PACE_SECONDS = 0.15
_WORTH_OPENING_SECONDS = 0.6
_LONG_SECONDS = 1.5
_PREVIEW_SECONDS = 0.3


def if_quick(settings: Settings) -> Staged | None:
    """The finished run, if it needs no progress bar. A slower one goes on, for `play` to join."""

    def give_up(progress: Progress) -> None:
        if progress.seconds > _QUIET_SECONDS:
            raise TimeoutError

    with suppress(TimeoutError, InputError):
        return staged(settings, give_up)
    return None


def play(
    session: Session,
    settings: Settings,
    status: DeltaGenerator,
    ready: Staged | None = None,
    when_slow: Callable[[], None] = lambda: None,
) -> Staged:
    """Run the settings and show the scene.

    Args:
        status: An `st.empty()` for the progress bar.
        when_slow: Called once, just before that bar appears.
    """
    finished: Staged | None = st.session_state.pop(session.key("finished"), None)
    finished = ready or finished
    if finished is None or finished.settings != settings:
        wait = _Wait(session, settings, status, when_slow)
        try:
            finished = staged(settings, wait, opens=True)
        finally:
            wait.end()
        if wait.scene is finished.scene:
            return finished
        if wait.scene is not None:
            # A page can use the player's key only once, so the whole run needs a redraw.
            st.session_state[session.key("finished")] = finished
            st.rerun()
    _show(session, finished)
    return finished


def _show(session: Session, shown: Staged, turn: str = "", interim: bool = False) -> None:
    click = show_player(shown.scene, key=session.key("player"), turn=turn, interim=interim)
    session.scene_sent = time.monotonic()
    if click is not None:
        editor_for(shown.settings.target).clicked(session, shown.settings, click)
        st.rerun()


class _Wait:
    """Watches a run. Once a widget moves, Streamlit raises from within this, which abandons it.

    It plays the run's own first chain as soon as that makes a picture. If that is far off, a
    separate short run fills the gap.
    """

    def __init__(
        self,
        session: Session,
        settings: Settings,
        status: DeltaGenerator,
        when_slow: Callable[[], None],
    ) -> None:
        self.session, self.settings, self.status = session, settings, status
        self.scene: Scene | None = None
        """The one that is playing meanwhile."""
        self._place: DeltaGenerator | None = None
        self._when_slow, self._final = when_slow, needs_one_chain(settings)
        self._playing = self._text = ""
        self._opened = self._part_played = self._tried_preview = self._compiling = False
        self._drawn = 0.0
        """When the bar last moved."""
        self._earliest: Progress | None = None
        self._tried_first: object = None

    def __call__(self, progress: Progress) -> None:
        self._draw(progress)
        if self._opened or progress.sampler != self.settings.sampler:
            return
        if self._final and progress.first is not None:
            self._open(progress)
        # The pace is taken between two reports, so that compiling does not count.
        if self._earliest is None or not 0 < self._earliest.fraction <= progress.fraction:
            self._earliest = progress
        seconds = progress.seconds - self._earliest.seconds
        done = progress.fraction - self._earliest.fraction
        if seconds < _PACE_SECONDS or done <= 0:
            return
        whole = seconds / done
        if (1 - progress.fraction) * whole < _WORTH_OPENING_SECONDS:
            return
        self._open(progress)
        if (
            self.scene is None
            and not self._tried_preview
            and self._is_far(progress, seconds, whole)
        ):
            self._preview(_PREVIEW_SECONDS / whole, progress)

    def end(self) -> None:
        if self._drawn:
            self.status.empty()

    def _is_far(self, progress: Progress, seconds: float, whole: float) -> bool:
        """Whether the run's own picture is a long way off, when the run takes `whole` seconds."""
        settings, needed = self.settings, 1.0
        if asked_show(settings).early is not None:
            if seconds < _LONG_SECONDS:  # Tuning may be shown, or end, well within the warm-up.
                return False
            needed = settings.sampler_parameters.get("warmup", SAMPLERS[settings.sampler].warmup)
        return (needed / settings.chains - progress.fraction) * whole > _LONG_SECONDS

    def _draw(self, progress: Progress) -> None:
        st.session_state.get(self.session.key("finished"))  # Reading lets Streamlit interrupt.
        # Between two kernels there is a moment with no compiling, and no progress either.
        self._compiling = progress.compiling or (self._compiling and not progress.fraction)
        slow = self._drawn or self._compiling or progress.seconds >= _QUIET_SECONDS
        now = time.monotonic()
        # The first bar brings the sidebar with it, which would hold up the scene's first frame.
        rest = _MOUNT_SECONDS if self._drawn else HEAD_START_SECONDS
        resting = self.scene is not None and now - self.session.scene_sent < rest
        if slow and not resting and now - self._drawn >= _BAR_SECONDS:
            self._draw_bar(progress)

    def _draw_bar(self, progress: Progress) -> None:
        title = SAMPLERS[progress.sampler].title
        if self._compiling:
            text = f"Compiling {title}. Only the first visit waits for this."
        elif self._playing:
            text = f"Showing {self._playing}. The whole run: {progress.fraction:.0%}"
        else:
            text = f"Running {title}: {progress.fraction:.0%}"
        if not self._drawn:
            self._when_slow()
        if text != self._text:
            self._text, self._drawn = text, time.monotonic()
            self.status.progress(min(max(progress.fraction, 0.0), 1.0), text)

    def _open(self, progress: Progress) -> None:
        if progress.first is None or progress.first is self._tried_first:
            return
        self._tried_first = progress.first
        with suppress(InputError):  # The whole run will say what is wrong, if anything is.
            first = progress.first()
            # If the whole first chain makes the final scene, that must not wait for the others.
            part = self._final and isinstance(first, Unfinished)
            if part and self._part_played:
                return
            if (shown := opening(self.settings, first, self._draw)) is not None:
                self._opened, self._part_played = not part, part
                self._play(shown, progress, "the first chain", "part" if part else "")

    def _preview(self, share: float, progress: Progress) -> None:
        """Play one chain that costs `share` of the whole run."""
        self._tried_preview = True
        settings = self.settings
        # A power of two, so that the next visitor finds the same preview in the cache.
        budget = 1 << int(max(1024, share * settings.budget * settings.chains)).bit_length() - 1
        short = replace(settings, chains=1, budget=min(budget, settings.budget))
        if short != settings:
            with suppress(InputError):  # Too short for this sampler to make a single move.
                self._play(staged(short, self._draw), progress, "a short preview", "preview")

    def _play(self, shown: Staged, progress: Progress, what: str, turn: str = "") -> None:
        self._playing, self.scene = what, shown.scene
        if self._drawn:
            self._draw_bar(progress)
        if self._place is None and turn:  # The first chain may yet take a preview's place.
            self._place = st.empty()
        whole = self._final and not turn
        with self._place or nullcontext():
            _show(self.session, shown, turn, interim=not whole)
