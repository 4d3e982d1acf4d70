"""From a caller's table to the request for a fit."""

from __future__ import annotations

import math
import re
import unicodedata
from dataclasses import fields
from numbers import Number
from typing import Any

from .generated import client as api

_PROBLEM_FIELDS = {field.name for field in fields(api.FitProblem)}
_LONGEST_NAME = 100


def _names_in(*texts: str) -> set[str]:
    return set(re.findall(r"\w+", unicodedata.normalize("NFC", " ".join(texts))))


def _number_or_none(name: str, cell: Any) -> float | None:
    if cell is None:
        return None
    # A text or a date would convert in a way that the caller did not choose.
    if not isinstance(cell, Number):
        raise TypeError(f'The column "{name}" holds {cell!r}. Convert it to numbers, with NaN or None where one is missing.')
    return None if math.isnan(cell) else float(cell)


def _column(name: str, given: Any) -> api.FitColumn:
    if isinstance(given, Number):
        return float(given)
    cells = given.tolist() if hasattr(given, "tolist") else given
    # pandas has missing values of its own.
    if hasattr(given, "isna"):
        cells = [None if missing else cell for cell, missing in zip(cells, given.isna())]
    return [_number_or_none(name, cell) for cell in cells]


def fit_request(model: str, data: Any, options: dict[str, Any]) -> api.OptimizeRequest:
    """Columns that are not used go as empty lists: they may hold anything, and their names help to catch a slip."""
    problem = {name: value for name, value in options.items() if name in _PROBLEM_FIELDS}
    used = _names_in(model, *(problem.get("constraints") or ())) | {problem.get("sigma")}

    def is_used(name: Any) -> bool:
        return unicodedata.normalize("NFC", str(name)) in used

    named = [(name, given) for name, given in data.items() if isinstance(name, str) and 0 < len(name) <= _LONGEST_NAME]
    columns = {name: _column(name, given) if is_used(name) else [] for name, given in named}
    if len(columns) < len(named):
        raise ValueError("Two columns have the same name. Rename one.")
    if problem.get("predict") is not None:
        problem["predict"] = {name: _column(name, given) for name, given in problem["predict"].items() if is_used(name)}
    request = {name: value for name, value in options.items() if name not in problem}
    return api.OptimizeRequest(api.FitProblem("fit", model, columns, **problem), **request)
