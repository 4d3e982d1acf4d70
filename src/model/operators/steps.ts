// Functions that jump: roundings, remainders, comparisons and choices.

import { productDown, productUp, sumDown, sumUp } from "../../math/elementary.ts";
import { applyOnce } from "../../math/interpreter.ts";
import { encloseQuotient } from "./arithmetic.ts";
import { type Intervals, State } from "./intervals.ts";
import { PLAIN_COST, type Rule, Shape, unknownShape } from "./rule.ts";

const STAIRCASE: Rule = {
  arity: 1,
  call: "fixed",
  cost: PLAIN_COST,
  derivative: "flat",
  enclose(slots, to, a) {
    const low = applyOnce(this.opcode, slots.lower[a], 0, 0);
    const high = applyOnce(this.opcode, slots.upper[a], 0, 0);
    slots.set(to, low, high, low === high ? State.continuous : State.defined);
  },
  shape: () => Shape.rising,
};

type Test = (slots: Intervals, a: number, b: number) => boolean;

/** A comparison gives 1 or 0. `ofNaN` is what it gives where a side is undefined. */
function comparison(mayHold: Test, mayFail: Test, ofNaN: number, shape: number): Rule {
  return {
    arity: 2,
    call: "internal",
    cost: PLAIN_COST,
    derivative: "flat",
    absorbsNaN: true,
    enclose(slots, to, a, b) {
      const state = Math.max(slots.state[a], slots.state[b]);
      if (state === State.empty) {
        slots.set(to, ofNaN, ofNaN, State.continuous);
        return;
      }
      slots.set(to, mayFail(slots, a, b) ? 0 : 1, mayHold(slots, a, b) ? 1 : 0, State.continuous);
      if (state === State.partial) slots.include(to, ofNaN, ofNaN);
      if (!slots.isPoint(to)) slots.state[to] = State.defined;
    },
    shape: (slots, a, b) => (Math.max(slots.state[a], slots.state[b]) < State.partial ? shape : Shape.unknown),
  };
}

const mayBeLess: Test = ({ lower, upper }, a, b) => lower[a] < upper[b];
const mayBeAtMost: Test = ({ lower, upper }, a, b) => lower[a] <= upper[b];
const mayBeEqual: Test = (slots, a, b) => mayBeAtMost(slots, a, b) && mayBeAtMost(slots, b, a);
const mayDiffer: Test = (slots, a, b) => mayBeLess(slots, a, b) || mayBeLess(slots, b, a);
const ORDERING = Shape.falling | Shape.risingInSecond;

function encloseRemainder(slots: Intervals, to: number, a: number, b: number): void {
  const { lower, upper } = slots;
  if (lower[b] === 0 && upper[b] === 0) {
    slots.setEmpty(to);
    return;
  }
  encloseQuotient(slots, to, a, b);
  const periods = Math.floor(lower[to]);
  const isOnePeriod = periods === Math.floor(upper[to]) && !slots.holds(b, 0) && slots.farthest(b) < Infinity;
  slots.set(to, Math.min(0, lower[b]), Math.max(0, upper[b]), slots.holds(b, 0) ? State.partial : State.defined);
  if (!isOnePeriod) return;
  // Within one period the remainder is a - periods·b.
  lower[to] = Math.max(lower[to], sumDown(lower[a], productDown(-periods, periods < 0 ? lower[b] : upper[b])));
  upper[to] = Math.min(upper[to], sumUp(upper[a], productUp(-periods, periods < 0 ? upper[b] : lower[b])));
  slots.state[to] = State.continuous;
}

function encloseChoice(slots: Intervals, to: number, condition: number, yes: number, no: number): void {
  const { lower, upper, state } = slots;
  // A condition that is NaN is not 0.
  const mayBeYes = state[condition] >= State.partial || slots.farthest(condition) > 0;
  const mayBeNo = slots.holds(condition, 0);
  const first = mayBeYes ? yes : no;
  slots.set(to, lower[first], upper[first], state[first]);
  if (!mayBeYes || !mayBeNo) return;
  slots.include(to, lower[no], upper[no]);
  if (state[yes] === State.empty && state[no] === State.empty) return;
  state[to] = Math.max(state[yes], state[no]) >= State.partial ? State.partial : State.defined;
}

export const STEPS = {
  floor: STAIRCASE,
  ceil: STAIRCASE,
  round: STAIRCASE,
  sign: STAIRCASE,
  mod: {
    arity: 2,
    call: "fixed",
    // From 10 for numbers of like size to 200 for the farthest apart.
    cost: 150,
    kinked: true,
    derivative: ({ f, y, a, b, k }) => (k === 0 ? [] : [-1, f("round", f("div", f("sub", a, y), b))]),
    enclose: encloseRemainder,
    shape: unknownShape,
  },
  less: comparison(mayBeLess, (slots, a, b) => mayBeAtMost(slots, b, a), 0, ORDERING),
  lessOrEqual: comparison(mayBeAtMost, (slots, a, b) => mayBeLess(slots, b, a), 0, ORDERING),
  equal: comparison(mayBeEqual, mayDiffer, 0, Shape.unknown),
  unequal: comparison(mayDiffer, mayBeEqual, 1, Shape.unknown),
  /** select(a, b, c) is b where a is not 0, and otherwise c. The condition a is always 1 or 0. */
  select: {
    arity: 3,
    call: "internal",
    cost: PLAIN_COST,
    absorbsNaN: true,
    derivative: ({ f, a, k }) => [k === 0 ? 0 : k === 1 ? a : f("sub", 1, a)],
    enclose: encloseChoice,
    shape: unknownShape,
  },
} satisfies Record<string, Rule>;
