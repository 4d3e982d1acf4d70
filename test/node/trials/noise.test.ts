import { expect, it } from "vitest";
import { range, solve, squares, withNoise } from "./support.ts";

const variables = [range("x", -4, 5, { size: 3 })];
const bowl = (x) => squares(x);
const counts = [range("n", 0, 5, { size: 2, integer: true })];

it.each([
  ["declared", true, []],
  ["noticed", false, ["noisy"]],
])("recommends a point far better than one draw can tell, where noise is %s", (_, noisy, codes) => {
  const { best, findings, verdict, minima } = solve(withNoise(bowl, 1), { variables, noisy }, { maxEvaluations: 1500 });
  expect(bowl(best.x)).toBeLessThan(0.05);
  // The luckiest draw would be about -3.
  expect(Math.abs(best.value)).toBeLessThan(0.6);
  expect([findings.map(({ code }) => code), verdict, minima]).toEqual([codes, "unsettled", []]);
});

it.each(["cma-es", "mvmo", "l-shade"])("reports a mean and no lucky draw with %s", (algorithm) => {
  const problem = { variables, noisy: true, sense: "maximize" };
  const { best } = solve(
    withNoise((x) => -bowl(x), 1),
    problem,
    { algorithm, maxEvaluations: 2000 },
  );
  expect(Math.abs(best.value + bowl(best.x))).toBeLessThan(0.6);
});

it.each([1, 8])("keeps fresh trials for the estimate, %i at a time", (batchSize) => {
  const { phases } = solve(withNoise(bowl, 1), { variables, noisy: true }, { batchSize, maxEvaluations: 800 });
  expect(phases.find(({ name }) => name === "repeats").evaluations).toBeGreaterThanOrEqual(16);
});

it("says that the paper's algorithm gives a lucky draw", () => {
  const settings = { algorithm: "ipog-mvmo-paper", maxEvaluations: 100 };
  expect(solve(withNoise(bowl, 1), { variables, noisy: true }, settings).findings).toMatchObject([{ code: "noisy" }]);
});

it("does not stop at a target that only a lucky draw reaches", () => {
  const result = solve(withNoise(bowl, 1), { variables, noisy: true }, { maxEvaluations: 1000, target: -1.5 });
  expect(result).toMatchObject({ stopReason: "budget", evaluations: 1000 });
});

it("keeps a recommendation when the run is extended a little", () => {
  const objective = withNoise(bowl, 1);
  const { run, best } = solve(objective, { variables, noisy: true }, { maxEvaluations: 1500 });
  run.extend(30);
  for (run.advance(); run.waiting; run.advance()) for (const { id, x } of run.trials()) run.tell(id, objective(x));
  expect(bowl(run.result().best.x)).toBeLessThan(bowl(best.x) + 0.1);
});

it("proves an enumeration only after its best point has been repeated", () => {
  expect(solve(bowl, { variables: counts })).toMatchObject({ verdict: "optimal", evaluations: 38, repeats: 2 });
  const unrepeated = solve(bowl, { variables: counts }, { maxEvaluations: 36 });
  expect(unrepeated).toMatchObject({ verdict: "unsettled", bound: null, best: { x: [1, 1] } });
});

it("withdraws an enumeration's proof where the repeat differs", () => {
  const { best, ...result } = solve(withNoise(bowl, 1), { variables: counts }, { maxEvaluations: 200 });
  expect(result).toMatchObject({ verdict: "unsettled", bound: null, findings: [{ code: "noisy" }] });
  expect(best.x).toEqual([1, 1]);
});

it("takes neither rounding nor a failure for noise", () => {
  const seen = new Set();
  const failsAgain = (x) => (seen.has(String(x)) ? null : seen.add(String(x)) && bowl(x));
  for (const objective of [withNoise((x) => 5 + bowl(x), 1e-14), failsAgain]) {
    expect(solve(objective, { variables }, { maxEvaluations: 300 }).findings).toEqual([]);
  }
});

it.each([1, 2, 5, 12, 40])("spends a noisy budget of %i exactly, in few variables or many", (maxEvaluations) => {
  for (const size of [2, 30]) {
    const problem = { variables: [range("x", -4, 5, { size })], noisy: true };
    expect(solve(withNoise(bowl, 1), problem, { maxEvaluations }).evaluations).toBe(maxEvaluations);
  }
});
