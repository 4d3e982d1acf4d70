// Checks every name and call, also in a loop that is empty or a branch that is never taken.
import type { Declarations } from "../declarations.ts";
import { quoted, TextFault } from "../faults.ts";

import { CONSTANTS, FUNCTIONS } from "./builtins.ts";
import { unknownFunction, unknownName } from "./suggestions.ts";
import type { Call, Loop, Reference, Term, Text } from "./tree.ts";

export function checkNames(text: Text, declarations: Declarations): void {
  new Checker(declarations).text(text);
}

class Checker {
  readonly #declared: Declarations["names"];
  /** Whether each definition depends on a variable. */
  readonly #definitions = new Map<string, boolean>();
  readonly #loops: Loop[] = [];
  /** How many of the conditions and loops around the term in hand may skip entries. */
  #choices = 0;
  readonly #mentions = { indices: 0, entries: 0 };

  constructor({ names }: Declarations) {
    this.#declared = names;
  }

  text({ definitions, sides }: Text): void {
    for (const { name, at, value } of definitions) {
      if (this.#declared.has(name) || this.#definitions.has(name)) {
        throw new TextFault(`${quoted(name)} already has a meaning. Define another name, or compare with ==.`, at);
      }
      this.#definitions.set(name, this.#term(value));
    }
    this.#terms(sides);
  }

  /** Returns whether the term depends on a variable. */
  #term(term: Term): boolean {
    switch (term.kind) {
      case "number":
        return false;
      case "negate":
        return this.#term(term.operand);
      case "chain":
        return this.#terms(term.operands);
      case "if": {
        const varies = this.#terms([term.condition.left, term.condition.right]);
        this.#choices++;
        const branchesVary = this.#terms([term.yes, term.no]);
        this.#choices--;
        return varies || branchesVary;
      }
      case "call":
        this.#call(term);
        return this.#terms(term.args);
      case "len":
        this.#reference(term.list, true);
        return false;
      case "reference":
        return this.#reference(term, false);
      case "loop": {
        // A range is read outside its own loop, but what it mentions counts as mentioned by the loop.
        this.#loops.push({ ...term, index: "" });
        for (const end of [term.from, term.to]) this.#fixed(end, "A range");
        this.#loops[this.#loops.length - 1] = term;
        const isRagged = Number(term.outerIndices.size > 0);
        this.#choices += isRagged;
        const varies = this.#term(term.body);
        this.#choices -= isRagged;
        this.#loops.pop();
        return varies;
      }
    }
  }

  #terms(terms: readonly Term[]): boolean {
    let varies = false;
    for (const term of terms) varies = this.#term(term) || varies;
    return varies;
  }

  #fixed(term: Term, what: string): void {
    if (!this.#term(term)) return;
    const mend = "To choose by a variable n, write sum(if(i == n, t[i], 0) for i in 0..len(t)-1).";
    throw new TextFault(`${what} cannot depend on a variable. ${mend}`, term.at);
  }

  #call({ name, args, at }: Call): void {
    if (name === "^") return;
    const operator = FUNCTIONS.get(name);
    if (!operator) {
      const rank = this.#rankOf(name);
      if (rank === undefined) throw new TextFault(unknownFunction(name), at);
      const mend = rank > 0 ? `Index it as ${name}[...], from 0.` : `For a product write ${name}*(...).`;
      throw new TextFault(`${quoted(name)} is not a function. ${mend}`, at);
    }
    const [fewest, most] = [operator.arity, operator.call === "variadic" ? Infinity : operator.arity];
    if (args.length >= fewest && args.length <= most) return;
    const wanted = most === 1 ? "1 argument" : `${fewest}${most > fewest ? " or more" : ""} arguments`;
    const mend = name === "log" && args.length === 2 ? " For another base write log(x)/log(base)." : "";
    throw new TextFault(`${name} takes ${wanted}, not ${args.length}.${mend}`, at);
  }

  #rankOf(name: string): number | undefined {
    if (this.#definitions.has(name) || this.#loops.some(({ index }) => index === name)) return 0;
    return this.#declared.get(name)?.rank ?? (CONSTANTS.has(name) ? 0 : undefined);
  }

  #unknown({ name, at }: Reference): never {
    const indices = this.#loops.map(({ index }) => index).filter(Boolean);
    const names = [...this.#declared.keys(), ...this.#definitions.keys(), ...indices, ...CONSTANTS.keys()];
    throw new TextFault(unknownName(name, new Map(names.map((known) => [known, this.#rankOf(known) ?? 0]))), at);
  }

  #reference(reference: Reference, asList: boolean): boolean {
    const { name, indices, at } = reference;
    const rank = this.#rankOf(name) ?? this.#unknown(reference);
    if (asList ? indices.length >= rank : indices.length !== rank) {
      const shape = ["a single number", "a list", "a list of lists"][rank];
      const listMend = `Write ${asList ? `len(${name})` : `${name}[i]${rank === 2 ? "[j]" : ""}, with indices from 0`}.`;
      const mend = rank > 0 ? listMend : 'Only a list in data, or a variable with a "size", has indices and a length.';
      throw new TextFault(`${quoted(name)} is ${shape}. ${mend}`, at);
    }
    const before = { ...this.#mentions };
    for (const [axis, index] of indices.entries()) {
      this.#fixed(index, "An index");
      if (axis > 0 || this.#mentions.indices === before.indices) continue;
      reference.reading = this.#choices > 0 || this.#mentions.entries > before.entries ? "chosen" : "every";
    }
    if (indices.length > 0) this.#mentions.entries++;
    const binder = this.#loops.findLastIndex(({ index }) => index === name);
    if (binder < 0) return this.#definitions.get(name) ?? this.#declared.get(name)?.kind === "variable";
    this.#mentions.indices++;
    for (const inner of this.#loops.slice(binder + 1)) inner.outerIndices.add(name);
    return false;
  }
}
