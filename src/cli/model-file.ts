import { readFile } from "node:fs/promises";
import type { FileModel } from "../model-files/file-model.ts";
import { readHighsFormat } from "../model-files/highs-formats.ts";
import { readNl } from "../model-files/nl/index.ts";
import { linesOf } from "../tables/text.ts";
import { readAs } from "./read-file.ts";

const MODEL_FILE = /\.(nl|mps|lp)$/i;

export function isModelFile(file: string): boolean {
  return MODEL_FILE.test(file);
}

/** The format goes by the name's ending. An .nl file takes its names from the .col and .row files beside it. */
export async function readModelFile(file: string): Promise<FileModel> {
  const format = MODEL_FILE.exec(file)?.[1].toLowerCase();
  if (format === "mps" || format === "lp") return readAs(file, (bytes) => readHighsFormat(linesOf(bytes), format));
  const beside = (ending: string): Promise<string | undefined> =>
    readFile(file.replace(MODEL_FILE, ending), "utf8").catch(() => undefined);
  const names = { columns: await beside(".col"), rows: await beside(".row") };
  return readAs(file, (bytes) => readNl(bytes, names));
}
