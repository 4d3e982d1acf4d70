// What the writer of a character that has no meaning most likely meant. The playground takes in the lexer and cannot
// load the Wasm kernels, so this file does not import the operator table.
import { quoted } from "../faults.ts";

export const CONDITIONAL = "Write a choice as if(a < b, yes, no).";
const CHARACTER_MENDS: [characters: string, mend: string][] = [
  ["%", "Write mod(a, b) for a remainder."],
  ["|", "Write abs(x) for an absolute value, and join conditions with or."],
  ["&", "Give each constraint as a text of its own, and join conditions with and."],
  ["{}", "Group with round brackets."],
  ["?", CONDITIONAL],
  [".", "Operators take no dot, and a range is written 0..n."],
  [":", `Write a range as 0..n-1. Only a constraint may begin with a label, of plain words. ${CONDITIONAL}`],
  ["√", "Write sqrt(x)."],
  ["∑", "Write sum(x[i] for i in 0..len(x)-1)."],
  ["∏", "Write prod(x[i] for i in 0..len(x)-1)."],
  ["\\$", "LaTeX is not read; write a/b, sqrt(x) and x^(n+1)."],
  ["@", "Write a product of lists as sum(a[i]*b[i] for i in 0..len(a)-1)."],
  ["!", "Write n! as prod(i for i in 1..n), and != for unequal."],
  ["°", "Angles are in radians; multiply degrees by pi/180."],
  ["#", "A text cannot hold comments."],
  ["—‐‑", "Write - for minus."],
];

export function strayCharacter(source: string, at: number): string {
  const code = source.codePointAt(at) ?? 0;
  const character = String.fromCodePoint(code);
  const mend = CHARACTER_MENDS.find(([characters]) => characters.includes(character))?.[1] ?? "Remove it.";
  const shown = /[\p{C}\p{M}]/u.test(character)
    ? `U+${code.toString(16).toUpperCase().padStart(4, "0")}`
    : quoted(character);
  return `${shown} has no meaning here. ${mend}`;
}

/** A name such as np.sin. */
export function prefixedName(prefix: string, member: string): string {
  return `Names have no prefix such as ${quoted(`${prefix}.`)}. Write ${quoted(member.toLowerCase())}.`;
}
