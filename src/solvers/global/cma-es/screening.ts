// CMA-ES for a small budget, after Hansen's lq-CMA-ES. A quadratic that is fitted to the latest points ranks a large
// generation, and only its best few are evaluated. The model's own minimum takes the place of one draw.
// Hansen evaluates more where the model ranks badly. Here it is always believed: among ripples it follows their trend,
// which is a better guide than the values themselves.
import { dot } from "../../../math/cholesky.ts";
import { isScarce } from "../../local/trust-region/parts.ts";
import { hasSettledAtBest } from "../../minimum.ts";
import { rankScores } from "../../ranking.ts";
import type { Part } from "../../schedule/part.ts";
import type { Context } from "../../solver.ts";
import { affordsModels } from "../../surrogate/affordability.ts";
import { createHistory, type History, latestRows, pointAt, recordPoint } from "../../surrogate/history.ts";
import {
  coefficientCount,
  fitQuadratic,
  fitWork,
  predict,
  type Quadratic,
  weightsByDistance,
} from "../../surrogate/quadratic.ts";
import { trustStep, trustStepWork } from "../../surrogate/trust-step.ts";
import type { Distribution } from "./distribution.ts";
import { defaultPopulation } from "./parameters.ts";
import { fromAnywhere, fromPoint } from "./parts.ts";
import { type CmaSearch, cma, drawGeneration, learnFromGeneration, replaceDraw, startCma } from "./search.ts";

/** With more evaluations for each variable, a large population that is evaluated whole does as well. */
const MOST_PER_VARIABLE = 800;
/** The usual population needs this many for each variable. With more, it grows in proportion and sees through more ripples. */
const USUAL_PER_VARIABLE = 130;
/** In multiples of that population: the points that are drawn, and those of them that are evaluated. */
const GENERATION = { drawn: 2.5, evaluated: 0.5 };
/** σ as a share of the region. */
const FIRST_STEP = 0.25;
const POINTS_PER_COEFFICIENT = 5;
/** Points with ‖z‖² below this weigh about alike. A typical draw has ‖z‖ = 1. */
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

function capacityOf(dimension: number): number {
  return POINTS_PER_COEFFICIENT * coefficientCount(dimension);
}

/** The work of fitting a model and ranking a generation by it. */
function modelWork(dimension: number, points: number, population: number): number {
  const fit = fitWork(dimension, points);
  return fit + trustStepWork(dimension) + (points + population) * (300 + 2 * dimension * dimension);
}

/** Whether the budget is so small that screened searches should take the place of wide ones. */
export function prefersScreening(context: Context): boolean {
  const { dimension } = context.space;
  if (context.budget > MOST_PER_VARIABLE * dimension) return false;
  const usual = defaultPopulation(dimension);
  const generationWork = 2 * modelWork(dimension, capacityOf(dimension), GENERATION.drawn * usual);
  return affordsModels(context, generationWork / (GENERATION.evaluated * usual));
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
  const weights = weightsByDistance(offsets, NEAR);
  const values = rows.map((row) => history.values[row]);
  const model = fitQuadratic({ offsets, weights, values }, SMOOTHING);
  context.spend(modelWork(dimension, rows.length, search.population));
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

/** From the best point at first, and then from anywhere. */
export function screenedSearches(phase: string): Part<ScreenedSearch> {
  return {
    role: "search",
    weight: 4,
    polishesItself: true,

    start(context, { count, left }) {
      const { space, best, batchSize } = context;
      // Descents on models leave rough ground, so where one has settled, more of them do better.
      if (isScarce(context) && hasSettledAtBest(context)) return null;
      const { dimension } = space;
      const size = defaultPopulation(dimension) * Math.max(1, left / (USUAL_PER_VARIABLE * dimension));
      const wanted = batchSize * Math.ceil((GENERATION.evaluated * size) / batchSize);
      const origin = best && count === 0 ? fromPoint(context, best) : fromAnywhere(context);
      const population = Math.max(GENERATION.drawn * size, 2 * wanted);
      const search = startCma(space, { ...origin, phase, step: FIRST_STEP, population });
      return {
        search,
        history: createHistory(dimension, capacityOf(dimension)),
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
        if (Number.isFinite(batch.values[row])) recordPoint(history, drawAt(state, k), batch.values[row]);
      }
      const values = expectedValues(state, fitModel(state, context));
      for (const [row, k] of asked.entries()) values[k] = batch.values[row];
      learnFromGeneration(search, context, { values, infeasibilities: new Float64Array(values.length) });
    },
  };
}
