"""The page that every sampler is shown on: choose, run, show."""

import functools
import secrets
import time
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import TypeVar

import streamlit as st

from modehop.settings import Preset, Settings
from modehop.shows.registry import shows_for
from modehop.staging import HEAD_START_SECONDS, Staged, fitted, needs_one_chain, target_of
from modehop.turns import one_request
from modehop.ui.editors import editor_for
from modehop.ui.editors.table_views import coefficients
from modehop.ui.export_panel import export_panel
from modehop.ui.frame import open_page
from modehop.ui.notices import literal, notice, paragraph
from modehop.ui.presenting import present_button, presenting
from modehop.ui.report import brief_verdict, report
from modehop.ui.session import Session, session_for
from modehop.ui.sidebar import sidebar
from modehop.ui.stage import if_quick, play
from modehop.ui.widgets import bind
from modehop.warming import settle_heap, warm_in_background
from samplers.registry import SAMPLERS
from targets.errors import InputError

Extra = Callable[[Session, Staged], None]
"""Draws something more about the finished run. Its widgets may change the session's settings."""

FOOTERS: tuple[Extra, ...] = (coefficients, export_panel)
"""Drawn at the foot of every sampler page."""

_Example = TypeVar("_Example")
_SEEDS = 100_000
_MOST_PROBLEMS = 8


@one_request()
def sampler_page(*presets: Preset, extras: Sequence[Extra] = ()) -> None:
    """Draw the current page, whose title and samplers are in `modehop.site`.

    The page opens on the first preset, and each sampler on the first that uses it. `extras` are
    drawn between the stage and the verdict.
    """
    session = session_for(open_page(), presets)
    session.read_link()
    settings, target, failure = session.settings, None, None
    try:
        settings, target = fitted(settings)[0], target_of(settings)
    except InputError as error:
        failure = error
    usual_show = next((show.name for show in shows_for(settings.sampler)), None)
    settings = replace(settings, show=settings.show or usual_show)
    session.write_link(settings)
    large = presenting()

    @functools.cache
    def controls() -> None:
        if large:
            session.in_sidebar = None
        else:
            sidebar(session, target, settings.view)

    # After a slider move the sidebar is already right, so a quick run's scene goes ahead of it.
    ready = None
    if large or target is None or session.in_sidebar != (settings.sampler, settings.target):
        controls()
    elif not needs_one_chain(settings):
        ready = if_quick(settings)
        if ready is None:
            controls()

    # Each part keeps its place whatever the others hold, or the player would be built afresh.
    with st.container(horizontal=True, vertical_alignment="center", key="mh-header"):
        subject = f"{SAMPLERS[settings.sampler].title} · {settings.source.title}"
        st.title(literal(subject) if large else session.page.title, anchor=False, width="content")
        shows = st.container(width="content")
        with st.container(
            horizontal=True,
            vertical_alignment="center",
            key="mh-buttons",
            width="content",
            gap="xsmall",
        ):
            brief = st.container(width=140)
            if not large:
                _buttons(session, settings, presets)
            present_button(large)
    status = st.container(key="mh-status").empty()
    with st.container(key="mh-messages"):
        link_messages(session)
    shown = None
    with st.container(key="mh-stage"):
        try:
            if failure is not None:
                raise failure
            shown = play(session, settings, status, ready, when_slow=controls)
        except InputError as error:
            if settings.source.private and settings.attachment is None:
                notice("info", "Waiting for your file", [str(error)], kind="failure")
            else:
                notice("bad", "These settings cannot run", [str(error)], kind="failure")
    if large:
        if shown is not None:
            with brief:
                brief_verdict(shown.run)
        return
    if shown is None:
        controls()
        editor_for(settings.target).panel(session)
        return
    with shows:
        _show_chooser(session, shown)
    paragraph(shown.show.about)
    # Whatever arrives with the scene holds up its first frame. Quick edits skip all that follows.
    time.sleep(max(0.0, session.scene_sent + HEAD_START_SECONDS - time.monotonic()))
    controls()
    _draw_all([_editor_panel, *extras], session, shown, "mh-extras")
    with brief:
        brief_verdict(shown.run)
    report(shown.run, shown.view, session.key("report"))
    _draw_all(FOOTERS, session, shown, "mh-footers")
    settle_heap()
    warm_in_background()


def example_buttons(
    session: Session, examples: Mapping[str, _Example], choose: Callable[[_Example], None]
) -> None:
    """The menu of examples, by title, and the button for a new seed."""
    key = session.key("examples")
    st.menu_button(
        "Examples",
        list(examples),
        format_func=literal,
        key=key,
        on_click=lambda: choose(examples[st.session_state[key]]),
    )
    st.button(
        "New seed",
        key=session.key("new-seed"),
        help="Run again with other random numbers.",
        on_click=lambda: session.change(seed=secrets.randbelow(_SEEDS)),
    )


def _buttons(session: Session, settings: Settings, presets: Sequence[Preset]) -> None:
    by_title = {preset.title: preset for preset in presets}
    example_buttons(session, by_title, session.choose_preset)
    st.button(
        "Clear start",
        key=session.key("clear-start"),
        help="A click on the stage sets where the chain starts. This makes it random again.",
        disabled=settings.start is None,
        on_click=lambda: session.change(start=None, start_view=None),
    )


def link_messages(session: Session) -> None:
    if problems := session.link_problems:
        more = len(problems) - _MOST_PROBLEMS
        notes = [f"And {more} more."] if more > 0 else []
        notice("caution", "Part of this link was left out", problems[:_MOST_PROBLEMS], notes)
    if session.remark:
        notice("info", session.remark)


def _show_chooser(session: Session, shown: Staged) -> None:
    if len(shown.shows) > 1:
        titles = {show.name: literal(show.title) for show in shown.shows}
        st.segmented_control(
            "Picture",
            list(titles),
            format_func=titles.__getitem__,
            required=True,
            label_visibility="collapsed",
            **bind(
                session.key("show", shown.settings.sampler),
                shown.show.name,
                lambda name: session.change(show=name),
            ),
        )


def _editor_panel(session: Session, shown: Staged) -> None:
    editor_for(shown.settings.target).panel(session)


def _draw_all(extras: Sequence[Extra], session: Session, shown: Staged, key: str) -> None:
    with st.container(key=key):
        for extra in extras:
            try:
                extra(session, shown)
            except InputError as error:
                notice("bad", str(error))
