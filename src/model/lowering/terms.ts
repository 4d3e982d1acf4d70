// Turns a checked syntax tree into graph nodes.

import { type Constant, fold } from "../../math/interpreter.ts";
import type { Declarations } from "../declarations.ts";
import type { Graph } from "../graph/graph.ts";
import { every, isNode, longest, type Node, type Value } from "../graph/node.ts";
import { OPERATORS, type OperatorName } from "../operators/table.ts";
import { CONSTANTS } from "../syntax/builtins.ts";
import type { Call, Comparator, Conditional, Reference, Term, Text } from "../syntax/tree.ts";
import type { DataUse } from "./data-use.ts";
import { lengthOfList, lookUp } from "./indexing.ts";
import { LoopLowering } from "./loops.ts";
import { OUTSIDE_LOOPS, type Scope, type WorkBudget } from "./scope.ts";

const SYMBOLS = { "+": "add", "-": "sub", "*": "mul", "/": "div" } as const;
const RENAMED = new Map<string, OperatorName>([
  ["^", "pow"],
  ["ln", "log"],
]);
const COMPARISONS: Record<Comparator, OperatorName> = {
  "<": "less",
  ">": "less",
  "<=": "lessOrEqual",
  ">=": "lessOrEqual",
  "==": "equal",
  "!=": "unequal",
};

export function lower(text: Text, declarations: Declarations, graph: Graph, budget: WorkBudget, use: DataUse): Node[] {
  return new Lowering(declarations, graph, budget, use).text(text).map((side) => graph.node(side));
}

class Lowering {
  readonly #declared: Declarations["names"];
  readonly #graph: Graph;
  readonly #budget: WorkBudget;
  readonly #dataUse: DataUse;
  readonly #loops: LoopLowering;
  readonly #definitions = new Map<string, Value>();

  constructor({ names }: Declarations, graph: Graph, budget: WorkBudget, dataUse: DataUse) {
    this.#dataUse = dataUse;
    this.#declared = names;
    this.#graph = graph;
    this.#budget = budget;
    this.#loops = new LoopLowering(graph, budget, (term, scope) => this.#term(term, scope));
  }

  text({ definitions, sides }: Text): Value[] {
    for (const { name, value } of definitions) this.#definitions.set(name, this.#term(value, OUTSIDE_LOOPS));
    return sides.map((side) => this.#term(side, OUTSIDE_LOOPS));
  }

  #apply(at: number, op: OperatorName, ...args: Value[]): Value {
    // A whole power becomes a few products.
    const isCheap = op === "pow" && Number.isInteger(args[1]) && Math.abs(args[1] as number) <= 4 && isNode(args[0]);
    this.#budget.spend((isCheap ? 1 : Math.ceil(OPERATORS[op].cost / 2)) * longest(args), at);
    return this.#graph.apply(op, ...args);
  }

  #term(term: Term, scope: Scope): Value {
    switch (term.kind) {
      case "number":
        return term.value;
      case "negate":
        return this.#apply(term.at, "neg", this.#term(term.operand, scope));
      case "chain": {
        let result = this.#term(term.operands[0], scope);
        for (const [k, operator] of term.operators.entries()) {
          const operand = term.operands[k + 1];
          result = this.#apply(operand.at, SYMBOLS[operator], result, this.#term(operand, scope));
        }
        return result;
      }
      case "call":
        return this.#call(term, scope);
      case "if":
        return this.#conditional(term, scope);
      case "loop":
        return this.#loops.lower(term, scope);
      case "reference":
        return this.#reference(term, scope, false);
      case "len":
        return this.#reference(term.list, scope, true);
    }
  }

  #call({ name, args, at }: Call, scope: Scope): Value {
    const op = RENAMED.get(name) ?? (name as OperatorName);
    let result = this.#term(args[0], scope);
    if (args.length === 1) return this.#apply(at, op, result);
    for (const arg of args.slice(1)) result = this.#apply(at, op, result, this.#term(arg, scope));
    return result;
  }

  #conditional({ condition, yes, no, at }: Conditional, scope: Scope): Value {
    const sides = [this.#term(condition.left, scope), this.#term(condition.right, scope)];
    if (condition.comparator.startsWith(">")) sides.reverse();
    const holds = this.#apply(at, COMPARISONS[condition.comparator], ...sides);
    if (isNode(holds)) return this.#apply(at, "select", holds, this.#term(yes, scope), this.#term(no, scope));
    const whenYes = { ...scope, active: fold("mul", [scope.active, holds]) };
    const whenNo = { ...scope, active: fold("sub", [scope.active, whenYes.active]) };
    if (every(whenNo.active, (used) => used === 0)) return this.#term(yes, scope);
    if (every(whenYes.active, (used) => used === 0)) return this.#term(no, scope);
    return this.#apply(at, "select", holds, this.#term(yes, whenYes), this.#term(no, whenNo));
  }

  #reference(reference: Reference, scope: Scope, asList: boolean): Value {
    const { name, at } = reference;
    const local = scope.indices.get(name) ?? this.#definitions.get(name);
    if (local !== undefined) return local;
    const declaration = this.#declared.get(name);
    if (!declaration) return CONSTANTS.get(name) as number;
    const indices = reference.indices.map((index) => this.#term(index, scope) as Constant);
    if (indices.length > 0) this.#budget.spend(longest(indices), at);
    if (asList) return lengthOfList(reference, declaration, indices, scope);
    const found = lookUp(reference, declaration, indices, scope);
    if (declaration.kind === "data" && Array.isArray(declaration.value)) {
      this.#dataUse.record(name, declaration.value.length, reference.reading, indices[0]);
    }
    return declaration.kind === "variable" ? this.#graph.variable(found) : found;
  }
}
