import { CEC2013_FUNCTIONS } from "../../src/evaluate/cec2013/catalogue.ts";
import { table } from "../markdown.ts";
import { errorsOf, formatError, isStandard, mean, type Series, standardDeviation } from "./results.ts";
import { paperTable } from "./summary-tables.ts";

function meanTable(standard: Series[]): string {
  const rows = CEC2013_FUNCTIONS.map(({ function: n }) => {
    const means = standard.map((series) => formatError(mean(errorsOf(series, n))));
    const least = Math.min(...means.map(Number));
    return [`F${n}`, ...means.map((text) => (Number(text) === least ? `**${text}**` : text))];
  });
  const columns = standard.map(({ configuration, sweeps }) => `\`${configuration.name}\` (${sweeps.length})`);
  return table(["function", ...columns], rows);
}

function errorTable(results: Series[], n: number): string {
  const rows = results.map((series) => {
    const errors = errorsOf(series, n);
    const statistics = [Math.min(...errors), Math.max(...errors), mean(errors), standardDeviation(errors)];
    const solved = `${errors.filter((error) => error === 0).length} of ${errors.length}`;
    return [`\`${series.configuration.name}\``, ...statistics.map(formatError), solved];
  });
  return table(["configuration", "best", "worst", "mean", "standard deviation", "solved"], rows);
}

/** One dimension's page, after the paper's Tables 2 to 8. */
export function dimensionPage(results: Series[], dimension: number): string {
  const here = results.filter((series) => series.dimension === dimension);
  const parts = [
    `# CEC2013 errors at D = ${dimension}`,
    "`npm run bench:cec2013` writes this page. [Benchmarks](../benchmarks.md) has the protocol, the configurations and" +
      " the paper's credit. Run counts are in brackets.",
    "## Mean errors",
    "The least of each row is in bold.",
    meanTable(here.filter(isStandard)),
    "## The paper's means and `ipog-mvmo-paper`",
    "† marks a published mean that is above the published worst. A blank is an entry we could not read with certainty.",
    paperTable(results, dimension),
    "## Each function",
    ...CEC2013_FUNCTIONS.flatMap(({ function: n, name }) => [`### F${n}: ${name}`, errorTable(here, n)]),
  ];
  return `${parts.join("\n\n")}\n`;
}
