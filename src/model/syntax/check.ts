// Checks every name and call, also in a loop that is empty or a branch that is never taken.
import type { Declaration } from "../declarations.ts";
import { quoted, TextFault } from "../faults.ts";
import { CONSTANTS, FUNCTIONS } from "./builtins.ts";
import { unknownFunction, unknownName } from "./suggestions.ts";
import type { Call, Clause, Interpolation, Local, Reference, Term } from "./tree.ts";

const SHAPES = ["a single number", "a list", "a list of lists", "a list of lists of lists"];
const CHOICE_BY_VARIABLE = "To choose by a variable n, write sum(if(i == n, t[i], 0) for i in 0..len(t)-1).";

/** An index in scope, with the set in which its loop notes the outer indices that it mentions. */
interface Binding {
  index: string;
  readonly outerIndices: Set<string>;
}

/** The checker of one text. Its methods return whether what they checked depends on a variable. */
export class Checker {
  /** The problem's definitions whose values the text reads. */
  readonly definitionsRead = new Set<string>();
  readonly #declared: ReadonlyMap<string, Declaration>;
  /** Whether each of the text's own definitions depends on a variable. */
  readonly #locals = new Map<string, boolean>();
  readonly #bindings: Binding[] = [];
  /** How many of the conditions and loops around the term in hand may skip entries. */
  #choices = 0;
  /** Running counts of the mentions of loop indices, and of the entries of lists. */
  readonly #mentions = { indices: 0, entries: 0 };

  constructor(declared: ReadonlyMap<string, Declaration>, locals: readonly Local[] = []) {
    this.#declared = declared;
    for (const { name, at, value } of locals) {
      if (declared.has(name) || this.#locals.has(name)) {
        throw new TextFault(`${quoted(name)} already has a meaning. Define another name, or compare with ==.`, at);
      }
      this.#locals.set(name, this.#term(value));
    }
  }

  /** Checks the terms of a text, and the `indices` of what it defines, under the clauses at its end. */
  check(terms: readonly Term[], clauses: readonly Clause[] = [], indices: readonly Term[] = []): boolean {
    for (const clause of clauses) this.#enter(clause, new Set());
    for (const index of indices) this.#fixed(index, "An index", CHOICE_BY_VARIABLE);
    return this.#terms(terms);
  }

  #term(term: Term): boolean {
    switch (term.kind) {
      case "number":
        return false;
      case "negate":
        return this.#term(term.operand);
      case "chain":
        return this.#terms(term.operands);
      case "comparison":
        return this.#terms([term.left, term.right]);
      case "if": {
        const varies = this.#term(term.condition);
        this.#choices++;
        const branchesVary = this.#terms([term.yes, term.no]);
        this.#choices--;
        return varies || branchesVary;
      }
      case "call":
        this.#call(term);
        return this.#terms(term.args);
      case "interp":
        return this.#interpolation(term);
      case "len":
        this.#list(term.list);
        return false;
      case "reference":
        return this.#number(term);
      case "loop": {
        const choices = this.#choices;
        this.#enter(term.clause, term.outerIndices);
        const varies = this.#term(term.body);
        this.#bindings.pop();
        this.#choices = choices;
        return varies;
      }
    }
  }

  #terms(terms: readonly Term[]): boolean {
    let varies = false;
    for (const term of terms) varies = this.#term(term) || varies;
    return varies;
  }

  #enter({ index, from, to, filter }: Clause, outerIndices: Set<string>): void {
    // A range is read outside its own loop, but what it mentions counts as mentioned by the loop.
    const binding = { index: "", outerIndices };
    this.#bindings.push(binding);
    const before = this.#mentions.indices;
    for (const end of [from, to]) this.#fixed(end, "A range", CHOICE_BY_VARIABLE);
    if (this.#mentions.indices > before) this.#choices++;
    binding.index = index;
    if (!filter) return;
    this.#fixed(filter, 'The "if" of a loop', "Move the condition into the term, as if(a < b, yes, no).");
    this.#choices++;
  }

  #fixed(term: Term, what: string, mend: string): void {
    if (this.#term(term)) throw new TextFault(`${what} cannot depend on a variable. ${mend}`, term.at);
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
    const { arity, call } = operator;
    if (args.length === arity || (call === "variadic" && args.length > arity)) return;
    const wanted = arity === 1 ? "1 argument" : `${arity}${call === "variadic" ? " or more" : ""} arguments`;
    let mend = name === "log" && args.length === 2 ? " For another base write log(x)/log(base)." : "";
    if (operator.identity && args.length === 1) mend = ` Over a list write ${name}(x[i] for i in 0..len(x)-1).`;
    throw new TextFault(`${name} takes ${wanted}, not ${args.length}.${mend}`, at);
  }

  #interpolation({ x, xs, ys }: Interpolation): boolean {
    const varies = this.#term(x);
    for (const list of [xs, ys]) {
      if (this.#list(list) > 1) {
        throw new TextFault(`interp takes lists of numbers. Pick one row, as in ${list.name}[0].`, list.at);
      }
      if (this.#value(list.name)) {
        const mend = "Weight each unknown height by an interp through 0s and one 1, and add them up.";
        throw new TextFault(`The points of interp cannot depend on a variable. ${mend}`, list.at);
      }
    }
    return varies;
  }

  #rankOf(name: string): number | undefined {
    if (this.#locals.has(name) || this.#bindings.some(({ index }) => index === name)) return 0;
    return this.#declared.get(name)?.rank ?? (CONSTANTS.has(name) ? 0 : undefined);
  }

  #unknown({ name, at }: Reference): never {
    const indices = this.#bindings.map(({ index }) => index).filter(Boolean);
    const names = [...this.#declared.keys(), ...this.#locals.keys(), ...indices, ...CONSTANTS.keys()];
    throw new TextFault(unknownName(name, new Map(names.map((known) => [known, this.#rankOf(known) ?? 0]))), at);
  }

  #wrongShape({ name, at }: Reference, rank: number, example: string): never {
    const mend = rank > 0 ? `Write ${example}.` : 'Only a list, or a variable with a "size", has indices and a length.';
    throw new TextFault(`${quoted(name)} is ${SHAPES[rank]}. ${mend}`, at);
  }

  /** Checks a reference to a list, and returns how many more indices it could take. */
  #list(reference: Reference): number {
    const rank = this.#rankOf(reference.name) ?? this.#unknown(reference);
    if (reference.indices.length >= rank) this.#wrongShape(reference, rank, `${reference.name} with fewer indices`);
    this.#indices(reference);
    return rank - reference.indices.length;
  }

  #number(reference: Reference): boolean {
    const { name, indices } = reference;
    const rank = this.#rankOf(name) ?? this.#unknown(reference);
    if (indices.length !== rank) {
      this.#wrongShape(reference, rank, `${name}${"[i][j][k]".slice(0, 3 * rank)}, with indices from 0`);
    }
    this.#indices(reference);
    const binder = this.#bindings.findLastIndex(({ index }) => index === name);
    if (binder < 0) return this.#locals.get(name) ?? this.#value(name);
    this.#mentions.indices++;
    for (const inner of this.#bindings.slice(binder + 1)) inner.outerIndices.add(name);
    return false;
  }

  #value(name: string): boolean {
    const declared = this.#declared.get(name);
    if (declared?.kind !== "definition") return declared?.kind === "variable";
    this.definitionsRead.add(name);
    return declared.varies;
  }

  #indices(reference: Reference): void {
    const { indices, entries } = this.#mentions;
    for (const [axis, index] of reference.indices.entries()) {
      this.#fixed(index, "An index", CHOICE_BY_VARIABLE);
      if (axis > 0 || this.#mentions.indices === indices) continue;
      reference.reading = this.#choices > 0 || this.#mentions.entries > entries ? "chosen" : "every";
    }
    if (reference.indices.length > 0) this.#mentions.entries++;
  }
}
