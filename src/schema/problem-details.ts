import { z } from "zod";
import { FaultSchema } from "./faults.ts";

export const ERRORS = {
  "invalid-json": { status: 400, meaning: "The body is not JSON." },
  unauthorized: { status: 401, meaning: "The key is missing or wrong, or the service has no keys." },
  "not-found": { status: 404, meaning: "There is no such path, or nothing of yours has that id." },
  "method-not-allowed": { status: 405, meaning: "The path does not take this method; `Allow` lists those it takes." },
  "wrong-state": { status: 409, meaning: "The job's status does not allow this, or its stored data is damaged." },
  "too-large": { status: 413, meaning: "The body, or the work that it asks for, is over a limit." },
  "invalid-request": { status: 422, meaning: "A field is missing, unknown or wrong." },
  "invalid-expression": { status: 422, meaning: "The objective or a constraint does not compile." },
  "budget-too-large": { status: 422, meaning: "The budget is more than one request may spend; use a job." },
  "no-finite-value": { status: 422, meaning: "The objective was NaN or infinite at every point tried." },
  "idempotency-mismatch": { status: 422, meaning: "The `Idempotency-Key` was used before with another body." },
  "rate-limited": { status: 429, meaning: "Too many requests, or too many waiting; wait for `Retry-After` seconds." },
  "quota-exceeded": { status: 429, meaning: "Too many of your jobs are running; wait for `Retry-After` seconds." },
  "internal-error": { status: 500, meaning: "A fault of the service; its log has the cause under `requestId`." },
  unavailable: { status: 503, meaning: "Storage is out of reach or full; `detail` says which." },
} as const;
export type ErrorCode = keyof typeof ERRORS;

const ErrorCodeSchema = z.enum(Object.keys(ERRORS) as ErrorCode[]).meta({
  id: "ErrorCode",
  description: Object.entries(ERRORS)
    .map(([code, { status, meaning }]) => `- \`${code}\` (${status}): ${meaning}`)
    .join("\n"),
});

export const ProblemDetailsSchema = z
  .object({
    type: z.string().meta({ description: "Always `about:blank`: branch on `code`." }),
    title: z.string().meta({ description: "The name of the HTTP status." }),
    status: z.int(),
    code: ErrorCodeSchema,
    detail: z.string().meta({ description: "The cause, for people. Its wording may change." }),
    errors: z.array(FaultSchema).optional(),
    largestBudget: z
      .int()
      .optional()
      .meta({ description: "With `budget-too-large`: the largest `maxEvaluations` that fits one request." }),
    requestId: z.string().meta({ description: "Also in the `X-Request-Id` header, and in the service's log." }),
  })
  .meta({ id: "ProblemDetails", description: "An error, as in RFC 9457." });
export type ProblemDetails = z.infer<typeof ProblemDetailsSchema>;
