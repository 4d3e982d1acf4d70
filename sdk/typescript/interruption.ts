// What is left of a search that stopped early. The caller's own error is thrown as it is, so it is looked up by that.
import type { NamedValues, OptimizationResult } from "./generated/client.schemas.ts";
import type { Objective } from "./objective.ts";
import type { ResultWith } from "./values.ts";

export interface Resumption<Values = NamedValues> {
  /** In place of the function that failed. */
  objective?: Objective<Values>;
  /** In place of the call's own, which is kept unless it has been aborted. */
  signal?: AbortSignal;
}

export interface Interruption<Values = NamedValues> {
  /** So far. Null before the first finite value, or if the service cannot be reached. */
  result: ResultWith<Values> | null;
  /** On a service: the job, and the key with which the same call goes on with it, in any process. */
  job?: { id: string; idempotencyKey: string };
  /** Goes on as if nothing had happened. No point that has a value is evaluated again. */
  resume(changes?: Resumption<Values>): Promise<ResultWith<Values>>;
}

const interruptions = new WeakMap<object, Interruption>();

/** Takes what `optimize` or `minimize` threw, or the result of an aborted `optimize`. Anything else gives undefined. */
export function interruptionOf<Values extends NamedValues = NamedValues>(
  outcome: unknown,
): Interruption<Values> | undefined {
  return interruptions.get(outcome as object) as Interruption<Values> | undefined;
}

export function markResult(result: OptimizationResult, interruption: Interruption): void {
  interruptions.set(result, interruption);
}

/** Gives the error back. A thrown text or number cannot be marked. */
export function markError(error: unknown, interruption: Interruption): unknown {
  if (typeof error !== "object" || error === null) return error;
  interruptions.set(error, interruption);
  // Node prints an uncaught error's fields, so the best point outlives a crash.
  const { result, job } = interruption;
  Reflect.set(error, "ipog", { ...(result && { x: result.best.x, value: result.best.value }), ...job });
  return error;
}

export function signalToGoOn(before: AbortSignal | undefined, { signal }: Resumption): AbortSignal | undefined {
  return signal ?? (before?.aborted ? undefined : before);
}
