import { InputError } from "./input-error.ts";

export const OBJECTIVE_POINTER = "/problem/expression";

/** A fault in the text being compiled; the caller knows which text that is. */
export class TextFault extends Error {
  readonly position: number;

  constructor(message: string, position: number) {
    super(message);
    this.position = position;
  }
}

/** A limit passed by the problem as a whole, which no one position is to blame for. */
export class TooLarge extends Error {}

/** Does some work on the text at `pointer`, and turns its faults into InputErrors that point there. */
export function blaming<T>(pointer: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (error instanceof TextFault) throw new InputError("invalid-expression", pointer, error.message, error.position);
    if (error instanceof TooLarge) throw new InputError("invalid-expression", pointer, error.message, 0);
    throw error;
  }
}

export function grouped(count: number): string {
  return String(count).replace(/\B(?=(\d{3})+$)/g, ",");
}

/** Quotes the user's text, cut short so that a message stays readable. */
export function quoted(text: string): string {
  return text.length > 60 ? `"${[...text.slice(0, 58)].slice(0, -1).join("")}..."` : `"${text}"`;
}
