// CMA-ES for a scarce budget, after Hansen's lq-CMA-ES. A quadratic that is fitted to the latest points ranks a large
// generation, and only its best few are evaluated. The model's own minimum takes the place of one draw.
// Hansen evaluates more where the model ranks badly. Here it is always believed: among ripples it follows their trend,
// which is a better guide than the values themselves.
import { dot } from "../../../math/cholesky.ts";
import { hasSettledAtBest } from "../../minimum.ts";
import { rankScores } from "../../ranking.ts";
import type { Part } from "../../schedule/part.ts";
import type { Context } from "../../solver.ts";
import { createHistory, type History, latestRows, pointAt, recordPoint } from "../../surrogate/history.ts";
import { coefficientCount, fitQuadratics, fitWork, predict, type Quadratic } from "../../surrogate/quadratic.ts";
import { trustStep, trustStepWork } from "../../surrogate/trust-step.ts";
import type { Distribution } from "./distribution.ts";
import { defaultPopulation } from "./parameters.ts";
import { fromAnywhere, fromPoint } from "./parts.ts";
import { type CmaSearch, cma, drawGeneration, learnFromGeneration, replaceDraw, startCma } from "./search.ts";

/** In multiples of the usual population: the points that are drawn, and those of them that are evaluated. */
const GENERATION = { drawn: 2.5, evaluated: 0.5 };
/** σ as a share of the region. */
const FIRST_STEP = 0.25;
const POINTS_PER_COEFFICIENT = 3;
/** A point weighs 1/(‖z‖² + this)³, where a typical draw has ‖z‖ = 1. */
const NEAR = 2;
/** The price of uneven curvature. It is high, since the values need not lie on any quadratic. */
const SMOOTHING = 0.003;

interface ScreenedSearch {
  search: CmaSearch;
  history: History;
  /** How many of a generation are evaluated. */
  quota: number;
  /** A row for each point of the generation, and the rows that are being evaluated. */
  points: Float64Array;
  asked: number[];
}

/** A⁻¹(x - m)/(σ√D): x in the coordinates where the distribution is round. */
function offsetOf({ mean, step, factor }: Distribution, x: Float64Array): Float64Array {
  const n = mean.length;
  const unit = step * Math.sqrt(n);
  const z = new Float64Array(n);
  for (let i = 0; i < n; i++) z[i] = ((x[i] - mean[i]) / unit - dot(factor, z, i, i * n)) / factor[i * n + i];
  return z;
}

/** Null while the points are too few to give even a slope. */
function fitModel({ search, history }: ScreenedSearch, context: Context): Quadratic | null {
  const { dimension } = history;
  const rows = latestRows(history);
  if (rows.length <= dimension + 1) return null;
  const offsets = rows.map((row) => offsetOf(search.distribution, pointAt(history, row)));
  const weights = offsets.map((z) => dot(z, z, dimension) + NEAR).map((spread) => 1 / (spread * spread * spread));
  const values = rows.map((row) => history.outputs[0][row]);
  const [model] = fitQuadratics({ offsets, weights, outputs: [values] }, "full", SMOOTHING);
  const work = fitWork(coefficientCount(dimension, "full"), rows.length) + trustStepWork(dimension);
  context.spend(work + (rows.length + search.population) * (300 + 2 * dimension * dimension));
  // Huge values can overflow the model.
  return model.hessian.every(Number.isFinite) ? model : null;
}

function drawAt({ points, history }: ScreenedSearch, k: number): Float64Array {
  return points.subarray(k * history.dimension, (k + 1) * history.dimension);
}

/** What the model expects of each point of the generation. Without one, nothing is expected. */
function expectedValues(state: ScreenedSearch, model: Quadratic | null): Float64Array {
  const { population, distribution } = state.search;
  return Float64Array.from({ length: population }, (_, k) =>
    model ? predict(model, offsetOf(distribution, drawAt(state, k))) : Number.POSITIVE_INFINITY,
  );
}

/** From the best point at first, and only while that is no minimum: where descents settle, more of them do better. */
export function screenedSearches(phase: string): Part<ScreenedSearch> {
  return {
    role: "search",
    weight: 4,
    polishesItself: true,

    start(context, { count }) {
      const { space, best, batchSize } = context;
      if (hasSettledAtBest(context)) return null;
      const { dimension } = space;
      const usual = defaultPopulation(dimension);
      const wanted = batchSize * Math.ceil((GENERATION.evaluated * usual) / batchSize);
      const origin = best && count === 0 ? fromPoint(context, best) : fromAnywhere(context);
      const population = Math.max(GENERATION.drawn * usual, 2 * wanted);
      const search = startCma(space, { ...origin, phase, step: FIRST_STEP, population });
      return {
        search,
        history: createHistory(dimension, POINTS_PER_COEFFICIENT * coefficientCount(dimension, "full")),
        quota: Math.min(wanted, search.population),
        points: new Float64Array(search.population * dimension),
        asked: [],
      };
    },

    ask(state, context, batch) {
      const { search, points } = state;
      if (search.ending) return cma.ask(search, context, batch);
      const { dimension } = context.space;
      drawGeneration(search, context, points);
      const model = fitModel(state, context);
      if (model) {
        const normal = trustStep(model, 1).map((z) => z * Math.sqrt(dimension));
        replaceDraw(search, context.space, points, normal);
      }
      const order = rankScores(expectedValues(state, model), new Float64Array(search.population), search.population);
      state.asked = model ? order.slice(0, state.quota) : order;
      const rows = batch.askValues(phase, state.asked.length);
      for (const [row, k] of state.asked.entries()) rows.set(drawAt(state, k), row * dimension);
      return true;
    },

    tell(state, context, batch) {
      const { search, history, asked } = state;
      search.best = batch.bestOf(search.best);
      for (const [row, k] of asked.entries()) {
        if (Number.isFinite(batch.values[row])) recordPoint(history, drawAt(state, k), [batch.values[row]]);
      }
      const values = expectedValues(state, fitModel(state, context));
      for (const [row, k] of asked.entries()) values[k] = batch.values[row];
      learnFromGeneration(search, context, { values, infeasibilities: new Float64Array(values.length) });
    },
  };
}
