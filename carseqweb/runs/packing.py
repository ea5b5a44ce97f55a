"""Large JSON values are stored compressed, which also lets them hold any character."""

import zlib
from typing import Any

import orjson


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
