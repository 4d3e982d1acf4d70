import type { Fault } from "../../schema/faults.ts";
import type { ProblemDetails } from "../../schema/problem-details.ts";
import { askForKey, authorization } from "./key.ts";

/** A call that failed. The status is 0 if no answer came. */
export class CallError extends Error {
  readonly status: number;
  readonly faults: Fault[];

  constructor(status: number, detail: string, faults: Fault[] = []) {
    super(detail);
    this.status = status;
    this.faults = faults;
  }

  /** The same call may succeed later. */
  get isPassing(): boolean {
    return this.status === 0 || this.status === 429 || this.status >= 500;
  }
}

/** A failure of the network becomes a CallError too. */
export function asCallError(error: unknown): CallError {
  return error instanceof CallError ? error : new CallError(0, "The service cannot be reached.");
}

/** A POST if there is a body. */
export async function send(path: string, body?: object, signal?: AbortSignal): Promise<Response> {
  const headers = { ...authorization(), ...(body && { "Content-Type": "application/json" }) };
  const response = await fetch(path, { method: body ? "POST" : "GET", headers, body: JSON.stringify(body), signal });
  if (response.ok) return response;
  // A proxy on the way may answer with something other than problem details.
  const details: Partial<ProblemDetails> = await response.json().catch(() => ({}));
  const { detail = `The service answered with status ${response.status}.`, errors } = details;
  if (response.status !== 401) throw new CallError(response.status, detail, errors);
  askForKey(detail);
  throw new CallError(401, "Enter a valid API key to go on.");
}

export async function call<Answer>(path: string, body?: object, signal?: AbortSignal): Promise<Answer> {
  return (await send(path, body, signal)).json();
}
