"""`Client.scipy_method`: SciPy's arguments as a job, and its result as SciPy's."""

from __future__ import annotations

import inspect
import warnings
from dataclasses import fields
from functools import partial
from typing import Any, Callable, Iterable

import numpy as np
from scipy.optimize import Bounds, OptimizeResult, OptimizeWarning

from .generated import client as api
from .search import Search, Workers

#: SciPy passes these to any method. The search takes no derivatives, and polishes to full precision whatever `tol` is.
UNUSED = {"jac", "hess", "hessp", "tol"}
REQUEST_FIELDS = {field.name for field in fields(api.OptimizeRequest)} - {"problem"}

#: Each is a `status` and its `message`. SciPy's own methods give 99 for a callback's StopIteration.
Ending = tuple[int, str]
FINISHED = (0, "Optimization terminated successfully.")
OUT_OF_BUDGET = (1, "Maximum number of function evaluations has been exceeded.")
TOO_MANY_BATCHES = (2, "Maximum number of iterations has been exceeded.")
STOPPED_BY_CALLBACK = (99, "`callback` raised `StopIteration`.")


def minimize(
    client: api.Client,
    fun: Callable[..., Any],
    x0: Any,
    args: tuple[Any, ...],
    *,
    bounds: Any = None,
    constraints: Any = (),
    callback: Callable[..., object] | None = None,
    integrality: Any = False,
    maxfev: float | None = None,
    maxiter: float | None = None,
    disp: bool = False,
    workers: Workers = map,
    idempotency_key: str | None = None,
    **options: Any,
) -> OptimizeResult:
    if constraints:
        raise NotImplementedError("scipy_method takes no constraints.")
    variables, start = _variables_and_start(x0, bounds, integrality)
    settings = _request_fields(options)
    settings["start"] = [start, *settings.get("start", [])]
    if maxfev is not None and np.isfinite(maxfev):
        settings["max_evaluations"] = int(maxfev)
    request = api.OptimizeRequest(api.ExternalProblem("external", variables), **settings)

    def evaluate(trials: list[api.Trial]) -> Iterable[float | None]:
        return workers(partial(_value_at, fun, args), [np.array(trial.x) for trial in trials])

    batches = 0
    ending: Ending | None = None
    with Search(client, request, idempotency_key) as search:
        while ending is None and search.answer_batch(evaluate):
            batches += 1
            if search.job.result is None:
                continue
            if callback and _callback_stops(callback, _summary(search.job.result, batches)):
                ending = STOPPED_BY_CALLBACK
            elif maxiter is not None and batches >= maxiter and search.job.status != "completed":
                ending = TOO_MANY_BATCHES

    result = search.job.result if ending and search.job.result else search.final_result()
    status, message = ending or (OUT_OF_BUDGET if result.stop_reason == "budget" else FINISHED)
    answer = _summary(result, batches)
    answer.update(success=status == 0, status=status, message=" ".join([message, *result.warnings]))
    answer.update(job_id=search.job.id, idempotency_key=search.idempotency_key)
    # An attribute that is no key, or printing the answer would print the whole trace.
    vars(answer)["ipog"] = result
    if disp:
        print(answer)
    return answer


def _request_fields(options: dict[str, Any]) -> dict[str, Any]:
    unknown = options.keys() - REQUEST_FIELDS - UNUSED
    if unknown:
        warnings.warn(f"Unknown solver options: {', '.join(sorted(unknown))}", OptimizeWarning, stacklevel=5)
    return {name: value for name, value in options.items() if name in REQUEST_FIELDS}


def _limits(bounds: Any, size: int) -> tuple[np.ndarray, np.ndarray]:
    if isinstance(bounds, Bounds):
        pairs = np.stack(np.broadcast_arrays(bounds.lb, bounds.ub), axis=-1).astype(float)
    else:
        # None becomes NaN.
        pairs = np.array([(None, None)] if bounds is None else list(bounds), dtype=float)
    if pairs.shape not in ((size, 2), (1, 2)):
        raise ValueError(f"x0 has {size} elements. Give one pair (lower, upper) for each, or a Bounds.")
    open_ended = np.flatnonzero(~np.isfinite(pairs).all(axis=1))
    if open_ended.size > 0:
        raise ValueError(f"A global search needs finite `bounds` on both sides, and x[{open_ended[0]}] lacks one.")
    lower, upper = np.broadcast_to(pairs, (size, 2)).T
    return lower, upper


def _variables_and_start(x0: Any, bounds: Any, integrality: Any) -> tuple[list[api.Variable], list[float]]:
    """Like SciPy's own methods, it moves `x0` inside the bounds."""
    x0 = np.asarray(x0, dtype=float).ravel()
    lower, upper = _limits(bounds, x0.size)
    integer = np.broadcast_to(np.asarray(integrality, dtype=bool), x0.shape)
    start = np.where(integer, np.clip(np.round(x0), np.ceil(lower), np.floor(upper)), np.clip(x0, lower, upper))
    columns = zip(lower.tolist(), upper.tolist(), integer.tolist())
    return [api.Variable(f"x{i}", low, high, whole) for i, (low, high, whole) in enumerate(columns)], start.tolist()


def _value_at(fun: Callable[..., Any], args: tuple[Any, ...], x: np.ndarray) -> float | None:
    value = np.asarray(fun(x, *args))
    if value.size != 1:
        raise ValueError(f"The objective must return one number, but returned {value.size}.")
    return value.item()


def _callback_stops(callback: Callable[..., object], so_far: OptimizeResult) -> bool:
    """SciPy tells its two kinds of callback apart by the name of the parameter."""
    try:
        wants_result = set(inspect.signature(callback).parameters) == {"intermediate_result"}
    except ValueError:
        # A built-in may have no signature.
        wants_result = False
    try:
        if wants_result:
            callback(intermediate_result=so_far)
        else:
            callback(so_far.x)
    except StopIteration:
        return True
    return False


def _summary(result: api.OptimizationResult, batches: int) -> OptimizeResult:
    return OptimizeResult(x=np.array(result.best.x), fun=result.best.value, nfev=result.evaluations, nit=batches)
