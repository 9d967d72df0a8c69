"""A scene as compact JSON. assets/player/decode.js is the other half."""

import base64
import dataclasses
import functools
import hashlib
import json
import math
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from modehop.scene.layout import Scene
from modehop.scene.still import Density, DensityStack

_LARGEST = 1e37
_NUMPY, _AS_THEY_ARE, _SHADED = np.generic | np.ndarray, str | int, Density | DensityStack
# Every time is rounded to float32 in the same way, so that equal times stay equal.
_TIMES = {"t", "until", "clear", "during", "stops", "duration", "poster"}


def to_json(scene: Scene) -> str:
    """The scene as JSON for the player's `mount`. It is safe inside a `<script>` element."""
    return _dump(encode(scene)).replace("<", "\\u003c")


def encode(scene: Scene) -> dict[str, Any]:
    """The scene as plain values. Its `digest` changes whenever its content does."""
    text, pool = to_pooled_json(scene)
    plain: dict[str, Any] = json.loads(
        text, object_hook=lambda one: {**one, "data": pool[one["data"]]} if "dtype" in one else one
    )
    return plain


def to_pooled_json(scene: Scene) -> tuple[str, list[str]]:
    """JSON in which each array's data is an index into the list, which holds equal ones once."""
    plain: dict[str, Any] = _plain(scene)
    captions = scene.captions
    plain["captions"] = {
        "t": _times([caption.t for caption in captions]),
        "text": [caption.text for caption in captions],
        "tone": [caption.tone for caption in captions],
    }
    plain.pop("id", None)
    pool: dict[bytes, int] = {}
    text = _dump(plain, lambda data: pool.setdefault(data, len(pool)))
    digest = hashlib.sha256(b"".join([f"{scene.id} {text}".encode(), *pool])).hexdigest()[:16]
    names = _dump({"digest": digest, "id": scene.id or digest})
    return f"{text[:-1]},{names[1:]}", [base64.b64encode(data).decode() for data in pool]


def _dump(plain: dict[str, Any], index_of: Callable[[bytes], int] | None = None) -> str:
    return json.dumps(plain, separators=(",", ":"), allow_nan=False, default=index_of)


def _plain(value: Any) -> Any:
    if isinstance(value, _NUMPY) and not value.ndim:
        value = value.item()
    if value is None or isinstance(value, _AS_THEY_ARE):
        return value
    if isinstance(value, float):
        return value if math.isfinite(value) else {"number": str(value).replace("inf", "Infinity")}
    if dataclasses.is_dataclass(value):
        return _record(value)
    if isinstance(value, Mapping):
        return [[_plain(float(at)), str(text)] for at, text in value.items()]
    array = np.asarray(value)
    # A short row stays exact: it may be a range.
    if array.dtype.kind in "OU" or (array.ndim == 1 and array.size <= 2):
        return [_plain(item) for item in value]
    return _numbers(array)


def _record(owner: Any) -> dict[str, Any]:
    record: dict[str, Any] = {"kind": type(owner).__name__}
    for name in _field_names(owner.__class__):
        if (value := getattr(owner, name)) is None:
            continue
        if name == "log_density" and isinstance(owner, _SHADED):
            record["image"] = _image(value, getattr(owner, "peak", None), owner.power)
        elif name == "truth" and record["kind"] == "Histogram":
            record[name] = [_numbers(part) for part in value]
        else:
            record[name] = _times(value) if name in _TIMES else _plain(value)
    return record


@functools.cache
def _field_names(kind: type) -> tuple[str, ...]:
    return tuple(field.name for field in dataclasses.fields(kind) if field.name != "captions")


def _pack(array: NDArray[Any], dtype: str, offset: float = 0.0) -> dict[str, Any]:
    data = array.astype("<" + dtype, copy=False).tobytes()
    return {"dtype": dtype, "shape": list(array.shape), "offset": offset, "data": data}


def _times(times: ArrayLike) -> Any:
    rounded = np.asarray(times, dtype=float).clip(-_LARGEST, _LARGEST).astype(np.float32)
    return _pack(rounded, "f4") if rounded.ndim else _plain(rounded)


def _numbers(values: ArrayLike) -> dict[str, Any]:
    """Bytes for small whole numbers; else float32, about the median if that is far from zero."""
    array = np.asarray(values, dtype=float)
    finite = np.sort(array, axis=None)  # NaN sorts last.
    if finite.size and not (finite[0] >= -_LARGEST and finite[-1] <= _LARGEST):
        array = np.where(np.isfinite(array), np.clip(array, -_LARGEST, _LARGEST), np.nan)
        finite = np.clip(finite[np.isfinite(finite)], -_LARGEST, _LARGEST)
    if not finite.size:
        return _pack(array, "f4" if array.size else "u1")
    if finite[0] >= 0 and finite[-1] <= 255 and (array == np.rint(array)).all():
        return _pack(array, "u1")
    low, median, high = (finite[(finite.size - 1) * quarters // 4] for quarters in (1, 2, 3))
    if abs(median) <= 16 * (high - low):
        return _pack(array, "f4")
    # An offset would wipe out values far nearer zero than the rest, which a log axis shows.
    if (np.abs(finite[finite != 0]) < 1e-4 * abs(median)).any():
        return _pack(array, "f8")
    return _pack(array - median, "f4", float(median))


def _image(log_density: ArrayLike, peak: float | None, power: float) -> dict[str, Any]:
    values = np.asarray(log_density, dtype=float)
    finite = np.isfinite(values)
    values = np.clip(np.where(finite, values, -_LARGEST), -_LARGEST, _LARGEST)
    known = peak is not None and np.isfinite(peak)
    top = peak if known else values.max(axis=(-2, -1), keepdims=True)
    shade = np.exp(power * np.minimum(values - top, 0.0)) * finite
    return _pack(np.round(255 * shade), "u1")
