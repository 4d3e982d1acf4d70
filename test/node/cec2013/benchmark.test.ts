import { appendFileSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { Cache } from "../../../bench/cec2013/cache.ts";
import { CONFIGURATIONS } from "../../../bench/cec2013/configurations.ts";
import { dimensionPage } from "../../../bench/cec2013/function-tables.ts";
import { convergenceFigure } from "../../../bench/cec2013/plots.ts";
import { perform, scoreOf } from "../../../bench/cec2013/protocol.ts";
import { missingSeries } from "../../../bench/cec2013/report.ts";
import { loadResults } from "../../../bench/cec2013/results.ts";
import { pendingTasks } from "../../../bench/cec2013/schedule.ts";
import { ablationTable, scoreTable } from "../../../bench/cec2013/summary-tables.ts";
import { ENGINE_VERSION } from "../../../src/run/index.ts";

const PAIR = CONFIGURATIONS.filter(({ name }) => name === "ipog-mvmo" || name === "without-ogm");
const TWO_RUNS = new Map([[10, 2]]);

/** The first `count` runs of the pair, in which the whole algorithm solves everything and the ablation ends at 1. */
function cacheWith(count: number) {
  const root = mkdtempSync(join(tmpdir(), "ipog-runs-"));
  onTestFinished(() => rmSync(root, { recursive: true }));
  const cache = new Cache(root);
  for (const { configuration, seed, function: n } of pendingTasks(cache, PAIR, TWO_RUNS).slice(0, count)) {
    const error = configuration.options ? 1 : 0;
    cache.add(configuration.name, 10, { seed, function: n, error, curve: new Array(100).fill(error) });
  }
  return { cache, root };
}

test("a score counts the targets reached", () => {
  expect([1001, 1000, 1, 1.1e-8, 0].map(scoreOf)).toEqual([0, 1 / 56, 16 / 56, 55 / 56, 1]);
});

test("a run's curve falls to its final error", () => {
  const { error, curve = [] } = perform({ configuration: PAIR[0], dimension: 2, seed: 1, function: 24 });
  expect(curve).toHaveLength(100);
  expect(curve).toEqual(curve.toSorted((a, b) => b - a));
  expect(curve[99]).toBeCloseTo(error, 1);
});

test("an interrupted benchmark reports whole sweeps, and resumes with the rest", () => {
  const { cache, root } = cacheWith(2 * 28 + 5);
  appendFileSync(join(root, ENGINE_VERSION, "ipog-mvmo/10.jsonl"), '\n{"seed":1002,"func');
  expect(loadResults(cache).map(({ sweeps }) => sweeps.length)).toEqual([1, 1]);
  const rest = pendingTasks(cache, PAIR, TWO_RUNS);
  expect(rest).toHaveLength(2 * 28 - 5);
  expect(rest[0]).toMatchObject({ seed: 1002, function: 6 });
  cache.drop("ipog-mvmo");
  expect(loadResults(cache).map(({ configuration }) => configuration.name)).toEqual(["without-ogm"]);
});

test("tables and plots show what is cached, with its run counts", () => {
  const results = loadResults(cacheWith(4 * 28).cache);
  expect(scoreTable(results)).toMatch(/`ipog-mvmo` +\| 1.000 ± 0.000 \(2\)/);
  expect(scoreTable(results)).not.toContain("l-shade");
  expect(ablationTable(results)).toMatch(/`without-ogm` +\| -0.714 ± 0.000 \(2\)/);
  const figure = convergenceFigure(results);
  expect(figure).toContain("ipog-mvmo (2)");
  expect(figure).not.toContain("NaN");
});

test("a report that would lose a documented row is noticed", () => {
  const { cache, root } = cacheWith(2 * 28);
  writeFileSync(join(root, "errors-10.md"), dimensionPage(loadResults(cache), 10));
  expect(missingSeries(loadResults(cache), root)).toEqual([]);
  cache.drop("without-ogm");
  expect(missingSeries(loadResults(cache), root)).toEqual(["without-ogm at D = 10"]);
});
