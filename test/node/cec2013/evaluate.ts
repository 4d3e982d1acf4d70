import { createCec2013 } from "../../../src/evaluate/cec2013/index.ts";

export function valuesAt(n: number, points: number[][], centered = false) {
  const values = new Float64Array(points.length);
  const evaluator = createCec2013({ kind: "cec2013", function: n, dimension: points[0].length, centered });
  evaluator.evaluate(Float64Array.from(points.flat()), points.length, values, new Float64Array(0));
  return [...values];
}

export function valueAt(n: number, x: number[], centered = false) {
  return valuesAt(n, [x], centered)[0];
}
