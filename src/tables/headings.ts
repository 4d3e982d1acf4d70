import type { TableOptions } from "./table.ts";

const BRACKETED_UNIT = /(?:\(((?:[^()]|\([^()]*\))*)\)|\[([^[\]]*)\])$/;
/** A comment's mark, or a column's number. */
const LEAD = /^[#%]\s*|^\d+[:.)]\s*(?=\p{L})/u;
const EMPHASIS = /^(\*\*|['`])(.+)\1$/;
/** As in `T / K` and `T, K`. It may also be part of the name, as in `dy/dx`. */
const TRAILING_UNIT = /(?:\/|, | in ).+$/;
/** A formula relates at least two columns. */
export const FEWEST_COLUMNS = 2;

/** For each name that has any, the places of the headings that fit it best. */
export type Matches = Map<string, number[]>;

export function unitIn(heading: string): string | undefined {
  const [, round, square] = BRACKETED_UNIT.exec(heading) ?? [];
  return round ?? square;
}

function asName(heading: string): string {
  const bare = heading.replace(LEAD, "").replace(EMPHASIS, "$2").replace(/:$/, "").replace(BRACKETED_UNIT, "");
  return bare.trim().replace(/[\s-]+/g, "_");
}

function asLowerName(heading: string): string {
  return asName(heading).normalize("NFKC").toLowerCase();
}

/** Ever looser readings of a heading. A risky one could give a parameter a column that was not meant for it. */
const READINGS: { read: (text: string) => string; isRisky: (name: string) => boolean }[] = [
  { read: (text) => text, isRisky: () => false },
  { read: asName, isRisky: () => false },
  { read: asLowerName, isRisky: (name) => name.length <= 2 },
  { read: (text) => asLowerName(text.replace(TRAILING_UNIT, "")), isRisky: () => true },
];

/** `Flow rate (l/s)` serves as `Flow_rate`, and failing that as `flow_rate`. A heading serves one name only. */
export function matchHeadings(headings: string[], { names, mayBeParameters }: TableOptions): Matches {
  const matches: Matches = new Map();
  const taken = new Set<number>();
  for (const { read, isRisky } of READINGS) {
    const readings = headings.map((heading) => read(heading.normalize("NFC")));
    for (const risky of [false, true]) {
      if (risky && mayBeParameters && matches.size >= FEWEST_COLUMNS) break;
      for (const name of names.filter((name) => !matches.has(name) && isRisky(name) === risky)) {
        const wanted = read(name.normalize("NFC"));
        const places = [...readings.keys()].filter((at) => !taken.has(at) && readings[at] === wanted);
        if (places.length > 0) matches.set(name, places);
        for (const place of places) taken.add(place);
      }
    }
  }
  return matches;
}
