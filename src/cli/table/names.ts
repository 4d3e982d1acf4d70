import type { ExpressionSpec } from "../../model/spec.ts";

const NAME = String.raw`[\p{L}_][\p{L}\p{M}\p{Nd}_₀-₉]*`;
/** A list can only be indexed or measured. A matrix's second index follows a bracket, and not a name. */
const LIST_USE = new RegExp(String.raw`\blen\s*\(\s*(${NAME})|(${NAME})(\s*\[)?`, "gu");
const UNIT = /\s*(\([^()]*\)|\[[^[\]]*\])$/;

/** The names that the problem's texts use as lists, and that are not variables. */
export function listsUsedBy({ expression, constraints = [], variables }: ExpressionSpec): string[] {
  const uses = [expression, ...constraints].join("\n;").normalize("NFC").matchAll(LIST_USE);
  const names = new Set(Array.from(uses, ([, measured, name, bracket]) => measured ?? (bracket && name)));
  for (const { name } of variables) names.delete(name.normalize("NFC"));
  return [...names].filter(Boolean);
}

/** Ever looser readings of a heading: `Flow rate (l/s)` as it is, as `Flow_rate`, and as `flow_rate`. */
const READINGS: ((text: string) => string)[] = [
  (text) => text,
  (text) => asName(text),
  (text) => asName(text).toLowerCase(),
];

function asName(heading: string): string {
  const bare = heading.replace(/^[#%]\s*/, "").replace(UNIT, "");
  return bare.replace(/[ \u00a0\r\n-]+/g, "_");
}

/** For each name that has any, the places of the headings that fit it best. A heading serves one name only. */
export function matchHeadings(headings: string[], names: string[]): Map<string, number[]> {
  const matches = new Map<string, number[]>();
  for (const read of READINGS) {
    const taken = new Set([...matches.values()].flat());
    const readings = headings.map((heading) => read(heading.normalize("NFC")));
    for (const name of names.filter((unmatched) => !matches.has(unmatched))) {
      const places = [...readings.keys()].filter((k) => !taken.has(k) && readings[k] === read(name));
      if (places.length > 0) matches.set(name, places);
      for (const place of places) taken.add(place);
    }
  }
  return matches;
}
