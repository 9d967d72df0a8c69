"""One visitor's state on one sampler page, kept in step with the address bar."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import streamlit as st

from modehop.choices import Choices
from modehop.links import PAGE_PREFIX, PRESENT, from_query, holds_settings, to_query
from modehop.settings import Preset, Settings
from modehop.site import Page
from modehop.staging import fitted
from samplers.registry import SAMPLERS
from targets.errors import InputError


class Session:
    """Its methods suit widget callbacks. Anywhere else, follow them with `st.rerun()`."""

    def __init__(self, page: Page, presets: Sequence[Preset]) -> None:
        self.page = page
        self.choices = Choices(presets)
        self.link_problems: list[str] = []
        self.remark: str | None = None
        self.in_sidebar: tuple[str, str] | None = None
        """The sampler and target whose controls are on the screen."""
        self.swept: set[str] = set()
        """The target's parameters that the page varies itself, so that they need no widget."""
        self.scene_sent = 0.0
        """When the last one left for the browser, by `time.monotonic`."""
        self._edited = False
        self._written: dict[str, str] = {}

    @property
    def settings(self) -> Settings:
        """As asked for. A view or start that the target cannot take waits here until it can."""
        return self.choices.settings

    def update(self, settings: Settings) -> None:
        self._edit().update(settings)

    def change(self, **fields: Any) -> None:
        self.update(replace(self.settings, **fields))

    def set_target_parameters(self, /, **values: Any) -> None:
        self.update(self.settings.with_target_parameters(**values))

    def set_sampler_parameters(self, /, **values: Any) -> None:
        self.update(self.settings.with_sampler_parameters(**values))

    def choose_preset(self, preset: Preset) -> None:
        self._edit().choose_preset(preset)

    def choose_target(self, name: str) -> None:
        self._edit().choose_target(name)

    def choose_sampler(self, name: str) -> None:
        self.remark = self._edit().choose_sampler(name)

    def key(self, *words: str) -> str:
        """A widget key that no other page shares."""
        return "-".join((self.page.path, *words))

    def read_link(self) -> None:
        """Follow the address if it is new: a link was opened, or the Back button pressed."""
        query = st.query_params.to_dict()
        query.pop(PRESENT, None)
        if not holds_settings(query):  # The visitor has come from another page.
            self.in_sidebar = None
        # After a quick second edit, the browser still sends the address from before the first.
        if self._edited or query == self._written or not holds_settings(query):
            return
        sampler = query.get("sampler", "").strip()
        known = sampler in SAMPLERS and sampler != self.settings.sampler
        base = self.choices.defaults(sampler) if known else self.settings
        settings, self.link_problems = from_query(query, base)
        self.remark = None
        self.choices.update(settings)
        try:
            self.link_problems += fitted(settings)[1]
        except InputError:  # The stage will say what is wrong with the target.
            return

    def write_link(self, settings: Settings) -> None:
        query = st.query_params.to_dict()
        own = {name: text for name, text in query.items() if name.startswith(PAGE_PREFIX)}
        wanted = to_query(settings) | own
        mode = {PRESENT: query.pop(PRESENT)} if PRESENT in query else {}
        if wanted != query:
            st.query_params.from_dict(wanted | mode)
        self._written, self._edited = wanted, False

    def _edit(self) -> Choices:
        self._edited, self.link_problems, self.remark = True, [], None
        return self.choices


def session_for(page: Page, presets: Sequence[Preset]) -> Session:
    key = f"session:{page.path}"
    if key not in st.session_state:
        st.session_state[key] = Session(page, presets)
    return st.session_state[key]
