// Answers that cross from an object to the Worker. The two may be of different releases, and a thrown error loses its
// class and fields on the way, so a refusal is plain data.

export interface Refusal {
  code:
    | "not-found"
    | "wrong-state"
    | "quota-exceeded"
    | "idempotency-mismatch"
    | "invalid-request"
    | "unavailable"
    | "damaged";
  detail: string;
  pointer?: string;
}

export type Refused = { refusal: Refusal };
export type Reply<Value> = { value: Value } | Refused;

export function refuse(code: Refusal["code"], detail: string, pointer?: string): Refused {
  return { refusal: { code, detail, pointer } };
}

export function notFound(kind: string): Refused {
  return refuse("not-found", `You have no ${kind} with this id. It may have been deleted, or have expired.`);
}

export function keyMismatch(): Refused {
  return refuse("idempotency-mismatch", "This Idempotency-Key was first used with a different request.");
}

export function isRefusal(reply: Reply<unknown>, code: Refusal["code"]): boolean {
  return "refusal" in reply && reply.refusal.code === code;
}

/** For a caller that tries again later on any error. */
export function valueOrThrow<Value>(reply: Reply<Value>): Value {
  if ("refusal" in reply) throw new Error(reply.refusal.detail);
  return reply.value;
}
