import type { ErrorCode, Fault, ProblemDetails } from "./generated/client.schemas.ts";

/** A request was refused, or a run found nothing. Branch on `code`; the wording of `message` may change. */
export class IpogError extends Error {
  override readonly name = "IpogError";
  /** Undefined only when something other than the service answered, such as a proxy. */
  readonly code: ErrorCode | undefined;
  /** Each fault of the input, with a JSON pointer into the request. */
  readonly errors: Fault[];
  /** The HTTP status, where there was an answer. */
  readonly status: number | undefined;
  /** With `budget-too-large`: the largest `maxEvaluations` that fits one request. */
  readonly largestBudget: number | undefined;
  readonly requestId: string | undefined;

  constructor(details: Partial<ProblemDetails> & { detail: string }) {
    super(details.detail);
    this.code = details.code;
    this.errors = details.errors ?? [];
    this.status = details.status;
    this.largestBudget = details.largestBudget;
    this.requestId = details.requestId;
  }
}
