import { Random } from "../../../src/math/random.ts";
import type { FitSpec } from "../../../src/model/spec.ts";
import { optimize } from "../../../src/run/index.ts";
import { parseRunRequest } from "../../../src/schema/index.ts";

export function series(length: number, at: (k: number) => number): number[] {
  return Array.from({ length }, (_, k) => at(k));
}

export function noisy(xs: number[], curve: (x: number) => number, deviation: number): number[] {
  const random = new Random(1);
  return xs.map((x) => curve(x) + deviation * random.normal());
}

export function fit(model: string, data: FitSpec["data"], fields: Partial<FitSpec> = {}, seed = 1) {
  const result = optimize(parseRunRequest({ problem: { kind: "fit", model, data, ...fields }, seed }));
  if (!result.fit) throw new Error("The result has no fit.");
  return {
    ...result,
    fit: result.fit,
    values: result.best.variables as Record<string, number>,
    codes: result.findings.map(({ code }) => code),
  };
}
