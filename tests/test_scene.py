import base64
import json

import numpy as np
import pytest

from modehop import scene as s
from modehop.paths import ASSETS


def unpack(packed):
    values = np.frombuffer(base64.b64decode(packed["data"]), "<" + packed["dtype"])
    return values.astype(float).reshape(packed["shape"]) + packed["offset"]


def scene_of(*shapes, **options):
    return s.Scene([s.Panel(shapes)], 1.0, **options)


def encoded(shape):
    return json.loads(s.to_json(scene_of(shape)))["panels"][0]["shapes"][0]


@pytest.mark.parametrize(("centre", "spread"), [(0, 1), (1e9, 1e-3), (0, 1e-20), (-5e4, 1)])
def test_coordinates_keep_their_detail_wherever_they_lie(centre, spread):
    x = centre + spread * np.random.default_rng(0).normal(size=500)
    assert np.abs(unpack(encoded(s.Points(x, x))["x"]) - x).max() < 1e-5 * spread


def test_tiny_values_among_large_ones_survive_for_a_log_axis():
    y = np.array([1e-12, 1, 1, 1, 1, 1.001])
    np.testing.assert_allclose(unpack(encoded(s.Line(y, y))["y"]), y, rtol=1e-6)


def test_non_finite_values_become_gaps():
    x = unpack(encoded(s.Points([1.5, np.inf, np.nan], 0))["x"])
    np.testing.assert_array_equal(x, [1.5, np.nan, np.nan])


def test_equal_times_stay_equal():
    shape = encoded(s.Points(0, 0, t=[0.1, 0.2], until=0.2, during=(0.1, 0.2)))
    assert unpack(shape["t"])[1] == shape["until"] == unpack(shape["during"])[1]


def test_density_is_shaded_against_its_peak():
    tile = s.Density([[np.log(1 / 9), -np.inf, np.nan, 5.0]], (0, 1), (0, 1), peak=0.0)
    assert unpack(encoded(tile)["image"]).tolist() == [[85, 0, 0, 255]]


def test_digest_follows_content_and_is_the_default_id():
    first, same, other = (s.encode(scene_of(s.Note(text))) for text in "aab")
    assert first["id"] == same["digest"] != other["digest"]
    mine, yours = (s.encode(scene_of(id=name)) for name in ("mine", "yours"))
    assert mine["id"] == "mine"
    assert mine["digest"] != yours["digest"]  # Or the player would keep the old id.


def test_json_is_safe_inside_a_script_element():
    text = "</script><!--"
    assert "<" not in s.to_json(scene_of(s.Note(text)))
    assert encoded(s.Note(text))["text"] == text


@pytest.mark.parametrize(
    ("build", "message"),
    [
        (lambda: s.Path([1, 0], [0, 0], [0, 0]), "never decreases"),
        (lambda: s.Points([0, 1], [0, 1, 2]), "one length"),
        (lambda: s.Points(0, 0, color="red"), "color"),
        (lambda: s.Bars([0, 1], [[1, 2]]), "expected shape"),
        (lambda: s.Density([1, 2], (0, 1), (0, 1)), "ny, nx"),
        (lambda: s.Camera([0, 1], x=[(0, 1)]), "ranges"),
        (lambda: s.Scene([s.Panel([])], 0), "duration"),
        (lambda: s.Scene([s.Panel([], inset=s.Inset())], 1), "on the grid"),
    ],
)
def test_a_malformed_scene_is_refused(build, message):
    with pytest.raises(ValueError, match=message):
        build()


def test_the_bundle_holds_every_module_and_no_module_syntax():
    script = "".join(map(s.player_script, ("streamlit", "buttons", "offline")))
    for module in (ASSETS / "player").glob("*.js"):
        assert f"const mh_{module.stem} =" in script
    assert not [line for line in script.splitlines() if line.startswith(("import ", "export "))]
    assert s.plotly_script().is_file()
