// Convergence curves, after the paper's Figure 4.
import * as Plot from "@observablehq/plot";
import { parseHTML } from "linkedom";
import { CEC2013_FUNCTIONS } from "../../src/evaluate/cec2013/catalogue.ts";
import { ALGORITHM_NAMES } from "../../src/solvers/algorithms.ts";
import { CURVE_POINTS, EVALUATIONS_PER_DIMENSION, PLOTTED_FUNCTIONS, ZERO_ERROR } from "./protocol.ts";
import { mean, type Series } from "./results.ts";

const [WIDTH, HEIGHT, LEGEND_HEIGHT] = [440, 290, 36];
/** Colours that colour-blind readers can tell apart, in the order of ALGORITHM_NAMES. */
const COLOURS = ["#d55e00", "#999999", "#cc79a7", "#0072b2", "#009e73", "#000000"];
const { document } = parseHTML("<!doctype html><html></html>");

function colourOf({ configuration }: Series): string {
  return COLOURS[ALGORITHM_NAMES.indexOf(configuration.algorithm)];
}

function meanCurve({ dimension, sweeps }: Series, n: number): [number, number][] {
  return Array.from({ length: CURVE_POINTS }, (_, k) => [
    ((k + 1) * EVALUATIONS_PER_DIMENSION * dimension) / CURVE_POINTS,
    Math.max(ZERO_ERROR, mean(sweeps.map((sweep) => Number(sweep[n - 1].curve?.[k])))),
  ]);
}

function panel(results: Series[], n: number): string {
  const title = `F${n}: ${CEC2013_FUNCTIONS[n - 1].name}`;
  const svg = Plot.plot({
    document,
    width: WIDTH,
    height: HEIGHT,
    marginTop: 34,
    marginLeft: 84,
    marginBottom: 40,
    style: { fontSize: "12px" },
    x: {
      label: "evaluations",
      tickFormat: (count: number) => (count ? `${count / 1000}k` : "0"),
      ticks: 5,
      zero: true,
      labelArrow: false,
    },
    y: {
      label: "mean error",
      type: "log",
      grid: true,
      ticks: 6,
      labelAnchor: "center",
      labelArrow: false,
      tickFormat: "~g",
    },
    marks: [
      Plot.text([title], { frameAnchor: "top", dy: -20, fontWeight: "bold", fontSize: 13 }),
      ...results.map((series) => Plot.line(meanCurve(series, n), { stroke: colourOf(series), strokeWidth: 1.8 })),
    ],
  });
  return svg.outerHTML.replace(/(\.\d{2})\d+(?=[,LM)"])/g, "$1");
}

function legend(results: Series[]): string[] {
  let x = 20;
  return results.map((series) => {
    const label = `${series.configuration.name} (${series.sweeps.length})`;
    const entry = `<path d="M${x},20h22" stroke="${colourOf(series)}" stroke-width="3"/><text x="${x + 27}" y="24">${label}</text>`;
    x += 44 + 6.8 * label.length;
    return entry;
  });
}

/** Four panels under one legend, for the series of one dimension. */
export function convergenceFigure(results: Series[]): string {
  const [width, height] = [2 * WIDTH, LEGEND_HEIGHT + 2 * HEIGHT];
  const panels = PLOTTED_FUNCTIONS.map((n, k) => {
    const [x, y] = [(k % 2) * WIDTH, LEGEND_HEIGHT + Math.floor(k / 2) * HEIGHT];
    return `<g transform="translate(${x},${y})">${panel(results, n)}</g>`;
  });
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" color="black" font-family="system-ui, sans-serif" font-size="12">`,
    `<rect width="${width}" height="${height}" fill="white"/>`,
    ...legend(results),
    ...panels,
    "</svg>\n",
  ].join("\n");
}
