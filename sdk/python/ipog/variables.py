"""From a caller's bounds to the API's variables, and from their values to the caller's arguments."""

from __future__ import annotations

from numbers import Integral
from typing import Any, Callable, Iterable, Sequence, Union

from .generated import client as api

#: A (lower, upper) pair for each element of x, or the API's variables, which may be named and integer.
Bounds = Union[Sequence[Sequence[float]], Sequence[Union[api.Variable, dict[str, Any]]]]


def variables_of(bounds: Iterable[Any]) -> list[api.Variable]:
    listed = list(bounds) if isinstance(bounds, Iterable) else [bounds]
    if all(isinstance(bound, (api.Variable, dict)) for bound in listed):
        return listed
    try:
        lower, upper = zip(*((float(low), float(high)) for low, high in listed))
    except (TypeError, ValueError):
        raise TypeError("Give one pair (lower, upper) for each element of x, as in [(-5, 5), (0, 1)].") from None
    return [api.Variable("x", list(lower), list(upper), size=len(listed))]


def integer_names(variables: list[api.Variable]) -> set[str]:
    return {fields.get("name") for fields in api.encode(variables) if _is_integer(fields)}


def _is_integer(fields: dict[str, Any]) -> bool:
    values = list(fields.get("values", ()))
    lists_integers = bool(values) and all(isinstance(value, Integral) for value in values)
    return bool(fields.get("integer") or fields.get("binary") or lists_integers)


def with_integers(values: api.NamedValues, names: set[str]) -> dict[str, Any]:
    return {name: _as_integers(value) if name in names else value for name, value in values.items()}


def _as_integers(value: Any) -> Any:
    return [_as_integers(item) for item in value] if isinstance(value, list) else int(value)


def call_by_name(fn: Callable[..., Any], values: dict[str, Any]) -> Any:
    """A pool of processes can send this to its workers, as it cannot a lambda."""
    return fn(**values)
