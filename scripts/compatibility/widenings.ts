// A response may widen only for requests that were invalid before, which no program for an earlier release sends.
// A schema cannot say that, so each case is listed here with its reason.
import type { Schema } from "./schemas.ts";

export interface Widening {
  /** A name in the OpenAPI document's `components.schemas`. */
  schema: string;
  /** The most that it may hold in a response. */
  to: Schema;
  reason: string;
}

const entries: Schema[] = [{ type: "number" }, { type: "string" }];
const entryOrListOf = (items: Schema): Schema => ({ anyOf: [...entries, { type: "array", items }] });

export const WIDENINGS: Widening[] = [
  {
    schema: "NamedValues",
    to: {
      type: "object",
      additionalProperties: entryOrListOf(entryOrListOf(entryOrListOf({ anyOf: entries }))),
    },
    reason: "A value nests only if its variable's `size` is a list, and is a text only if its variable has `choices`.",
  },
  {
    schema: "OptimizeRequest",
    to: {},
    reason: "A job's request comes back as its caller sent it. As a request, the schema is still checked.",
  },
];
