// The operator table. A new function is a row in one of its parts, and a case in kernel/expression.
import { applyOnce, opcodeOf } from "../../math/interpreter.ts";
import { ARITHMETIC } from "./arithmetic.ts";
import { type Intervals, State } from "./intervals.ts";
import { POWERS } from "./powers.ts";
import type { Rule } from "./rule.ts";
import { SPECIAL } from "./special.ts";
import { STEPS } from "./steps.ts";
import { TRIGONOMETRIC } from "./trigonometric.ts";

const RULES = { ...ARITHMETIC, ...POWERS, ...TRIGONOMETRIC, ...SPECIAL, ...STEPS };

export type OperatorName = keyof typeof RULES;

export interface Operator extends Omit<Rule, "absorbsNaN" | "kinked" | "identity"> {
  readonly name: OperatorName;
  /** The kernel's number for it. */
  readonly opcode: number;
  readonly absorbsNaN: boolean;
  /** Its slope or its value jumps somewhere. */
  readonly kinked: boolean;
  /** NaN where there is none. */
  readonly identity: number;
  /** The very bits that a program gets. */
  value(a: number, b?: number, c?: number): number;
}

/** Every row gets the same fields in the same order, which keeps a loop over rows fast. */
function complete(name: OperatorName): Operator {
  const rule: Rule = RULES[name];
  const { arity, call, cost, derivative, enclose, shape, absorbsNaN = false, identity = Number.NaN } = rule;
  const kinked = rule.kinked ?? derivative === "flat";
  const opcode = opcodeOf(name);
  const value = (a: number, b = 0, c = 0): number => applyOnce(opcode, a, b, c);
  return { name, opcode, arity, call, cost, value, derivative, enclose, shape, absorbsNaN, kinked, identity };
}

const rows = (Object.keys(RULES) as OperatorName[]).map(complete);

export const OPERATORS = Object.fromEntries(rows.map((row) => [row.name, row])) as Record<OperatorName, Operator>;

/** The rows by opcode. Opcodes that are not operators have no entry. */
export const OPERATOR_AT: readonly Operator[] = rows.reduce((list: Operator[], row) => {
  list[row.opcode] = row;
  return list;
}, []);

export function isOperatorName(name: string): name is OperatorName {
  return Object.hasOwn(OPERATORS, name);
}

/** Encloses operator(a, b, c) in slot `to`, which must be none of those. An argument that it lacks is given as `a`. */
export function enclose(operator: Operator, slots: Intervals, to: number, a: number, b: number, c: number): void {
  const { state } = slots;
  const inherited = operator.absorbsNaN ? State.continuous : Math.max(state[a], state[b], state[c]);
  if (inherited === State.empty) {
    slots.setEmpty(to);
    return;
  }
  operator.enclose(slots, to, a, b, c);
  if (inherited > state[to]) state[to] = inherited;
}
