// Bytes to a JSON value, as editors and shells really save it: UTF-8 or UTF-16, with or without a byte-order mark.
import { REQUEST_LIMITS } from "./limits.ts";

export class JsonError extends Error {
  override readonly name = "JsonError";
  readonly code: "invalid-json" | "too-large";

  constructor(code: JsonError["code"], message: string) {
    super(message);
    this.code = code;
  }
}

/** Throws a JsonError. */
export function decodeJson(bytes: Uint8Array): unknown {
  const text = decodeText(bytes);
  checkSize(text);
  try {
    return JSON.parse(text);
  } catch (error) {
    throw new JsonError(
      "invalid-json",
      `This is not valid JSON. ${likelyCause(text) ?? ""}${(error as Error).message}`,
    );
  }
}

/** JSON begins with an ASCII character, so a zero byte gives UTF-16 away even without a mark. */
function encodingOf([first, second]: Uint8Array): string {
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return "utf-16le";
  return (first === 0xfe && second === 0xff) || first === 0 ? "utf-16be" : "utf-8";
}

function decodeText(bytes: Uint8Array): string {
  if (bytes[0] === 0x1f && bytes[1] === 0x8b) {
    throw new JsonError("invalid-json", "This is compressed with gzip. Send the JSON itself.");
  }
  const encoding = encodingOf(bytes);
  try {
    return new TextDecoder(encoding, { fatal: true, ignoreBOM: false }).decode(bytes);
  } catch {
    const lenient = new TextDecoder(encoding).decode(bytes);
    const before = lenient.slice(0, lenient.indexOf("\ufffd"));
    const place = `after ${JSON.stringify(before.slice(-30))}`;
    throw new JsonError("invalid-json", `The text is not valid ${encoding.toUpperCase()} ${place}. Save it as UTF-8.`);
  }
}

/** Counts what parsing would allocate, without allocating it. */
function checkSize(text: string): void {
  const { bodyDepth, bodyContainers, bodyValues } = REQUEST_LIMITS;
  let depth = 0;
  let containers = 0;
  let commas = 0;
  let inString = false;
  for (let at = 0; at < text.length; at++) {
    const character = text[at];
    if (character === '"') inString = !inString;
    else if (inString) at += character === "\\" ? 1 : 0;
    else if (character === ",") commas++;
    else if (character === "]" || character === "}") depth--;
    else if (character === "[" || character === "{") {
      containers++;
      if (++depth > bodyDepth) throw new JsonError("too-large", `The JSON is nested more than ${bodyDepth} deep.`);
    }
  }
  if (commas >= bodyValues) throw new JsonError("too-large", `The JSON holds more than ${bodyValues} values.`);
  if (containers > bodyContainers) {
    throw new JsonError("too-large", `The JSON holds more than ${bodyContainers} lists and objects.`);
  }
}

const CAUSES: [RegExp, string][] = [
  [/^\s*$/, "It is empty."],
  [/^\s*```/, "Remove the Markdown fence around it."],
  [/^@/, "To send a file with curl, write --data-binary @FILE."],
  [/^'/, "Its shell quotes were sent too; on Windows, put the JSON in a file and use --data-binary @FILE."],
  [/^[\w%]+=/, "It looks like a form."],
  [/[{,]\s*['“”]/, "Names and strings take straight double quotes."],
  [/[{,]\s*[a-z]\w*\s*:/i, "Names take double quotes, which your shell may have removed."],
  [/[:,[]\s*-?(NaN|Infinity)\b/, "JSON has no NaN or Infinity."],
  [/[:,[]\s*(True|False|None)\b/, "Write true, false and null."],
  [/,\s*[\]}]/, "Remove the comma before a closing bracket."],
  [/\/[/*]/, "JSON has no comments."],
];

function likelyCause(text: string): string | undefined {
  const outsideStrings = text.slice(0, 10_000).replace(/"(?:[^"\\]|\\.)*(?:"|$)/gs, '""');
  return CAUSES.find(([pattern]) => pattern.test(outsideStrings))?.[1].concat(" ");
}
