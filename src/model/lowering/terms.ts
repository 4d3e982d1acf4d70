// Turns a checked syntax tree into graph nodes.
import { type Constant, fold } from "../../math/interpreter.ts";
import { every, isNode, lengthOf, longest, type Value } from "../graph/node.ts";
import { POLYLINE_COST } from "../operators/polyline.ts";
import { OPERATORS, type OperatorName } from "../operators/table.ts";
import { CONSTANTS, FUNCTIONS } from "../syntax/builtins.ts";
import type { Call, Comparator, Conditional, Interpolation, Local, Reference, Term } from "../syntax/tree.ts";
import { Indexed } from "./indexing.ts";
import { readEntry, readLength, readPolyline, type Sources } from "./lists.ts";
import { LoopLowering } from "./loops.ts";
import { OUTSIDE_LOOPS, type Scope } from "./scope.ts";
import { Turns } from "./turns.ts";

const SYMBOLS = { "+": "add", "-": "sub", "*": "mul", "/": "div" } as const;
const COMPARISONS: Record<Comparator, OperatorName> = {
  "<": "less",
  ">": "less",
  "<=": "lessOrEqual",
  ">=": "lessOrEqual",
  "==": "equal",
  "!=": "unequal",
};
/** Against the limit of work, a slow function counts as one operation for each this many nanoseconds. */
const NANOSECONDS_PER_OPERATION = 2;
/** A whole power up to this becomes a product or two, and counts as one operation. */
const LARGEST_CHEAP_POWER = 4;

/** Lowers the terms of one text, which see its own definitions. */
export class Lowering {
  readonly turns: Turns;
  readonly #sources: Sources;
  readonly #loops: LoopLowering;
  readonly #locals = new Map<string, Value>();

  constructor(sources: Sources, locals: readonly Local[] = []) {
    const term = (inner: Term, scope: Scope): Value => this.term(inner, scope);
    this.#sources = sources;
    this.turns = new Turns(sources.budget, term);
    this.#loops = new LoopLowering(sources.graph, sources.budget, this.turns, term);
    for (const { name, value } of locals) this.#locals.set(name, this.term(value, OUTSIDE_LOOPS));
  }

  term(term: Term, scope: Scope): Value {
    switch (term.kind) {
      case "number":
        return term.value;
      case "negate":
        return this.apply(term.at, "neg", this.term(term.operand, scope));
      case "chain": {
        let result = this.term(term.operands[0], scope);
        for (const [k, operator] of term.operators.entries()) {
          const operand = term.operands[k + 1];
          result = this.apply(operand.at, SYMBOLS[operator], result, this.term(operand, scope));
        }
        return result;
      }
      case "call":
        return this.#call(term, scope);
      case "comparison": {
        const sides = [this.term(term.left, scope), this.term(term.right, scope)];
        if (term.comparator.startsWith(">")) sides.reverse();
        return this.apply(term.at, COMPARISONS[term.comparator], ...sides);
      }
      case "if":
        return this.#conditional(term, scope);
      case "interp":
        return this.#interpolation(term, scope);
      case "loop":
        return this.#loops.lower(term, scope);
      case "reference":
        return this.#reference(term, scope);
      case "len":
        return readLength(this.#sources, this.#indexed(term.list, scope));
    }
  }

  /** Applies an operator, and charges it to the budget of work. */
  apply(at: number, op: OperatorName, ...args: Value[]): Value {
    const [base, exponent] = args;
    const isCheap =
      op === "pow" && isNode(base) && Number.isInteger(exponent) && Math.abs(exponent as number) <= LARGEST_CHEAP_POWER;
    this.#charge(isCheap ? 1 : OPERATORS[op].cost, longest(args), at);
    return this.#sources.graph.apply(op, ...args);
  }

  #charge(cost: number, turns: number, at: number): void {
    this.#sources.budget.spend(Math.ceil(cost / NANOSECONDS_PER_OPERATION) * turns, at);
  }

  #call({ name, args, at }: Call, scope: Scope): Value {
    const op = FUNCTIONS.get(name)?.name ?? "pow";
    const [first] = args;
    // The graph does this for variables, but a constant would have underflowed by then.
    if (op === "log" && first.kind === "call" && first.name === "normcdf") {
      return this.apply(at, "logNormcdf", this.term(first.args[0], scope));
    }
    let result = this.term(first, scope);
    if (args.length === 1) return this.apply(at, op, result);
    for (const arg of args.slice(1)) result = this.apply(at, op, result, this.term(arg, scope));
    return result;
  }

  #conditional({ condition, yes, no, at }: Conditional, scope: Scope): Value {
    const holds = this.term(condition, scope);
    if (isNode(holds)) return this.apply(at, "select", holds, this.term(yes, scope), this.term(no, scope));
    const whenYes = { ...scope, active: fold("mul", [scope.active, holds]) };
    const whenNo = { ...scope, active: fold("sub", [scope.active, whenYes.active]) };
    if (every(whenNo.active, (used) => used === 0)) return this.term(yes, scope);
    if (every(whenYes.active, (used) => used === 0)) return this.term(no, scope);
    return this.apply(at, "select", holds, this.term(yes, whenYes), this.term(no, whenNo));
  }

  #interpolation({ x, xs, ys, at }: Interpolation, scope: Scope): Value {
    const polyline = readPolyline(this.#sources, this.#indexed(xs, scope), this.#indexed(ys, scope));
    const operand = this.term(x, scope);
    this.#charge(POLYLINE_COST, lengthOf(operand), at);
    return this.#sources.graph.lookup("interp", polyline, operand);
  }

  #indexed(reference: Reference, scope: Scope): Indexed {
    const indices = reference.indices.map((index) => this.term(index, scope) as Constant);
    if (indices.length > 0) this.#sources.budget.spend(longest(indices), reference.at);
    return new Indexed(reference, indices, scope);
  }

  #reference(reference: Reference, scope: Scope): Value {
    const { name } = reference;
    const local = scope.indices.get(name) ?? this.#locals.get(name);
    if (local !== undefined) return local;
    if (!this.#sources.names.has(name)) return CONSTANTS.get(name) as number;
    return readEntry(this.#sources, this.#indexed(reference, scope));
  }
}
