// What no proof may ever break. Each takes a seed and throws if it fails; `npm run fuzz` tries them on fresh seeds.
import { buildProblem } from "../../../src/evaluate/problem.ts";
import { evaluateView } from "../../../src/model/scalar/view.ts";
import { readCheckpoint } from "../../../src/run/checkpoint.ts";
import { startRun } from "../../../src/run/index.ts";
import { eliminate, planElimination } from "../../../src/solvers/exact/bound/elimination/eliminate.ts";
import { formulate } from "../../../src/solvers/exact/bound/formulation.ts";
import { isExhausted, lowestBound } from "../../../src/solvers/exact/bound/frontier.ts";
import { createTree, visit } from "../../../src/solvers/exact/bound/tree.ts";
import { randomGrid, randomModel } from "./random-models.ts";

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
    checkPlanes(formulation, tree, model);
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

/** Every recipe must give a plane that holds throughout the root. */
function checkPlanes({ box, relaxation: { estimators } }, { root, basis, searching }, model) {
  const values = new Float64Array(box.network.view.size);
  evaluateView(box.network.view, model.point, values);
  box.load(root);
  for (const recipe of [...basis.cuts, ...searching.pool]) {
    if (!estimators.write(recipe)) continue;
    const { count, nodes, weights, least } = estimators.plane;
    const size = nodes.slice(0, count).reduce((sum, node, k) => sum + Math.abs(weights[k] * values[node]), 1);
    if (estimators.plane.violation(values) > 1e-11 * (size + Math.abs(least)))
      fail(`the plane ${JSON.stringify(recipe)} cuts off the point`, model);
  }
}

function mayHold({ changes, split }, point) {
  const ranges = split ? [split.node, split.from, split.until, ...changes] : changes;
  for (let at = 0; at < ranges.length; at += 3) {
    if (point[ranges[at]] < ranges[at + 1] || point[ranges[at]] > ranges[at + 2]) return false;
  }
  return true;
}

/** Its bound is below every feasible point, and no other of them beats its own. */
export function eliminationIsExact(seed) {
  const model = randomGrid(seed);
  const problem = buildProblem(model.spec);
  const { box, whole } = formulate(problem, problem.model.scalar(), null);
  const plan = whole && planElimination(box);
  const answer = whole ? plan && eliminate(box, plan) : { bound: Infinity };
  const valueAt = (point) => {
    const [values, rows] = [new Float64Array(1), new Float64Array(problem.evaluator.constraints.length)];
    problem.evaluator.evaluate(Float64Array.from(point), 1, values, rows);
    return Number.isFinite(values[0]) && rows.every((c) => Number.isFinite(c) && c <= 1e-6) ? values[0] : Infinity;
  };
  const least = Math.min(...model.points.map(valueAt));
  if (answer?.bound > least + roundingOf(least)) fail(`the bound ${answer.bound} cuts off ${least}`, model);
  const isSharp = answer?.bound > least - roundingOf(least) && box.lower.every((_, node) => box.state[node] === 0);
  if (isSharp && valueAt(answer.x) > least + 2 * roundingOf(least)) fail(`[${answer.x}] misses ${least}`, model);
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
