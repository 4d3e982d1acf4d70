"""The generated clients, with retries turned on and helpers for jobs."""

from __future__ import annotations

from functools import partial
from typing import Any, Callable, Iterable, TypeVar

import httpx

from .decoding import mend_decoder
from .fits import fit_request
from .generated import client as api
from .search import Outcome, Search, Workers
from .variables import Bounds, call_by_name, integer_names, variables_of, with_integers
from .wire import DEFAULT_URL, settings

Objective = Callable[[list[float]], Outcome]
State = TypeVar("State", api.Job, api.Study)

PROGRESS_SECONDS = 0.5
LONGEST_WAIT_SECONDS = 30

mend_decoder()


class Client(api.Client):
    """One method for each operation of the API. It retries after a lost connection, a 429 or a 5xx."""

    def __init__(
        self,
        url: str = DEFAULT_URL,
        *,
        api_key: str | None = None,
        retries: int = 5,
        timeout: float = 120,
        http_client: httpx.Client | None = None,
    ) -> None:
        super().__init__(**settings(url, api_key, retries, timeout), http_client=http_client)

    def __enter__(self) -> Client:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        self._http.close()

    def wait_for_job(self, id: str, on_progress: Callable[[api.Job], object] | None = None) -> api.Job:
        """The job once it is no longer `running`: ended, paused, or waiting for a tell."""
        return _wait(self.get_job, id, on_progress)

    def wait_for_study(self, id: str, on_progress: Callable[[api.Study], object] | None = None) -> api.Study:
        """The study once it has ended."""
        return _wait(self.get_study, id, on_progress)

    def fit(self, model: str, data: Any, **options: Any) -> api.OptimizationResult:
        """Fits a model such as "y = a*exp(-k*t) + c" to a DataFrame or a dict of columns. NaN is a missing value.

        `options` takes the other fields of FitProblem, such as `sigma` and `predict`, and of OptimizeRequest, such as
        `seed`. The parameters' errors are in the result's `fit`.
        """
        return self.optimize(fit_request(model, data, options))

    def minimize(
        self,
        fn: Objective | Callable[..., Outcome],
        bounds: Bounds,
        *,
        sense: api.Sense | None = None,
        optimum: float | None = None,
        constraints: list[str] | None = None,
        measured_constraints: int | None = None,
        noisy: bool | None = None,
        by_name: bool = False,
        workers: Workers = map,
        on_progress: Callable[[api.Job], object] | None = None,
        idempotency_key: str | None = None,
        **request: Any,
    ) -> api.OptimizationResult:
        """Optimizes a function that runs here, as a job that asks for its values.

        `fn` gets a list of floats or, with `by_name`, each variable as a keyword argument, with integers as `int`.
        Every call meets the formulas in `constraints`. With `measured_constraints`, `fn` returns a pair: the value, and
        that many numbers which must be at most 0. With `noisy`, `best` is a recommended point and an estimate of its mean.

        `request` takes the other fields of OptimizeRequest, such as `max_evaluations` and `batch_size`. `workers` is a
        parallel `map`, such as an executor's. A later call with the same `idempotency_key` and arguments goes on with
        the same job. An exception, or Ctrl-C, carries that key and the best point so far: see `interruption_of`.
        """
        problem = api.ExternalProblem("external", variables_of(bounds), sense, optimum, constraints, measured_constraints, noisy)
        integers = integer_names(problem.variables) if by_name else set()

        def evaluate(trials: list[api.Trial]) -> Iterable[Outcome]:
            if not by_name:
                return workers(fn, [trial.x for trial in trials])
            return workers(partial(call_by_name, fn), [with_integers(trial.variables, integers) for trial in trials])

        with Search(self, api.OptimizeRequest(problem, **request), idempotency_key, on_progress) as search:
            while search.answer_batch(evaluate):
                pass
        result = search.final_result()
        result.best.variables = with_integers(result.best.variables, integers)
        return result

    def scipy_method(self, fun: Callable[..., Any], x0: Any, args: tuple[Any, ...] = (), **options: Any) -> Any:
        """A `method` for `scipy.optimize.minimize`: a global search within `bounds`, which tries `x0` first.

        Where a bound is missing, `fun` may be called up to 10,000 times max(1, |x0|) away from `x0` on that side, and no
        further. An answer at that limit is no success. Every call meets each LinearConstraint; other `constraints` are
        evaluated beside `fun`. `success` says that the answer is feasible, and proven, converged or at `target`.

        Its `options` are `maxfev`, `maxiter` (batches of trials), `disp`, `integrality`, and those of `minimize`: `seed`,
        `algorithm`, `target`, `noisy`, `batch_size`, `workers` and `idempotency_key`. `answer.ipog` is ipog's own result.
        """
        # Only this method needs SciPy.
        from .scipy_method import minimize

        return minimize(self, fun, x0, args, **options)


class AsyncClient(api.AsyncClient):
    """Client's operations for asyncio, without its helpers."""

    def __init__(
        self,
        url: str = DEFAULT_URL,
        *,
        api_key: str | None = None,
        retries: int = 5,
        timeout: float = 120,
        http_client: httpx.AsyncClient | None = None,
    ) -> None:
        super().__init__(**settings(url, api_key, retries, timeout), http_client=http_client)

    async def __aenter__(self) -> AsyncClient:
        return self

    async def __aexit__(self, *_: object) -> None:
        await self.aclose()

    async def aclose(self) -> None:
        await self._http.aclose()


def _wait(read: Callable[..., State], id: str, on_progress: Callable[[State], object] | None) -> State:
    while True:
        state = read(id, wait=PROGRESS_SECONDS if on_progress else LONGEST_WAIT_SECONDS)
        if on_progress:
            on_progress(state)
        if state.status != "running":
            return state
