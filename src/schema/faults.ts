import { z } from "zod";
import { InputError } from "../model/input-error.ts";

export const FaultSchema = z
  .object({
    pointer: z.string().meta({
      description: "A JSON pointer into the request body, or the name of a query parameter or header after a slash.",
      example: "/problem/expression",
    }),
    detail: z.string().meta({ description: "What is wrong and, where one is likely, the mend." }),
    position: z.int().optional().meta({ description: "The offset in that text, in UTF-16 code units from 0." }),
  })
  .meta({ id: "Fault", description: "One thing that is wrong with a request." });
export type Fault = z.infer<typeof FaultSchema>;

/** A value of the wrong shape. As an InputError it stands for the first of its faults. */
export class ValidationError extends InputError {
  readonly errors: Fault[];

  constructor(errors: Fault[]) {
    super("invalid-request", errors[0].pointer, errors[0].detail);
    this.errors = errors;
  }
}

export function faultsOf(error: InputError): Fault[] {
  if (error instanceof ValidationError) return error.errors;
  const { pointer, message: detail, position } = error;
  return [position === undefined ? { pointer, detail } : { pointer, detail, position }];
}

export function pointerTo(parent: string, key: PropertyKey): string {
  const name = String(key);
  return `${parent}/${/[~/]/.test(name) ? name.replaceAll("~", "~0").replaceAll("/", "~1") : name}`;
}
