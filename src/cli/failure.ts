import { ModelFileError } from "../model-files/file-model.ts";

/** A fault that the user can mend. Its message is all that is shown. */
export class Failure extends Error {}

/** Text from a file or a service must not steer the terminal. */
export function printable(text: string): string {
  return text.replace(/[^\P{Cc}\n]/gu, " ");
}

export function exitOnFailure(error: unknown): never {
  // A system call's message names its cause and its path.
  const expected =
    error instanceof Failure || error instanceof ModelFileError || (error instanceof Error && "syscall" in error);
  console.error(expected ? `error: ${printable(error.message)}` : error);
  process.exit(1);
}
