import * as fc from "fast-check";
import { describe, expect, it } from "vitest";
import { decode, encode } from "../../../src/run/codec.ts";
import { optimize, Run, startRun } from "../../../src/run/index.ts";
import { ALGORITHM_NAMES } from "../../../src/solvers/algorithms.ts";
import { formula, SAMPLES, scalar } from "./samples.ts";

const slices = fc.array(
  fc.oneof(
    fc.record({ evaluations: fc.integer({ min: 1, max: 150 }) }),
    fc.record({ work: fc.integer({ min: 1, max: 2e5 }) }),
  ),
  { minLength: 25, maxLength: 25 },
);

describe.each(ALGORITHM_NAMES)("%s", (algorithm) => {
  it.each(Object.keys(SAMPLES))(
    "gives the same result on %s wherever it is stopped, saved and restored",
    async (name) => {
      const property = fc.property(
        fc.nat(),
        fc.integer({ min: 1, max: 2500 }),
        slices,
        (seed, maxEvaluations, stops) => {
          const request = { problem: SAMPLES[name], algorithm, seed, maxEvaluations };
          const whole = startRun(request, "job");
          whole.advance();
          let run = startRun(request, "job");
          for (const slice of stops) {
            run.advance(slice);
            run.result();
            run = Run.restore(run.problem, run.save());
          }
          run.advance();
          expect(run.result()).toEqual(whole.result());
        },
      );
      await fc.assert(property, { seed: 1, numRuns: 5, endOnFailure: true });
    },
  );

  it("is extended the same whether it had finished or not", () => {
    const request = { problem: SAMPLES.blackBox, algorithm, seed: 4, maxEvaluations: 700 };
    const [early, late] = [300, 5000].map((evaluations) => {
      const run = startRun(request, "job");
      run.advance({ evaluations });
      run.extend(500);
      run.advance();
      return run.result();
    });
    expect(early).toEqual(late);
    expect(late.evaluations).toBe(1200);
    expect(late.best.value).toBeLessThanOrEqual(optimize(request).best.value);
  });

  it("keeps its checkpoint from growing with the run", () => {
    const run = startRun(
      { problem: { ...SAMPLES.blackBox, function: 8 }, algorithm, seed: 1, maxEvaluations: 1e9 },
      "job",
    );
    for (let slice = 0; slice < 4; slice++) {
      run.advance({ evaluations: 30_000 });
      expect(run.save().length).toBeLessThan(400_000);
    }
  });
});

it("goes on from the archive, with a warning, when another engine saved the run", () => {
  const run = startRun({ problem: SAMPLES.curved, seed: 1, maxEvaluations: 3000, options: { prove: false } }, "job");
  run.advance({ evaluations: 1000 });
  const older = encode({ ...decode(run.save()), engineVersion: "0.0.1", search: { unknown: "shape" } });
  const resumed = Run.restore(run.problem, older);
  resumed.advance();
  const result = resumed.result();
  expect(result.evaluations).toBe(3000);
  expect(result.best.value).toBeLessThanOrEqual(run.result().best.value);
  expect(result.warnings).toEqual([expect.stringContaining("The engine changed from 0.0.1")]);
});

it("refuses a checkpoint in a format that it does not know", () => {
  const run = startRun({ problem: SAMPLES.fit, seed: 1 }, "job");
  expect(() => Run.restore(run.problem, encode({ ...decode(run.save()), format: 99 }))).toThrow("format 99");
});

it("does not evaluate an exhausted problem again when it is extended", () => {
  const run = startRun({ problem: formula("n^3", [scalar("n", 0, 3, true)]), seed: 1 }, "job");
  for (const evaluations of [2, 100, 100]) {
    run.advance({ evaluations });
    run.extend(50);
  }
  expect(run.result()).toMatchObject({ stopReason: "exhausted", evaluations: 4 });
});
