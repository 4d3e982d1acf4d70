// The first and second partial derivatives of one operator, as numbers. The operator table gives the first as a
// formula in other operators, so applying the table to that formula gives the second.
import { applyOnce } from "../../math/interpreter.ts";
import { OPERATORS, type Operator, type OperatorName } from "../../model/operators/table.ts";

interface Step {
  readonly slot: number;
  /** Null for the operator's own arguments. */
  readonly operator: Operator | null;
  readonly args: readonly Term[];
}
type Term = Step | number;

/** The work of one call into the kernel, beside the operator's own. */
const CALL_WORK = 14;

export class OperatorPartials {
  /** The arguments and the value, which the caller writes to the first four places; then what `compute` makes of them. */
  readonly numbers: Float64Array;
  /** For each argument, the place of the partial by it. */
  readonly first: number[];
  /** The second partials that may not be 0, by arguments k and l with l ≤ k. */
  readonly second: { k: number; l: number; slot: number }[] = [];
  work = 0;
  readonly #initial = [0, 0, 0, 0];
  /** Five numbers for each step: the opcode, the places of three arguments, and that of the result. */
  readonly #code: number[] = [];

  /** `varies` tells the arguments that are not constants. */
  constructor(operator: Operator, varies: readonly boolean[]) {
    const args = varies.map((_, slot): Step => ({ slot, operator: null, args: [] }));
    const value: Step = { slot: 3, operator, args };
    const first = args.map((arg, k) => (varies[k] ? this.#differentiate(value, arg) : 0));
    this.first = first.map((term) => this.#slotOf(term));
    for (let k = 0; k < args.length; k++) {
      for (let l = 0; l <= k; l++) {
        const term = varies[l] ? this.#differentiate(first[k], args[l]) : 0;
        if (term !== 0) this.second.push({ k, l, slot: this.#slotOf(term) });
      }
    }
    this.numbers = Float64Array.from(this.#initial);
  }

  compute(): void {
    const { numbers } = this;
    const code = this.#code;
    for (let at = 0; at < code.length; at += 5) {
      numbers[code[at + 4]] = applyOnce(code[at], numbers[code[at + 1]], numbers[code[at + 2]], numbers[code[at + 3]]);
    }
  }

  #slotOf(term: Term): number {
    return typeof term === "number" ? this.#initial.push(term) - 1 : term.slot;
  }

  #apply(name: string, ...args: Term[]): Term {
    const operator = OPERATORS[name as OperatorName];
    const [a, b = 0, c = 0] = args;
    if (typeof a === "number" && typeof b === "number" && typeof c === "number") return operator.value(a, b, c);
    const slot = this.#slotOf(0);
    this.#code.push(operator.opcode, this.#slotOf(a), this.#slotOf(b), this.#slotOf(c), slot);
    this.work += CALL_WORK + 2 * operator.cost;
    return { slot, operator, args };
  }

  #times(a: Term, b: Term): Term {
    if (a === 0 || b === 0) return 0;
    return a === 1 ? b : b === 1 ? a : this.#apply("chain", a, b);
  }

  #differentiate(term: Term, by: Step): Term {
    if (typeof term === "number" || !term.operator) return Number(term === by);
    const { derivative } = term.operator;
    if (derivative === "flat") return 0;
    const [a, b] = term.args;
    let sum: Term = 0;
    for (const [k, arg] of term.args.entries()) {
      const inner = this.#differentiate(arg, by);
      if (inner === 0) continue;
      const factors = derivative<Term>({ f: (name, ...args) => this.#apply(name, ...args), y: term, a, b, k });
      const product = factors.reduce((left, right) => this.#times(left, right), inner);
      if (product !== 0) sum = sum === 0 ? product : this.#apply("add", sum, product);
    }
    return sum;
  }
}
