// Declares a problem's `definitions`, checks them, and finds which depend on variables and which on themselves.
import type { Declaration, DefinedName, Part } from "../declarations.ts";
import { blaming, quoted, TextFault } from "../faults.ts";
import { Checker } from "./check.ts";

type Names = Map<string, Declaration>;

function declarePart(names: Names, part: Part): DefinedName {
  const { name, indices, at } = part.target;
  const known = names.get(name) ?? {
    kind: "definition",
    rank: indices.length,
    parts: [],
    varies: false,
    isRecursive: true,
  };
  if (known.kind !== "definition") {
    const mend =
      known.kind === "data"
        ? "data. Define another name."
        : "a variable. Define another name, or write a constraint with ==.";
    throw new TextFault(`${quoted(name)} is already declared as ${mend}`, at);
  }
  if (known.rank !== indices.length) {
    throw new TextFault(
      `${quoted(name)} has ${known.rank} indices in an earlier definition, but ${indices.length} here.`,
      at,
    );
  }
  names.set(name, known);
  known.parts.push(part);
  return known;
}

function checkPart(names: Names, { pointer, target, value, clauses }: Part): { varies: boolean; reads: Set<string> } {
  const checker = new Checker(names);
  const varies = blaming(pointer, () => checker.check([value], clauses, target.indices));
  return { varies, reads: checker.definitionsRead };
}

/** Adds the definitions to `names`. They may stand in any order. */
export function declareDefinitions(names: Names, parts: readonly Part[]): void {
  const owners = parts.map((part) => blaming(part.pointer, () => declarePart(names, part)));
  const readers = new Map(owners.map((defined) => [defined, new Set<DefinedName>()]));
  const varying = new Set<DefinedName>();
  for (const [k, part] of parts.entries()) {
    const { varies, reads } = checkPart(names, part);
    if (varies) varying.add(owners[k]);
    for (const name of reads) readers.get(names.get(name) as DefinedName)?.add(owners[k]);
  }

  for (const defined of varying) {
    defined.varies = true;
    for (const reader of readers.get(defined) ?? []) varying.add(reader);
  }
  // Only now is it known whether an index that uses a definition depends on a variable.
  for (const part of parts) checkPart(names, part);

  // Kahn's topological order reaches every name that is neither on a circle nor behind one.
  const unmet = new Map(owners.map((defined) => [defined, 0]));
  for (const set of readers.values()) for (const reader of set) unmet.set(reader, (unmet.get(reader) as number) + 1);
  const ordered = [...unmet.keys()].filter((defined) => unmet.get(defined) === 0);
  for (const defined of ordered) {
    defined.isRecursive = false;
    for (const reader of readers.get(defined) ?? []) {
      unmet.set(reader, (unmet.get(reader) as number) - 1);
      if (unmet.get(reader) === 0) ordered.push(reader);
    }
  }
}
