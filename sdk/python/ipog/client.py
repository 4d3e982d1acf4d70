"""The generated clients, with retries turned on and three helpers."""

from __future__ import annotations

import time
from typing import Any, Callable, Iterable, Optional, Sequence, TypeVar, Union

import httpx

from .decoding import mend_decoder
from .errors import IpogError
from .generated import client as api
from .wire import DEFAULT_URL, settings

#: None, NaN or an infinity marks a point that failed.
Objective = Callable[[list[float]], Optional[float]]
#: A (lower, upper) pair for each element of x, or the API's variables, which may be named and integer.
Bounds = Union[Sequence[Sequence[float]], Sequence[api.Variable]]
State = TypeVar("State", api.Job, api.Study)

PROGRESS_SECONDS = 0.5
LONGEST_WAIT_SECONDS = 30
#: A slow objective's values are told as they come, so that a crash loses few.
TELL_EVERY_SECONDS = 1.0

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

    def minimize(
        self,
        fn: Objective,
        bounds: Bounds,
        *,
        sense: api.Sense | None = None,
        optimum: float | None = None,
        workers: Callable[[Objective, list[list[float]]], Iterable[float | None]] = map,
        on_progress: Callable[[api.Job], object] | None = None,
        idempotency_key: str | None = None,
        **request: Any,
    ) -> api.OptimizationResult:
        """Optimizes a function that runs here, as a job that asks for its values.

        `request` takes the other fields of OptimizeRequest, such as `seed` and `max_evaluations`. `workers` is a
        parallel `map`, such as an executor's. A later call with the same `idempotency_key` and arguments goes on with
        the same job.
        """
        problem = api.ExternalProblem("external", _variables_of(bounds), sense=sense, optimum=optimum)
        job_id = self.create_job(api.OptimizeRequest(problem, **request), idempotency_key=idempotency_key).id
        while (asked := self.ask(job_id)).status in ("running", "waiting"):
            points = [trial.x for trial in asked.trials]
            self._tell_all(job_id, zip(asked.trials, workers(fn, points)), on_progress)
        return _result_of(self.get_job(job_id))

    def _tell_all(
        self,
        job_id: str,
        evaluated: Iterable[tuple[api.Trial, float | None]],
        on_progress: Callable[[api.Job], object] | None,
    ) -> None:
        untold: list[api.TrialResult] = []

        def tell() -> float:
            results, untold[:] = untold[:], []
            if results:
                job = self.tell(job_id, api.TellRequest(results))
                if on_progress:
                    on_progress(job)
            return time.monotonic()

        told_at = time.monotonic()
        try:
            for trial, value in evaluated:
                untold.append(api.TrialResult(trial.id, None if value is None else float(value)))
                if time.monotonic() - told_at >= TELL_EVERY_SECONDS:
                    told_at = tell()
        finally:
            tell()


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


def _variables_of(bounds: Iterable[Any]) -> list[api.Variable]:
    listed = list(bounds)
    if all(isinstance(bound, (api.Variable, dict)) for bound in listed):
        return listed
    try:
        lower, upper = zip(*((float(low), float(high)) for low, high in listed))
    except (TypeError, ValueError):
        raise TypeError("Give one pair (lower, upper) for each element of x, as in [(-5, 5), (0, 1)].") from None
    return [api.Variable("x", list(lower), list(upper), size=len(listed))]


def _result_of(job: api.Job) -> api.OptimizationResult:
    if job.status == "completed" and job.result:
        return job.result
    if not job.failure:
        raise IpogError({"code": "wrong-state", "detail": f"Job {job.id} is {job.status.value}."})
    code = job.failure.code if job.failure.code == "no-finite-value" else "internal-error"
    raise IpogError({"code": code, "detail": job.failure.detail})
