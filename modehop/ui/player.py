"""The player as a Streamlit component. See docs/player.md."""

import functools
import json
import math
from importlib.metadata import version
from typing import Literal

import streamlit as st
from streamlit.components.v1 import declare_component
from streamlit.components.v2.types import ComponentRenderer

from modehop.scene import Scene, player_css, player_script, plotly_script
from modehop.scene.encode import to_pooled_json

_version = functools.cache(version)


def show_player(
    scene: Scene,
    key: str,
    *,
    height: int | Literal["fit", "window"] = "fit",
    turn: str = "",
    interim: bool = False,
) -> tuple[float, float] | None:
    """Play a scene. Returns a click's data coordinates, only on the rerun that the click causes.

    Args:
        height: Of the whole player. "fit" takes what the window has left below the page's header,
            "window" takes all of the window, and a number is in CSS pixels.
        turn: Streamlit takes a key once in a run of a page. Another turn gives the same player a
            further scene within that run.
        interim: Whether the run's own scene is yet to come. It is marked so in the message.
    """
    text, pool = to_pooled_json(scene)
    options = json.dumps(
        {"interim": interim, "height": height, "plotly": _serve_plotly(), "key": key}
    )
    # As bytes, which Streamlit passes on without walking through them. Base64 needs no escaping.
    arrays = ",".join(f'"{data}"' for data in pool)
    packed = f'{options[:-1]},"scene":{text},"pool":[{arrays}]}}'.encode()
    result = _component()(key=key + turn, data=packed, on_click_change=lambda: None)
    match result.get("click"):
        case [int() | float() as x, int() | float() as y] if math.isfinite(x) and math.isfinite(y):
            return float(x), float(y)
    return None


@functools.cache
def _component() -> ComponentRenderer:
    script = player_script("streamlit") + "export default render;\n"
    return st.components.v2.component(
        "modehop_player", js=script, css=player_css(), isolate_styles=False
    )


def _serve_plotly() -> str:
    """The path, from the app's root, of the plotly.js that came with the Python package."""
    script = plotly_script()
    name = declare_component("plotly", path=script.parent).name
    return f"component/{name}/{script.name}?v={_version('plotly')}"
