import { Random } from "../../../src/math/random.ts";
import { Batch } from "../../../src/solvers/batch.ts";

/** Runs one solver by itself on [-bound, bound]^D, and records the points of each request. */
export function bench(dimension, bound, objective, gradient?) {
  const filled = (value) => new Float64Array(dimension).fill(value);
  const space = {
    dimension,
    lower: filled(-bound),
    upper: filled(bound),
    box: { lower: filled(-bound), upper: filled(bound), width: filled(2 * bound) },
    loose: new Uint8Array(dimension),
    integer: new Uint8Array(dimension),
    constraints: [],
    exactDerivatives: true,
    leastSquares: null,
    external: false,
    cost: { value: 0, gradient: 0, gaussNewton: 0 },
  };
  const none = new Float64Array(0);
  const context = {
    space,
    random: new Random(1),
    best: null,
    minima: [],
    need: "search",
    work: 0,
    constraintScales: none,
    batchSize: 1,
    budget: 100_000,
    evaluations: 0,
    spent: 0,
    spend() {},
    keep() {},
  };
  const batch = new Batch(space);
  const requests = [];
  const at = (...x) => ({ x: Float64Array.from(x), value: objective(x), infeasibility: 0 });

  function drive(solver, state, limit = Number.POSITIVE_INFINITY) {
    while (requests.length < limit && solver.ask(state, context, batch, context.spent)) {
      const rows = Array.from({ length: batch.count }, (_, k) => [...batch.candidate(k).x]);
      if (batch.kind === "derivatives") batch.derivatives.gradient.set(gradient(rows[0]));
      else {
        batch.values.set(rows.map((x) => objective(x)));
        requests.push(rows);
        context.evaluations = context.spent += batch.count;
      }
      solver.tell(state, context, batch);
    }
    return state;
  }
  return { context, requests, at, drive };
}
