"""SciPy's constraints as an external problem's: linear ones become formulas, and the others are measured with each value."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, Callable

import numpy as np
from scipy.optimize import LinearConstraint, NonlinearConstraint
from scipy.sparse import issparse


@dataclass
class Measured:
    """lower <= fun(x, *args) <= upper. A pool of processes can send this to its workers, as it cannot a closure."""

    fun: Callable[..., Any]
    args: tuple[Any, ...]
    lower: Any
    upper: Any

    def excesses(self, x: np.ndarray) -> list[float]:
        """By how much each finite side is passed. An equality has two sides."""
        values = np.asarray(self.fun(x.copy(), *self.args), dtype=float).ravel()
        lower, upper = (np.broadcast_to(np.asarray(side, dtype=float), values.shape) for side in (self.lower, self.upper))
        below, above = np.isfinite(lower), np.isfinite(upper)
        return [*(lower[below] - values[below]).tolist(), *(values[above] - upper[above]).tolist()]


def split_constraints(constraints: Any, names: list[str]) -> tuple[list[str], list[Measured]]:
    """Takes one constraint or several, in any of SciPy's forms."""
    is_single = isinstance(constraints, (dict, LinearConstraint, NonlinearConstraint))
    formulas: list[str] = []
    measured: list[Measured] = []
    for constraint in [constraints] if is_single else constraints or ():
        if isinstance(constraint, LinearConstraint):
            formulas += _formulas(constraint, names)
        elif isinstance(constraint, NonlinearConstraint):
            measured.append(Measured(constraint.fun, (), constraint.lb, constraint.ub))
        else:
            measured.append(_from_dict(constraint))
    return formulas, measured


def _from_dict(constraint: Any) -> Measured:
    kind = str(constraint.get("type")).lower() if isinstance(constraint, dict) else None
    if kind not in ("eq", "ineq") or "fun" not in constraint:
        raise ValueError(
            "A constraint is a LinearConstraint, a NonlinearConstraint, or a dict with a `fun` and the `type` 'eq' or 'ineq'."
        )
    return Measured(constraint["fun"], tuple(constraint.get("args", ())), 0, 0 if kind == "eq" else np.inf)


def _formulas(constraint: LinearConstraint, names: list[str]) -> list[str]:
    matrix = np.atleast_2d(constraint.A.toarray() if issparse(constraint.A) else constraint.A).astype(float)
    if matrix.shape[1] != len(names):
        raise ValueError(f"x0 has {len(names)} elements, but a LinearConstraint has {matrix.shape[1]} columns.")
    sides = (np.broadcast_to(np.asarray(side, dtype=float), len(matrix)).tolist() for side in (constraint.lb, constraint.ub))
    formulas = []
    for row, lower, upper in zip(matrix.tolist(), *sides):
        total = " + ".join(f"{factor}*{name}" for factor, name in zip(row, names) if factor) or f"0*{names[0]}"
        limits = [("==", upper)] if lower == upper else [(">=", lower), ("<=", upper)]
        formulas += [f"{total} {comparison} {limit}" for comparison, limit in limits if np.isfinite(limit)]
    return formulas
