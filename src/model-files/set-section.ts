// The SOS section of an MPS or LP file, which HiGHS does not read.
import { failAt, type OrderedSet, parseNumber } from "./file-model.ts";

/** `name: S1::` opens a set in an LP file, and `x:1` is a member with its weight. They may share lines. */
const LP_ITEM = /(?:[^\s:]+\s*:\s*)?S(?<type>[12])\s*::|(?<name>[^\s:]+)\s*:\s*(?<weight>\S+)|\S+/gi;
/** An MPS file has one on each line. A member may follow its set's name. */
const MPS_ITEM = /^ ?S(?<type>[12])(?:\s.*)?$|^\s*(?:\S+\s+)??(?<name>[^\s:]+)[\s:]+(?<weight>[^\s:]+)$|\S.*/gi;
const FORMATS = {
  lp: { item: LP_ITEM, comment: /\\.*/, nextSection: /^\s*[a-z -]+$/i },
  mps: { item: MPS_ITEM, comment: /^\*.*/, nextSection: /^(?!S[12]\s)[a-z]/i },
};

export interface SetSection {
  /** The file with empty lines in the section's place. */
  rest: string[];
  setsOver(columnNames: readonly string[]): OrderedSet[];
}

export function takeSetSection(lines: readonly string[], format: "lp" | "mps"): SetSection {
  const { item, comment, nextSection } = FORMATS[format];
  const sets: { width: 1 | 2; members: { name: string; weight: number; line: number }[] }[] = [];
  let isInside = false;
  const rest = lines.map((whole, index) => {
    const line = index + 1;
    const text = whole.replace(comment, "").trimEnd();
    if (/^\s*SOS$/i.test(text)) {
      isInside = true;
      return "";
    }
    isInside &&= !nextSection.test(text);
    if (!isInside) return whole;
    for (const { 0: found, groups = {} } of text.matchAll(item)) {
      const [set, weight] = [sets.at(-1), parseNumber(groups.weight ?? "")];
      if (groups.type) sets.push({ width: groups.type === "1" ? 1 : 2, members: [] });
      else if (set && Number.isFinite(weight)) set.members.push({ name: groups.name, weight, line });
      else failAt(line, `"${found.trim()}" is neither a special ordered set nor a member with its weight.`);
    }
    return "";
  });
  return {
    rest,
    setsOver(columnNames) {
      const columns = new Map(columnNames.map((name, k) => [name, k]));
      return sets.map(({ width, members }) => ({
        width,
        members: members
          .sort((a, b) => a.weight - b.weight)
          .map(({ name, line }) => columns.get(name) ?? failAt(line, `There is no variable ${name}.`)),
      }));
    },
  };
}
