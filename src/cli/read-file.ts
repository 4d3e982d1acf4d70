import { readFile } from "node:fs/promises";
import { buffer } from "node:stream/consumers";
import { ModelFileError } from "../model-files/file-model.ts";
import { JsonError } from "../schema/index.ts";
import { TableError } from "../tables/index.ts";
import { Failure } from "./failure.ts";

const CAUSES: Record<string, string> = {
  ENOENT: "There is no such file.",
  EISDIR: "This is a folder.",
  EACCES: "You may not read this file.",
};

export function nameOfFile(file: string): string {
  return file === "-" ? "standard input" : file;
}

/** Any fault in the file is reported under its name. */
export async function readAs<Value>(
  file: string,
  decode: (bytes: Uint8Array) => Value | Promise<Value>,
): Promise<Value> {
  try {
    return await decode(await (file === "-" ? buffer(process.stdin) : readFile(file)));
  } catch (error) {
    const { code = "", message } = error as NodeJS.ErrnoException;
    const cause = [Failure, JsonError, TableError, ModelFileError].some((kind) => error instanceof kind)
      ? message
      : CAUSES[code];
    throw cause ? new Failure(`${nameOfFile(file)}: ${cause}`) : error;
  }
}
