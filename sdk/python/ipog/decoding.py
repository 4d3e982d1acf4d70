"""Two mends to the generated decoder, which looks both names up in its module on each call."""

from __future__ import annotations

from functools import cache
from typing import Any

from .generated import client as generated

_decode = generated.decode


def _decode_floats(type_: Any, data: Any) -> Any:
    """JSON writes 1.0 as 1, and a point of whole numbers would then make an integer array in NumPy."""
    if type_ is not float or isinstance(data, bool) or data is None:
        return _decode(type_, data)
    # For a list this raises TypeError, which sends a union on to its next member.
    return float(data)


def mend_decoder() -> None:
    generated.decode = _decode_floats
    # It would work out a class's hints again for each of a trace's 500 rows.
    generated.get_type_hints = cache(generated.get_type_hints)
