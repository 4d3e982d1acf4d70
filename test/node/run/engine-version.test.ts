import { createHash } from "node:crypto";
import { expect, it } from "vitest";
import { ENGINE_VERSION, optimize } from "../../../src/run/index.ts";
import { ALGORITHM_NAMES } from "../../../src/solvers/algorithms.ts";
import { SAMPLES } from "./samples.ts";

/** If this test fails, results have changed: raise ENGINE_VERSION and add a line. Never edit a released one. */
const FINGERPRINTS = { "0.1.0": "6426db6dd1964ac3", "0.2.0": "1488901096aabb02", "0.3.0": "578ecb9700d35611" };

it("repeats its results within an engine version", () => {
  const hash = createHash("sha256");
  for (const problem of Object.values(SAMPLES)) {
    for (const algorithm of ALGORITHM_NAMES) {
      const { best, trace, phases } = optimize({ problem, algorithm, seed: 1, maxEvaluations: 8000 });
      hash.update(JSON.stringify([best.x, best.value, trace.map((row) => row.evaluations), phases]));
    }
  }
  expect(hash.digest("hex").slice(0, 16)).toBe(FINGERPRINTS[ENGINE_VERSION]);
});
