import { Random } from "../../../src/math/random.ts";
import { Run, startRun } from "../../../src/run/index.ts";

export const range = (name, lower, upper, rest = {}) => ({ name, lower, upper, ...rest });
export const squares = (x, centre = 1) => x.reduce((sum, value) => sum + (value - centre) ** 2, 0);

/** The objective plus normal noise, which is the same in every run of the test. */
export function withNoise(objective, deviation) {
  const random = new Random("noise");
  return (x, named) => objective(x, named) + deviation * random.normal();
}

/** Answers a run's trials with `objective`. With `restores`, the run is saved and restored after each value. */
export function solve(objective, problem, settings = {}, restores = false) {
  let run = startRun({ problem: { kind: "external", ...problem }, seed: 1, ...settings }, "job");
  const rounds = [];
  for (run.advance(); run.waiting; run.advance()) {
    rounds.push(run.trials());
    for (const { id, x, variables } of run.trials()) {
      const outcome = objective(x, variables);
      const { value, constraints } = typeof outcome === "object" && outcome ? outcome : { value: outcome };
      run.tell(id, value, constraints);
      if (restores) run = Run.restore(run.problem, run.save());
    }
  }
  const points = rounds.flat().map(({ x }) => x);
  return { ...run.result(), run, rounds, points, repeats: points.length - new Set(points.map(String)).size };
}
