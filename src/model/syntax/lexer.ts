import { EXPRESSION_LIMITS } from "../expression-limits.ts";
import { quoted, TextFault } from "../faults.ts";
import { prefixedName, strayCharacter } from "./character-mends.ts";

export interface Token {
  kind: "number" | "name" | "symbol" | "superscript" | "end";
  /** In its plain spelling: `×` reads as `*`, and `²` as `2`. */
  text: string;
  at: number;
  end: number;
}

export const NAME_TOO_LONG = `A name may have at most ${EXPRESSION_LIMITS.nameLength} characters.`;

const SPACE = /[\s\u200b\u2060]*/y;
// A dot that begins `..` belongs to the range, not to the number before it.
const NUMBER = /(?:\d+(?:\.(?!\.)\d*)?|\.\d+)(?:[eE][-+−]?\d+)?/y;
const NAME = /[\p{L}_][\p{L}\p{M}\p{Nd}_₀-₉]*/uy;
const SYMBOL = /\*\*|\.\.|[<>=!]=|[-+*/^()[\],;<>=−–×·⋅∗÷≤≥⩽⩾≠]/y;
const SUPERSCRIPT = /⁻?[⁰¹²³⁴-⁹]+/y;
const LABEL = /^([\p{L}\p{M}\p{N}_\s\-.]+):/u;
const PATTERNS = [
  ["symbol", SYMBOL],
  ["number", NUMBER],
  ["name", NAME],
  ["superscript", SUPERSCRIPT],
] as const;

const PLAIN_SYMBOLS = new Map(
  Object.entries({ "^": ["**"], "-": "−–", "*": "×·⋅∗", "/": "÷", "<=": "≤⩽", ">=": "≥⩾", "!=": "≠" }).flatMap(
    ([plain, spellings]) => [...spellings].map((spelling) => [spelling, plain]),
  ),
);

function matchEnd(pattern: RegExp, source: string, at: number): number {
  pattern.lastIndex = at;
  return pattern.test(source) ? pattern.lastIndex : at;
}

export function isName(text: string): boolean {
  return text !== "" && matchEnd(NAME, text, 0) === text.length;
}

/** An accent may be typed with its letter or after it; both spell one name. */
export function plainName(name: string): string {
  return /[^\w]/.test(name) ? name.normalize("NFC") : name;
}

function plainText(kind: Token["kind"], text: string): string {
  if (kind === "symbol") return PLAIN_SYMBOLS.get(text) ?? text;
  if (kind === "name") return plainName(text);
  return (kind === "superscript" ? text.normalize("NFKC") : text).replace("−", "-");
}

/** The label that a constraint begins with, if any, and where the rest of the text starts. */
export function readLabel(source: string): { label: string | null; end: number } {
  const [whole = "", words = ""] = LABEL.exec(source) ?? [];
  const label = words.trim();
  if (label.length > EXPRESSION_LIMITS.nameLength) throw new TextFault(NAME_TOO_LONG, 0);
  return label === "" ? { label: null, end: 0 } : { label, end: whole.length };
}

/** The first token at or after `from`. */
export function readToken(source: string, from: number): Token {
  const at = matchEnd(SPACE, source, from);
  if (at === source.length) return { kind: "end", text: "", at, end: at };
  for (const [kind, pattern] of PATTERNS) {
    const end = matchEnd(pattern, source, at);
    if (end === at) continue;
    if (kind === "name" && end - at > EXPRESSION_LIMITS.nameLength) throw new TextFault(NAME_TOO_LONG, at);
    const text = plainText(kind, source.slice(at, end));
    const member = kind === "name" && source[end] === "." && source.slice(end + 1, matchEnd(NAME, source, end + 1));
    if (member) throw new TextFault(prefixedName(text, member), at);
    return { kind, text, at, end };
  }
  throw new TextFault(strayCharacter(source, at), at);
}

export function numberOf(token: Token): number {
  const value = Number(token.text);
  if (Number.isFinite(value)) return value;
  throw new TextFault(`${quoted(token.text)} is too large; numbers reach about 1.8e308.`, token.at);
}
