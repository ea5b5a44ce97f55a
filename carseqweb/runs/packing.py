"""Large JSON values are stored compressed, which also lets them hold any character."""

import zlib
from typing import Any

import numpy as np
import orjson
from numpy.typing import NDArray


def to_json(value: Any) -> bytes:
    """The one serializer: it takes arrays and dataclasses, and writes NaN and infinity as null."""
    return orjson.dumps(value, option=orjson.OPT_SERIALIZE_NUMPY | orjson.OPT_NON_STR_KEYS)


def pack(value: Any) -> bytes:
    return zlib.compress(to_json(value), 1)


def unpack(packed: bytes | memoryview) -> Any:
    return orjson.loads(zlib.decompress(packed))


def as_fragment(packed: bytes | memoryview) -> orjson.Fragment:
    """A packed value that `to_json` copies without parsing it."""
    return orjson.Fragment(zlib.decompress(packed))


def rounded(values: NDArray[np.float64] | None, digits: int) -> NDArray[np.float32] | None:
    """To significant digits, since digits are most of a snapshot's bytes."""
    if values is None:
        return None
    scale = 10 ** (digits - 1 - np.floor(np.log10(np.maximum(values, 1e-30))))
    return np.ascontiguousarray(np.round(values * scale) / scale, np.float32)
