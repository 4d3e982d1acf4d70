"""A function that runs here, as a job on a service that asks for its values."""

from __future__ import annotations

import math
import time
import uuid
from contextlib import suppress
from dataclasses import dataclass
from typing import Any, Callable, Iterable, Mapping, Optional, Union

from .errors import IpogError
from .generated import client as api

#: Called as `map` is.
Workers = Callable[[Callable[[Any], Any], list[Any]], Iterable[Any]]
#: A value, alone or with the measured constraints: as a pair, or as a dict with `value` and `constraints`.
#: None, NaN or an infinity marks a point that failed.
Outcome = Union[None, float, tuple[Optional[float], Iterable[float]], Mapping[str, Any]]
Evaluate = Callable[[list[api.Trial]], Iterable[Outcome]]

#: A slow objective's values are told as they come, so that a crash loses few.
TELL_EVERY_SECONDS = 1.0
#: The caller is waiting for an exception, which a service that is down must not hold up for long.
ONE_SHORT_TRY: dict[str, Any] = {"retry": {"retries": 0}, "timeout": 5}


@dataclass
class Interruption:
    """What is left of a search that an exception or Ctrl-C stopped."""

    #: So far; None before the first finite value.
    result: api.OptimizationResult | None
    job_id: str
    #: The same call with this key goes on with the job, and evaluates no point again that has a value.
    idempotency_key: str

    def __str__(self) -> str:
        best = f"The best value so far is {self.result.best.value}, at {self.result.best.x}. " if self.result else ""
        key = f"idempotency_key={self.idempotency_key!r} (for SciPy, in `options`)"
        return f"{best}To go on with job {self.job_id}, repeat the call with {key}."


def interruption_of(error: BaseException) -> Interruption | None:
    """Takes what `minimize` or `scipy_method` raised. It gives None if no job had been started."""
    return getattr(error, "_ipog_interruption", None)


class Search:
    """Starts the job, or finds it by its key. As a context, it puts an Interruption on any exception that leaves."""

    def __init__(
        self,
        client: api.Client,
        request: api.OptimizeRequest,
        idempotency_key: str | None = None,
        on_progress: Callable[[api.Job], object] | None = None,
    ) -> None:
        self._client = client
        self._on_progress = on_progress
        self._untold: list[api.TrialResult] = []
        self.idempotency_key = idempotency_key or str(uuid.uuid4())
        #: As the service last gave it.
        self.job = client.create_job(request, idempotency_key=self.idempotency_key)

    def __enter__(self) -> Search:
        return self

    def __exit__(self, _type: object, error: BaseException | None, _traceback: object) -> None:
        if error is None:
            return
        # The first exception is the one to report.
        with suppress(Exception):
            self._tell()
        with suppress(Exception):
            self.job = self._client.get_job(self.job.id, **ONE_SHORT_TRY)
        interruption = Interruption(self.job.result, self.job.id, self.idempotency_key)
        # Through `vars`, which a frozen exception allows too. From Python 3.11 on, a traceback ends with its notes.
        vars(error)["_ipog_interruption"] = interruption
        vars(error).setdefault("__notes__", []).append(f"ipog: {interruption}")

    def answer_batch(self, evaluate: Evaluate) -> bool:
        """Evaluates the open trials and tells their values. It gives False instead once the job has ended."""
        if self.job.status == "completed":
            return False
        # An earlier release of the service gives no trials with a tell.
        asked = self.job if self.job.trials else self._client.ask(self.job.id)
        if asked.status not in ("running", "waiting"):
            self.job = self._client.get_job(self.job.id)
            return False
        told_at = time.monotonic()
        answered = 0
        for answered, (trial, value) in enumerate(zip(asked.trials, evaluate(asked.trials)), start=1):
            self._untold.append(_trial_result(trial, value))
            if answered < len(asked.trials) and time.monotonic() - told_at >= TELL_EVERY_SECONDS:
                self._tell()
                told_at = time.monotonic()
        # The same trials would otherwise be asked for without end.
        if answered < len(asked.trials):
            raise RuntimeError("The objective raised StopIteration, or `workers` gave too few values.")
        self._tell(ask=True)
        return True

    def final_result(self) -> api.OptimizationResult:
        """Raises unless the job has completed."""
        job = self.job
        if job.status == "completed" and job.result:
            return job.result
        if not job.failure:
            raise IpogError({"code": "wrong-state", "detail": f"Job {job.id} is {job.status.value}."})
        code = job.failure.code if job.failure.code == "no-finite-value" else "internal-error"
        raise IpogError({"code": code, "detail": job.failure.detail})

    def _tell(self, ask: bool | None = None) -> None:
        if not self._untold:
            return
        self.job = self._client.tell(self.job.id, api.TellRequest(self._untold), ask=ask)
        # Only now, so that values are told again if Ctrl-C cuts the call short.
        self._untold = []
        if self._on_progress:
            self._on_progress(self.job)


def _trial_result(trial: api.Trial, outcome: Any) -> api.TrialResult:
    """A trial has failed if its value or any of its constraints is not finite."""
    value, constraints = outcome, ()
    if isinstance(outcome, Mapping) and "value" in outcome:
        value, constraints = outcome["value"], outcome.get("constraints", ())
    elif isinstance(outcome, tuple) and len(outcome) == 2:
        value, constraints = outcome
    if value is None:
        return api.TrialResult(trial.id, None)
    try:
        numbers = [float(number) for number in (value, *constraints)]
    except TypeError:
        wanted = "a number, a pair (value, list of constraints), or None for a failure"
        raise TypeError(f"The objective must return {wanted}, but returned {type(outcome).__name__}.") from None
    if not all(map(math.isfinite, numbers)):
        return api.TrialResult(trial.id, None)
    return api.TrialResult(trial.id, numbers[0], numbers[1:] or None)
