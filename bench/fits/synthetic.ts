// Makes a case's table, and the loss that a search with no guess has to reach.
import { linearise } from "../../src/evaluate/fit/derivatives.ts";
import { Random } from "../../src/math/random.ts";
import { readFit } from "../../src/model/fit/fit.ts";
import type { FitSpec } from "../../src/model/spec.ts";
import { optimize } from "../../src/run/index.ts";
import type { Case } from "./set/case.ts";

/** An outlier is off by up to this many times the curve's range. */
const OUTLIER_SIZE = 3;
const REFERENCE_EVALUATIONS = 300;

export interface Synthetic {
  problem: FitSpec;
  /** In the parameters' order. */
  truth: number[];
}

export function synthesise(
  { name, inputs, truth: named, noise, relative, outliers = 0, inverse = (left) => left, ...fields }: Case,
  seed: number,
): Synthetic {
  const random = new Random(`${name}:${seed}`);
  const data = Object.fromEntries(
    Object.entries(inputs).map(([input, spacing]) => [input, spacing(() => random.uniform())]),
  );
  const { formula, rows, ordinary } = readFit({
    kind: "fit",
    ...fields,
    data: { ...data, y: Object.values(data)[0].map(() => 1) },
  });
  const truth = ordinary.variables.map((variable) => named[variable.name]);
  const [curve] = linearise(formula, rows, truth, []);
  const range = curve.reduce((a, b) => Math.max(a, b)) - curve.reduce((a, b) => Math.min(a, b));
  const dy = Array.from(curve, (value) => noise * (relative ? Math.abs(value) : range));
  const spike = (): number => (random.uniform() < outliers ? OUTLIER_SIZE * range * random.uniform() : 0);
  const y = dy.map((deviation, row) => inverse(curve[row] + deviation * random.normal() + spike()));
  return {
    truth,
    problem: {
      kind: "fit",
      ...fields,
      ...(relative ? { data: { ...data, y, dy }, sigma: "dy" } : { data: { ...data, y } }),
    },
  };
}

/** What the engine reaches when it is given the truth as its start. */
export function referenceLoss({ problem, truth }: Synthetic): number {
  return optimize({ problem, start: [truth], maxEvaluations: REFERENCE_EVALUATIONS, stopWhenConverged: true, seed: 0 })
    .best.value;
}
