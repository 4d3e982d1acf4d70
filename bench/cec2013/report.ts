import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { ENGINE_VERSION } from "../../src/run/index.ts";
import { DOCS, writeBetweenMarkers } from "../markdown.ts";
import { dimensionPage } from "./function-tables.ts";
import { convergenceFigure } from "./plots.ts";
import { dimensionsOf, isStandard, type Series } from "./results.ts";
import { ablationTable, groupScoreTable, paperTable, scoreTable, solvedTable } from "./summary-tables.ts";

/** Rewrites docs/benchmarks/, and the marked parts of docs/benchmarks.md. */
export function writeReport(results: Series[]): void {
  const folder = join(DOCS, "benchmarks");
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder);
  const links: string[] = [];
  const figures: string[] = [];
  for (const dimension of dimensionsOf(results)) {
    writeFileSync(join(folder, `errors-${dimension}.md`), dimensionPage(results, dimension));
    links.push(`[D = ${dimension}](benchmarks/errors-${dimension}.md)`);
    const plotted = results.filter((series) => series.dimension === dimension && isStandard(series));
    if (plotted.length === 0) continue;
    writeFileSync(join(folder, `convergence-${dimension}.svg`), convergenceFigure(plotted));
    const image = `![Mean error against evaluations at D = ${dimension}](benchmarks/convergence-${dimension}.svg)`;
    figures.push(`### D = ${dimension}\n\n${image}`);
  }
  const details = `Engine ${ENGINE_VERSION}. Best, worst, mean and standard deviation on each function: ${links.join(", ")}.`;
  const parts = {
    scores: `${scoreTable(results.filter((series) => isStandard(series) || series.configuration.external))}\n\n${details}`,
    groups: groupScoreTable(results),
    paper: paperTable(results, 10),
    solved: solvedTable(results),
    ablation: ablationTable(results),
    convergence: figures.join("\n\n"),
  };
  for (const [name, text] of Object.entries(parts)) writeBetweenMarkers("benchmarks.md", name, text);
}
