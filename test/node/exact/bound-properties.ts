// What no proof may ever break. Each takes a seed and throws if it fails; `npm run fuzz` tries them on fresh seeds.
import { buildProblem } from "../../../src/evaluate/problem.ts";
import { readCheckpoint } from "../../../src/run/checkpoint.ts";
import { startRun } from "../../../src/run/index.ts";
import { formulate } from "../../../src/solvers/exact/bound/formulation.ts";
import { isExhausted, lowestBound } from "../../../src/solvers/exact/bound/frontier.ts";
import { createTree, visit } from "../../../src/solvers/exact/bound/tree.ts";
import { randomModel } from "./random-models.ts";

const roundingOf = (value) => 1e-9 * Math.max(1, Math.abs(value));

function fail(what, model) {
  throw new Error(what, { cause: JSON.stringify(model) });
}

/** The tree is told to look only at points about as good as the known one, so that it closes in on that point. */
export function boundKeepsFeasiblePoint(seed) {
  const model = randomModel(seed);
  const problem = buildProblem(model.spec);
  const value = problem.sign * model.value;
  const formulation = formulate(problem, problem.model.scalar(), null);
  const tree = createTree(formulation);
  const cutoff = seed % 3 ? value + roundingOf(value) + formulation.leeway : Infinity;
  const goal = { cutoff, beyond: Infinity, enough: Infinity, point: seed % 2 ? model.point : null };
  const holdsPoint = ({ lower, upper }) =>
    formulation.splittable.every((i) => !(model.point[i] < lower[i] || model.point[i] > upper[i]));
  for (let visits = 0; visits < 60 && !isExhausted(tree.frontier); visits++) {
    visit(tree, formulation, goal);
    // Only the regions around the known point are kept, so one of them must always answer for it.
    for (const list of ["heap", "stack"])
      tree.frontier[list] = tree.frontier[list].filter((region) => mayHold(region, model.point));
    const bound =
      Math.min(...tree.frontier.heap.map((region) => region.bound), lowestBound(tree.frontier)) - formulation.leeway;
    if (bound > value + roundingOf(value)) fail(`the bound ${bound} cuts off ${value} at visit ${visits}`, model);
    if (!holdsPoint(tree.root)) fail("the root has lost the point", model);
  }
  return true;
}

function mayHold({ changes, split }, point) {
  const ranges = split ? [split.node, split.from, split.until, ...changes] : changes;
  for (let at = 0; at < ranges.length; at += 3) {
    if (point[ranges[at]] < ranges[at + 1] || point[ranges[at]] > ranges[at + 2]) return false;
  }
  return true;
}

/** A whole run, in which the searches try thousands of points against the proof. */
export function runClaimsNothingFalse(seed) {
  const model = randomModel(seed);
  const run = startRun({ problem: model.spec, seed, maxEvaluations: 1500 }, "request");
  run.advance({ work: 2e7 });
  const { proof, best } = readCheckpoint(run.save()).ledger;
  const known = Math.min(run.problem.sign * model.value, best?.infeasibility === 0 ? best.value : Infinity);
  if (proof.refuted) fail("a proof was withdrawn", model);
  if (proof.conflict) fail("it was called infeasible", model);
  // Models that are linear in disguise are solved to the tolerances of HiGHS.
  const isOwn = run.result()?.phases.some(({ name }) => name === "bound");
  if (isOwn && proof.bound > known + roundingOf(known)) fail(`the bound ${proof.bound} cuts off ${known}`, model);
  return true;
}
