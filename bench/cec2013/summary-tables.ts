// The tables of docs/benchmarks.md. What has no whole sweep in the cache is left out.
import { CEC2013_FUNCTIONS } from "../../src/evaluate/cec2013/catalogue.ts";
import { table } from "../markdown.ts";
import { ABLATIONS, PAPER_VARIANTS } from "./configurations.ts";
import { PAPER_MEAN_ABOVE_WORST, PAPER_MEANS, PAPER_SOLVED, PEERS } from "./published.ts";
import {
  dimensionsOf,
  errorsOf,
  findSeries,
  formatError,
  formatEstimate,
  isStandard,
  mean,
  type Series,
  sweepScore,
} from "./results.ts";

const GROUPS = ["unimodal", "multimodal", "composition"] as const;
const NOT_RUN = "Not run.";

function namesOf(results: Series[]): string[] {
  return [...new Set(results.map(({ configuration }) => configuration.name))];
}

/** A row for each configuration, with a cell for each of the dimensions. */
function rowsOf(results: Series[], dimensions: number[], cell: (series: Series) => string): string[][] {
  return namesOf(results).map((name) => [
    `\`${name}\``,
    ...dimensions
      .map((dimension) => findSeries(results, name, dimension))
      .map((series) => (series ? cell(series) : "")),
  ]);
}

function tableByDimension(first: string, dimensions: number[], rows: string[][]): string {
  return rows.length === 0 ? NOT_RUN : table([first, ...dimensions.map((dimension) => `D = ${dimension}`)], rows);
}

export function scoreTable(results: Series[]): string {
  const dimensions = dimensionsOf(results);
  const ours = rowsOf(results, dimensions, ({ sweeps }) => formatEstimate(sweeps.map(sweepScore)));
  const peers = PEERS.map(({ name, scores }) => [
    name,
    ...dimensions.map((d) => (scores[d] ? `${scores[d][0].toFixed(3)} (${scores[d][1]})` : "")),
  ]);
  const rows = [...ours, ...peers].sort((a, b) => (Number.parseFloat(b[1]) || 0) - (Number.parseFloat(a[1]) || 0));
  return tableByDimension("optimizer", dimensions, ours.length > 0 ? rows : []);
}

export function groupScoreTable(results: Series[]): string {
  const dimensions = dimensionsOf(results);
  const cell = ({ sweeps }: Series): string =>
    GROUPS.map((group) => sweeps.map((sweep) => sweep.filter((_, i) => CEC2013_FUNCTIONS[i].group === group)))
      .map((parts) => mean(parts.map(sweepScore)).toFixed(2))
      .join(" / ");
  return tableByDimension("algorithm", dimensions, rowsOf(results.filter(isStandard), dimensions, cell));
}

/** Each ablation's score less that of the whole algorithm, seed by seed. */
export function ablationTable(results: Series[]): string {
  const dimensions = dimensionsOf(results);
  const cell = ({ configuration, dimension, sweeps }: Series): string => {
    const whole = findSeries(results, configuration.algorithm, dimension)?.sweeps ?? [];
    const changes = sweeps.flatMap((sweep) =>
      whole.filter((other) => other[0].seed === sweep[0].seed).map((other) => sweepScore(sweep) - sweepScore(other)),
    );
    return changes.length > 0 ? `${mean(changes) < 0 ? "" : "+"}${formatEstimate(changes)}` : "";
  };
  const ablated = results.filter(({ configuration }) => ABLATIONS.includes(configuration));
  return tableByDimension("change in score", dimensions, rowsOf(ablated, dimensions, cell));
}

/** The paper's Table 9. */
export function solvedTable(results: Series[]): string {
  const dimensions = dimensionsOf(results);
  const percentages = (shares: readonly number[]): string => shares.map(Math.round).join(" / ");
  const cell = (series: Series): string => {
    const shares = GROUPS.map((group) =>
      CEC2013_FUNCTIONS.filter((described) => described.group === group).map((described) =>
        errorsOf(series, described.function).includes(0) ? 100 : 0,
      ),
    );
    return `${percentages(shares.map(mean))} (${series.sweeps.length})`;
  };
  const shown = results.filter(({ configuration }) => !ABLATIONS.includes(configuration) && !configuration.external);
  const printed = ["IPOG-MVMO as published", ...dimensions.map((d) => `${percentages(PAPER_SOLVED[d])} (50)`)];
  return tableByDimension("optimizer", dimensions, [...rowsOf(shown, dimensions, cell), printed]);
}

/** The paper's mean errors beside those of its algorithm on both suites. */
export function paperTable(results: Series[], dimension: number): string {
  const names = ["ipog-mvmo-paper", ...PAPER_VARIANTS.map(({ name }) => name)];
  const ours = names.flatMap((n) => findSeries(results, n, dimension) ?? []);
  if (ours.length === 0) return NOT_RUN;
  const means = CEC2013_FUNCTIONS.map(({ function: n }) => ours.map((series) => mean(errorsOf(series, n))));
  const printed = PAPER_MEANS[dimension];
  const rows = means.map((row, i) => {
    const mark = PAPER_MEAN_ABOVE_WORST[dimension].includes(i + 1) ? " †" : "";
    return [`F${i + 1}`, formatError(printed[i]) + mark, ...row.map(formatError)];
  });
  const reached = ours.map((_, k) => means.filter((row, i) => row[k] <= 10 * Math.max(printed[i], 1e-8)).length);
  const readable = printed.filter(Number.isFinite).length;
  const suites = ours.map(({ configuration, sweeps }) => `\`${configuration.name}\` (${sweeps.length})`);
  const summary = ["at most 10 times the published", "", ...reached.map((count) => `${count} of ${readable}`)];
  return table(["mean error", "published (50)", ...suites], [...rows, summary]);
}
