from __future__ import annotations

from typing import Any, Mapping

import httpx

from .generated.client import Fault, decode


class IpogError(Exception):
    """A request was refused, or a run found nothing. Branch on `code`; the message's wording may change."""

    def __init__(self, details: Mapping[str, Any]) -> None:
        super().__init__(details)
        self.detail: str = details["detail"]
        #: Equal to a member of ErrorCode. None only when something other than the service answered, such as a proxy.
        self.code: str | None = details.get("code")
        #: Each fault of the input, with a JSON pointer into the request.
        self.errors: list[Fault] = [decode(Fault, fault) for fault in details.get("errors", [])]
        self.status: int | None = details.get("status")
        #: With `budget-too-large`: the largest `max_evaluations` that fits one request.
        self.largest_budget: int | None = details.get("largestBudget")
        self.request_id: str | None = details.get("requestId")

    def __str__(self) -> str:
        return self.detail


def error_of(response: httpx.Response) -> IpogError:
    try:
        body = response.json()
    except ValueError:
        body = None
    if isinstance(body, dict) and "code" in body and "detail" in body:
        return IpogError(body)
    detail = f"{response.url} answered with status {response.status_code}, and not as ipog does."
    return IpogError({"status": response.status_code, "detail": detail})
