"""Mends to the generated decoder, which looks these names up in its module on each call."""

from __future__ import annotations

from dataclasses import fields
from functools import cache
from typing import Any, Optional, get_args, get_origin

from .generated import client as generated

_decode = generated.decode
_FLOATS = (float, Optional[float])
#: The names that each algorithm's options have in JSON.
_OPTION_NAMES = {
    options: {getattr(options, "_field_map", {}).get(field.name, field.name) for field in fields(options)}
    for options in get_args(generated.AlgorithmOptions)
}


def _decode_exactly(type_: Any, data: Any) -> Any:
    """A TypeError sends a union on to its next member."""
    if data is None or isinstance(data, bool):
        return data
    # JSON writes 1.0 as 1, and a point of whole numbers would then make an integer array in NumPy.
    if type_ in _FLOATS and isinstance(data, (int, float)):
        return float(data)
    # A text such as "16" must not pass for a number, nor for a list of its characters.
    expected = get_origin(type_) or type_
    if expected in (float, int, str, list):
        if not isinstance(data, (int, float) if expected is int else expected):
            raise TypeError(f"Expected {type_}, but the service sent {data!r}.")
        if expected is not list:
            return data
    # The first algorithm's options would otherwise stand for any, and drop the names that they lack.
    if isinstance(data, dict) and type_ in _OPTION_NAMES and not data.keys() <= _OPTION_NAMES[type_]:
        raise TypeError("These are another algorithm's options.")
    return _decode(type_, data)


def mend_decoder() -> None:
    generated.decode = _decode_exactly
    # It would work out a class's hints again for each of a trace's 500 rows.
    generated.get_type_hints = cache(generated.get_type_hints)
