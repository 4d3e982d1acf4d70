import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { ENGINE_VERSION } from "../../src/run/index.ts";
import { DOCS, writeBetweenMarkers } from "../markdown.ts";
import { CONFIGURATIONS, DEFAULT_RUNS } from "./configurations.ts";
import { dimensionPage } from "./function-tables.ts";
import { convergenceFigure } from "./plots.ts";
import { dimensionsOf, findSeries, isStandard, type Series } from "./results.ts";
import { ablationTable, groupScoreTable, scoreTable, solvedTable } from "./summary-tables.ts";

const FOLDER = join(DOCS, "benchmarks");

function pageOf(folder: string, dimension: number): string {
  return join(folder, `errors-${dimension}.md`);
}

/** What the pages in the folder show and the results lack, so that writing them would lose it. */
export function missingSeries(results: Series[], folder = FOLDER): string[] {
  return [...DEFAULT_RUNS.keys()].flatMap((dimension) => {
    const path = pageOf(folder, dimension);
    const page = existsSync(path) ? readFileSync(path, "utf8") : "";
    return CONFIGURATIONS.filter(({ name }) => page.includes(`\n| \`${name}\``))
      .filter(({ name }) => !findSeries(results, name, dimension))
      .map(({ name }) => `${name} at D = ${dimension}`);
  });
}

/** Rewrites docs/benchmarks/, and the marked parts of docs/benchmarks.md. */
export function writeReport(results: Series[]): void {
  const links: string[] = [];
  const figures: string[] = [];
  for (const dimension of dimensionsOf(results)) {
    writeFileSync(pageOf(FOLDER, dimension), dimensionPage(results, dimension));
    links.push(`[D = ${dimension}](benchmarks/errors-${dimension}.md)`);
    const plotted = results.filter((series) => series.dimension === dimension && isStandard(series));
    if (plotted.length === 0) continue;
    writeFileSync(join(FOLDER, `convergence-${dimension}.svg`), convergenceFigure(plotted));
    const image = `![Mean error against evaluations at D = ${dimension}](benchmarks/convergence-${dimension}.svg)`;
    figures.push(`### D = ${dimension}\n\n${image}`);
  }
  const details = `Engine ${ENGINE_VERSION}. Best, worst, mean and standard deviation on each function: ${links.join(", ")}.`;
  const parts = {
    scores: `${scoreTable(results.filter((series) => isStandard(series) || series.configuration.external))}\n\n${details}`,
    groups: groupScoreTable(results),
    solved: solvedTable(results),
    ablation: ablationTable(results),
    convergence: figures.join("\n\n"),
  };
  for (const [name, text] of Object.entries(parts)) writeBetweenMarkers("benchmarks.md", name, text);
}
