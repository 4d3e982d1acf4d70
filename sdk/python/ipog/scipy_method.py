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
from .scipy_constraints import Measured, split_constraints
from .search import Outcome, Search, Workers

#: SciPy passes these to any method. The search takes no derivatives, and polishes to full precision whatever `tol` is.
UNUSED = {"jac", "hess", "hessp", "tol"}
REQUEST_FIELDS = {field.name for field in fields(api.OptimizeRequest)} - {"problem"}
#: Where a bound is missing, the search reaches this many times the size of x0, or of 1, to that side.
REACH = 1e4
#: An answer within this share of such a limit has been stopped by it.
NEAR_EDGE = 1e-3

#: Each is a `status` and its `message`. SciPy's own methods give 99 for a callback's StopIteration.
Ending = tuple[int, str]
FINISHED = (0, "Optimization terminated successfully.")
OUT_OF_BUDGET = (1, "Maximum number of function evaluations has been exceeded.")
TOO_MANY_BATCHES = (2, "Maximum number of iterations has been exceeded.")
INFEASIBLE = (3, "The constraints are not met.")
AT_EDGE = (4, "The answer is as far from x0 as the search goes without `bounds`, so there may be no minimum.")
UNSETTLED = (5, "The search has ended, but the answer is not known to be the best.")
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
    noisy: bool | None = None,
    workers: Workers = map,
    idempotency_key: str | None = None,
    **options: Any,
) -> OptimizeResult:
    x0 = np.asarray(x0, dtype=float).ravel()
    given = _given_limits(bounds, x0.size)
    searched = _searched_limits(given, x0)
    variables = _variables(x0, searched, integrality)
    formulas, measured = split_constraints(constraints, [variable.name for variable in variables])
    # As in SciPy, the constraints are called once at the start to learn how many numbers they give.
    count = len(_excesses(measured, np.clip(x0, *searched.T)))
    problem = api.ExternalProblem("external", variables, constraints=formulas, measured_constraints=count, noisy=noisy)
    settings = _request_fields(options)
    # To SciPy's users `maxfev` is a limit, and no budget to be spent.
    settings.setdefault("stop_when_converged", "target" not in settings)
    if maxfev is not None and np.isfinite(maxfev):
        settings["max_evaluations"] = int(maxfev)
    request = api.OptimizeRequest(problem, **settings)

    def evaluate(trials: list[api.Trial]) -> Iterable[Outcome]:
        return workers(partial(_outcome_at, fun, args, measured), [np.array(trial.x) for trial in trials])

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
    status, message = ending or _ending_of(result, given, searched)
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


def _ending_of(result: api.OptimizationResult, given: np.ndarray, searched: np.ndarray) -> Ending:
    """It is a success only where the verdict, or the caller's own target, says that the search is done."""
    if not result.best.feasible:
        return INFEASIBLE
    x = np.array(result.best.x)[:, None]
    if np.any(~np.isfinite(given) & np.isclose(x, searched, rtol=NEAR_EDGE, atol=0)):
        return AT_EDGE
    if result.stop_reason == "target" or result.verdict in ("optimal", "converged"):
        return FINISHED
    return OUT_OF_BUDGET if result.stop_reason == "budget" else UNSETTLED


def _given_limits(bounds: Any, size: int) -> np.ndarray:
    """A row (lower, upper) for each element, with infinities where there is no bound."""
    if isinstance(bounds, Bounds):
        pairs = np.stack(np.broadcast_arrays(bounds.lb, bounds.ub), axis=-1).astype(float).reshape(-1, 2)
    else:
        # None becomes NaN.
        pairs = np.array([(None, None)] if bounds is None else list(bounds), dtype=float)
    if pairs.shape not in ((size, 2), (1, 2)):
        raise ValueError(f"x0 has {size} elements. Give one pair (lower, upper) for each, or a Bounds.")
    return np.broadcast_to(np.where(np.isnan(pairs), [-np.inf, np.inf], pairs), (size, 2))


def _searched_limits(given: np.ndarray, x0: np.ndarray) -> np.ndarray:
    centre = np.clip(x0, *given.T)[:, None]
    return np.where(np.isfinite(given), given, centre + np.array([-REACH, REACH]) * np.maximum(1, np.abs(centre)))


def _variables(x0: np.ndarray, limits: np.ndarray, integrality: Any) -> list[api.Variable]:
    """Like SciPy's own methods, it moves `x0` inside the bounds."""
    integer = np.broadcast_to(np.asarray(integrality, dtype=bool), x0.shape)
    columns = zip(limits.tolist(), integer.tolist(), np.clip(x0, *limits.T).tolist())
    return [api.Variable(f"x{i}", *pair, whole, initial=guess) for i, (pair, whole, guess) in enumerate(columns)]


def _excesses(measured: list[Measured], x: np.ndarray) -> list[float]:
    return [excess for constraint in measured for excess in constraint.excesses(x)]


def _outcome_at(fun: Callable[..., Any], args: tuple[Any, ...], measured: list[Measured], x: np.ndarray) -> Outcome:
    try:
        value = np.asarray(fun(x.copy(), *args))
        excesses = _excesses(measured, x)
    except OverflowError:
        # Far from x0, `math.exp` raises where NumPy would give an infinity.
        return None
    if value.size != 1:
        raise ValueError(f"The objective must return one number, but returned {value.size}.")
    return value.item(), excesses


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
    best = result.best
    return OptimizeResult(x=np.array(best.x), fun=best.value, maxcv=best.violation, nfev=result.evaluations, nit=batches)
