import { readFile } from "node:fs/promises";
import { gunzipSync } from "node:zlib";
import { type FileModel, ModelFileError } from "../model-files/file-model.ts";
import { readHighsFormat } from "../model-files/highs-formats.ts";
import { readNl } from "../model-files/nl/index.ts";
import { linesOf } from "../tables/text.ts";
import { readAs } from "./read-file.ts";

const MODEL_FILE = /\.(nl|mps|lp)(\.gz)?$/i;
/** Far more than the file of the largest model that can be solved. */
const MOST_UNZIPPED_BYTES = 200e6;

export function isModelFile(file: string): boolean {
  return MODEL_FILE.test(file);
}

function unzip(bytes: Uint8Array): Uint8Array {
  try {
    return gunzipSync(bytes, { maxOutputLength: MOST_UNZIPPED_BYTES });
  } catch (error) {
    throw new ModelFileError(`It cannot be unzipped: ${(error as Error).message}.`);
  }
}

/** The format goes by the name's ending. An .nl file takes its names from the .col and .row files beside it. */
export async function readModelFile(file: string): Promise<FileModel> {
  const [, format, isZipped] = MODEL_FILE.exec(file.toLowerCase()) ?? [];
  const read = (decode: (bytes: Uint8Array) => FileModel): Promise<FileModel> =>
    readAs(file, (bytes) => decode(isZipped ? unzip(bytes) : bytes));
  if (format === "mps" || format === "lp") return read((bytes) => readHighsFormat(linesOf(bytes), format));
  const beside = (ending: string): Promise<string | undefined> =>
    readFile(file.replace(MODEL_FILE, ending), "utf8").catch(() => undefined);
  const names = { columns: await beside(".col"), rows: await beside(".row") };
  return read((bytes) => readNl(bytes, names));
}
