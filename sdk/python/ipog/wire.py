"""How both clients configure the generated one."""

from __future__ import annotations

import json
import math
import socket
import sys
from contextlib import suppress
from dataclasses import is_dataclass
from typing import Any, Mapping

import httpx

from .errors import error_of
from .generated.client import encode

DEFAULT_URL = "http://127.0.0.1:8787"


def _plain(value: Any) -> Any:
    """Stands in for what JSON cannot write."""
    if is_dataclass(value):
        return encode(value)
    if isinstance(value, Mapping) or hasattr(value, "columns"):
        # A DataFrame, too, has `items`.
        return dict(value.items())
    # NumPy's arrays and numbers and pandas' columns have `tolist`.
    if hasattr(value, "tolist"):
        return value.tolist()
    if isinstance(value, range):
        return list(value)
    raise TypeError(f"A request cannot hold a {type(value).__name__}.")


def _none_for(end: float, bound: Any) -> Any:
    if isinstance(bound, list):
        return [_none_for(end, item) for item in bound]
    return None if bound == end else bound


def _with_open_ends(fields: dict[str, Any]) -> dict[str, Any]:
    """SciPy's users write a missing bound as an infinity, and the API takes null."""
    variables = fields.get("variables") if fields.get("kind") in ("expression", "fit") else None
    for variable in variables if isinstance(variables, list) else ():
        for side, end in (("lower", -math.inf), ("upper", math.inf)):
            if isinstance(variable, dict) and side in variable:
                variable[side] = _none_for(end, variable[side])
    return fields


def _refuse_constant(name: str) -> None:
    raise ValueError(f"The request holds {name}. Bounds and data must be finite numbers.")


def _prepare_body(request: dict[str, Any]) -> None:
    body = request["body"]
    if request["operation"]["id"] == "tell":
        # The generated encoder leaves None out, but a failed trial is told as null.
        for result in body.get("results", []):
            value = result.get("value")
            result["value"] = value if value is not None and math.isfinite(value) else None
    else:
        body = json.loads(json.dumps(body, default=_plain), object_hook=_with_open_ends)
    request["body"] = json.loads(json.dumps(body, default=_plain), parse_constant=_refuse_constant)


def _send_without_delay(response: httpx.Response, _request: dict[str, Any]) -> None:
    """Turns off Nagle's algorithm on the connection, as newer versions of httpx do themselves.

    httpx writes a request's head and body apart. The body would wait some 40 ms for the head to be acknowledged,
    which is ten times what the service needs for a `tell`.
    """
    stream = response.extensions.get("network_stream")
    connection = stream and stream.get_extra_info("socket")
    if connection:
        # It may have been closed, or may not be TCP.
        with suppress(OSError):
            connection.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)


def _explain_failure(request: dict[str, Any], call: dict[str, Any]) -> None:
    response, error = call["response"], call["error"]
    if isinstance(error, httpx.ConnectError):
        error.args = (f"{error}. No service answers at {request['url']}; `ipog serve` starts one.",)
    if response is not None and not response.is_success:
        raise error_of(response)


def _should_retry(attempt: dict[str, Any]) -> bool:
    """A call that timed out found the service busy, and sending it again would only add to the load."""
    response = attempt["response"]
    if response is not None:
        return response.status_code in (408, 429, 500, 502, 503, 504)
    # The generated client does not pass the error, but asks while it is handling it.
    return not isinstance(sys.exc_info()[1], httpx.ReadTimeout)


def settings(url: str, api_key: str | None, retries: int, timeout: float) -> dict[str, Any]:
    if not url.lower().startswith(("http://", "https://")):
        raise ValueError(f'The URL must begin with http:// or https://, unlike "{url}".')
    return {
        "server_url": url,
        "auth": {"bearer": api_key or None},
        "timeout": timeout,
        "retry": {"retries": retries, "retry_delay": 0.5, "retry_on": _should_retry},
        # Each POST keeps one key through its tries, so that a repeat takes effect only once.
        "idempotency_key": True,
        "middleware": [{"on_request": _prepare_body, "on_response": _send_without_delay, "on_settled": _explain_failure}],
    }
