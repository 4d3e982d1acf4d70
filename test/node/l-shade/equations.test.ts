import * as fc from "fast-check";
import { expect, test } from "vitest";
import { Random } from "../../../src/math/random.ts";
import { compareScores } from "../../../src/solvers/candidate.ts";
import { EVOLUTION_DEFAULTS, evolution, startEvolution } from "../../../src/solvers/global/l-shade/evolution.ts";
import {
  closeGeneration,
  createHistory,
  drawCrossover,
  drawScale,
  recordSuccess,
} from "../../../src/solvers/global/l-shade/history.ts";
import { createPopulation, setMember, shrinkAndRank } from "../../../src/solvers/global/l-shade/population.ts";
import { rankScores } from "../../../src/solvers/ranking.ts";
import { bench } from "../solvers/drive.ts";

test("the history takes weighted Lehmer means, and only from a generation with a success", () => {
  const history = createHistory(2);
  closeGeneration(history);
  recordSuccess(history, 0.2, 0.9, 1);
  recordSuccess(history, 0.6, 0.1, 3);
  closeGeneration(history);
  // (0.04 + 3·0.36)/(0.2 + 3·0.6) and (0.81 + 3·0.01)/(0.9 + 3·0.1)
  expect([...history.scales, ...history.crossovers]).toEqual([0.56, 0.5, 0.7, 0.5].map((x) => expect.closeTo(x, 12)));
  recordSuccess(history, 0.3, 0, 1);
  closeGeneration(history);
  const random = new Random(1);
  expect(Array.from({ length: 9 }, () => drawCrossover(history, 1, random))).toEqual(Array(9).fill(0));
});

test("F follows a Cauchy distribution, drawn again below 0 and cut at 1", () => {
  const [history, random] = [createHistory(1), new Random(1)];
  const scales = Array.from({ length: 40_000 }, () => drawScale(history, 0, random));
  const tail = 0.5 - Math.atan(5) / Math.PI;
  const share = (holds) => scales.filter(holds).length / scales.length;
  expect(share((f) => f <= 0 || f > 1)).toBe(0);
  expect(share((f) => f === 1)).toBeCloseTo(tail / (1 - tail), 2);
  expect(share((f) => Math.abs(f - 0.5) < 0.1)).toBeCloseTo(0.5 / (1 - tail), 2);
});

test("a trial is x + F(x_pbest - x) + F(x_r1 - x_r2), or halfway to the bound that this passes", () => {
  const { context, drive, requests } = bench(1, 1, ([x]) => x);
  const state = drive(
    evolution,
    startEvolution({ region: context.space.box }, { ...EVOLUTION_DEFAULTS, population: 12 }, [], 1e5),
    2,
  );
  const [members, trials] = requests.map((rows) => rows.flat());
  const elite = members.toSorted((a, b) => a - b).slice(0, 2);
  for (const [k, x] of members.entries()) {
    const others = members.filter((other) => other !== x);
    const differences = others.flatMap((a) => others.filter((b) => b !== a).map((b) => a - b));
    const mutants = elite.flatMap((best) => differences.map((d) => x + state.scales[k] * (best - x + d)));
    const allowed = mutants.map((v) => (Math.abs(v) > 1 ? (x + Math.sign(v)) / 2 : v));
    expect(Math.min(...allowed.map((v) => Math.abs(v - trials[k])))).toBeLessThan(1e-14);
  }
  expect([...state.population.points]).toEqual(members.map((x, k) => Math.min(x, trials[k])));
});

test("the population falls linearly from 18·D to 4", () => {
  const noise = new Random(2);
  const { context, drive, requests } = bench(2, 1, () => noise.uniform());
  const state = startEvolution({ region: context.space.box }, EVOLUTION_DEFAULTS, [], 3200);
  drive(evolution, state, 2);
  expect(requests[0]).toHaveLength(36);
  while (context.spent < 3200) {
    expect(Math.abs(state.population.size - (36 - context.spent / 100))).toBeLessThanOrEqual(0.5);
    drive(evolution, state, requests.length + 1);
  }
  expect(state.population.size).toBe(4);
});

test("ranking is a stable sort, and shrinking keeps the best members with their own points", async () => {
  const number = fc.constantFrom(0, 1, 2, 3, Number.POSITIVE_INFINITY);
  const scores = fc.array(fc.record({ value: number, infeasibility: number }), { minLength: 1, maxLength: 40 });
  const property = fc.property(scores, fc.integer({ min: 1, max: 40 }), (members, size) => {
    const population = createPopulation(1, members.length, 1);
    for (const [p, m] of members.entries()) setMember(population, p, Float64Array.of(p), 0, m.value, m.infeasibility);
    const sorted = [...members.keys()].sort((a, b) => compareScores(members[a], members[b]));
    expect(rankScores(population.values, population.infeasibilities, members.length)).toEqual(sorted);
    shrinkAndRank(population, size);
    expect(population.order.map((p) => population.points[p])).toEqual(sorted.slice(0, size));
    expect(Math.max(...population.order)).toBe(population.size - 1);
  });
  await fc.assert(property, { seed: 1 });
});
