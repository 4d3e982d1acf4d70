"""A stricter and faster front for the generated decoder, which looks `decode` up in its module on each call.

A type's decoder is put together once, since every `tell` is answered with a whole result. Unions and enums are left to
the generated one, where a TypeError sends a union on to its next member.
"""

from __future__ import annotations

from dataclasses import fields, is_dataclass
from functools import cache, partial
from typing import Any, Callable, Optional, get_args, get_origin, get_type_hints

from .generated import client as generated

Decoder = Callable[[Any], Any]

_decode = generated.decode


def _expect(kind: type | tuple[type, ...], data: Any) -> Any:
    """A text such as "16" must not pass for a number, nor for a list of its characters."""
    if isinstance(data, kind):
        return data
    raise TypeError(f"Expected {kind}, but the service sent {data!r}.")


def _float(data: Any) -> float | None:
    """JSON writes 1.0 as 1, and a point of whole numbers would then make an integer array in NumPy."""
    return data if data is None or type(data) is float else float(_expect(int, data))


def _model_decoder(model: type) -> Decoder:
    hints, renamed = get_type_hints(model), getattr(model, "_field_map", {})
    known = {renamed.get(field.name, field.name): (field.name, _decoder_of(hints[field.name])) for field in fields(model)}
    is_options = model in get_args(generated.AlgorithmOptions)

    def decode(data: Any) -> Any:
        _expect(dict, data)
        # The first algorithm's options would otherwise stand for any, and drop the names that they lack.
        if is_options and not data.keys() <= known.keys():
            raise TypeError("These are another algorithm's options.")
        return model(**{name: field(data[key]) for key, (name, field) in known.items() if key in data})

    return decode


@cache
def _decoder_of(hint: Any) -> Decoder:
    if hint in (float, Optional[float]):
        return _float
    if hint in (int, str):
        return partial(_expect, (int, float) if hint is int else str)
    if get_origin(hint) is list:
        item = _decoder_of(get_args(hint)[0])
        return lambda data: list(map(item, _expect(list, data)))
    return _model_decoder(hint) if is_dataclass(hint) else partial(_decode, hint)


def mend_decoder() -> None:
    generated.decode = lambda hint, data: None if data is None else _decoder_of(hint)(data)
