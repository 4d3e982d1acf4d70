// Answers that cross from an object to the Worker. The two may be of different releases, and a thrown error loses its
// class and fields on the way, so a refusal is plain data.

export interface Refusal {
  code: "not-found" | "wrong-state" | "quota-exceeded" | "idempotency-mismatch" | "invalid-request";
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
