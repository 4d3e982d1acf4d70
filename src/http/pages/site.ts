// The pages and their assets as one block of bytes: a line of JSON that lists the files, then their contents in order.
// As a data module it costs an isolate's start-up no parsing.
import { joinBytes } from "../../jobs/shared/bytes.ts";

export interface SiteFile {
  path: string;
  type: string;
  /** A digest of the contents. */
  tag: string;
  gzipped: Uint8Array<ArrayBuffer>;
}

type Entry = Omit<SiteFile, "gzipped"> & { length: number };

const NEWLINE = 10;

export function packSite(files: SiteFile[]): Uint8Array {
  const entries: Entry[] = files.map(({ gzipped, ...file }) => ({ ...file, length: gzipped.length }));
  return joinBytes([new TextEncoder().encode(`${JSON.stringify(entries)}\n`), ...files.map(({ gzipped }) => gzipped)]);
}

export function findInSite(site: ArrayBuffer, path: string): SiteFile | undefined {
  const bytes = new Uint8Array(site);
  let offset = bytes.indexOf(NEWLINE) + 1;
  const entries: Entry[] = JSON.parse(new TextDecoder().decode(bytes.subarray(0, offset)));
  for (const { length, ...file } of entries) {
    if (file.path === path) return { ...file, gzipped: bytes.subarray(offset, offset + length) };
    offset += length;
  }
  return undefined;
}
