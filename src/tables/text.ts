import { TableError } from "./table.ts";

const OTHER_FORMATS: [signature: number[], advice: string][] = [
  [[0xd0, 0xcf, 0x11, 0xe0], "This is an old or encrypted Excel workbook. Save it as .xlsx or CSV, with no password."],
  [[0x1f, 0x8b], "This is compressed with gzip. Unpack it first."],
  [[0xff, 0xfe, 0x00, 0x00], "This is UTF-32. Save it as UTF-8."],
];

/** Without a mark, UTF-16 shows in the zero byte of each digit and separator. */
function utf16Order(bytes: Uint8Array): string | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "utf-16le";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "utf-16be";
  const sample = bytes.subarray(0, 1000);
  const [even, odd] = [0, 1].map((side) => sample.filter((byte, at) => byte === 0 && at % 2 === side).length);
  if (Math.abs(even - odd) < sample.length / 8) return undefined;
  return odd > even ? "utf-16le" : "utf-16be";
}

export function startsWith(bytes: Uint8Array, signature: number[]): boolean {
  return signature.every((byte, at) => bytes[at] === byte);
}

function decode(bytes: Uint8Array): string {
  const other = OTHER_FORMATS.find(([signature]) => startsWith(bytes, signature));
  if (other) throw new TableError(other[1]);
  const order = utf16Order(bytes);
  if (order) return new TextDecoder(order).decode(bytes);
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    // Digits are the same in every code page, so the wrong one can only leave a heading unmatched.
    return new TextDecoder("windows-1252").decode(bytes);
  }
}

/** Without invisible marks, and with plain brackets and spaces. A lone no-break space stays, since it groups digits. */
export function plainText(text: string): string {
  return text
    .replace(/\p{Cf}/gu, "")
    .replace(/[（）［］【】]/g, (bracket) => "()[][]"["（）［］【】".indexOf(bracket)])
    .replace(/\u3000|\u00a0(?=[ \u00a0])|(?<=[ \u00a0])\u00a0/g, " ");
}

/** The file's lines, without DOS's end-of-file character. */
export function linesOf(source: Uint8Array | string): string[] {
  return plainText(typeof source === "string" ? source : decode(source))
    .replace(/\r+\n?/g, (ends) => (ends.endsWith("\n") ? "\n" : "\n".repeat(ends.length)))
    .replaceAll("\x1a", "")
    .split("\n");
}
