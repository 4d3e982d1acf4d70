export type InputErrorCode = "invalid-request" | "invalid-expression" | "budget-too-large" | "no-finite-value";

/** A fault in what the caller sent. The message names the cause and, where one is likely, the mend. */
export class InputError extends Error {
  override readonly name = "InputError";
  readonly code: InputErrorCode;
  /** A JSON pointer into the request, such as /problem/constraints/2. */
  readonly pointer: string;
  /** The offset of the fault in the text at `pointer`, in UTF-16 code units from 0. */
  readonly position: number | undefined;

  constructor(code: InputErrorCode, pointer: string, message: string, position?: number) {
    super(message);
    this.code = code;
    this.pointer = pointer;
    this.position = position;
  }
}
