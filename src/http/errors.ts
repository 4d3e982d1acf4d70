import type { Context } from "hono";
import { InputError } from "../model/input-error.ts";
import { BudgetError } from "../run/index.ts";
import { ERRORS, type ErrorCode, type Fault, faultsOf, JsonError, type ProblemDetails } from "../schema/index.ts";
import type { AppEnv } from "./env.ts";

export const PROBLEM_JSON = "application/problem+json";
/** nginx's status for a caller who hung up. It appears only in the log. */
const CALLER_HUNG_UP = 499;

const TITLES: Record<(typeof ERRORS)[ErrorCode]["status"], string> = {
  400: "Bad Request",
  401: "Unauthorized",
  404: "Not Found",
  405: "Method Not Allowed",
  409: "Conflict",
  413: "Content Too Large",
  422: "Unprocessable Content",
  429: "Too Many Requests",
  500: "Internal Server Error",
  503: "Service Unavailable",
};

interface Extras {
  errors?: Fault[];
  largestBudget?: number;
  headers?: Record<string, string>;
}

/** Thrown by a route to answer with problem details. An InputError may be thrown as it is. */
export class ApiError extends Error {
  override readonly name = "ApiError";
  readonly code: ErrorCode;
  readonly extras: Extras;

  constructor(code: ErrorCode, detail: string, extras: Extras = {}) {
    super(detail);
    this.code = code;
    this.extras = extras;
  }
}

function asApiError(error: Error): ApiError {
  if (error instanceof ApiError) return error;
  if (error instanceof JsonError) return new ApiError(error.code, error.message);
  if (error instanceof InputError) {
    const errors = faultsOf(error);
    const place = error.pointer && `${error.pointer}: `;
    const rest = errors.length > 1 ? ` See "errors" for ${errors.length - 1} more.` : "";
    const largestBudget = error instanceof BudgetError ? error.largestBudget : undefined;
    return new ApiError(error.code, place + error.message + rest, { errors, largestBudget });
  }
  // The runtime marks the errors of a Durable Object that is restarting or overloaded.
  if (("retryable" in error && error.retryable) || ("overloaded" in error && error.overloaded)) {
    const headers = { "Retry-After": "1" };
    return new ApiError("unavailable", "Storage is briefly out of reach. Try again.", { headers });
  }
  return new ApiError("internal-error", "The service failed. Its log has the cause under this requestId.");
}

export function problemResponse(error: Error, c: Context<AppEnv>): Response {
  if (c.req.raw.signal.aborted) return new Response(null, { status: CALLER_HUNG_UP });
  const { code, message: detail, extras } = asApiError(error);
  const { headers, ...members } = extras;
  const { status } = ERRORS[code];
  c.set("errorCode", code);
  const body: ProblemDetails = {
    type: "about:blank",
    title: TITLES[status],
    status,
    code,
    detail,
    ...members,
    requestId: c.get("requestId"),
  };
  return c.body(JSON.stringify(body), status, { ...headers, "Content-Type": PROBLEM_JSON });
}
