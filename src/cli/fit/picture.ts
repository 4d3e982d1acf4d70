// `--plot`: the points and the curve above, and the residuals below. Texts enter the document as text nodes only.
import * as Plot from "@observablehq/plot";
import { parseHTML } from "linkedom";
import type { FitPlot } from "../../report/fit-plot.ts";
import { withDigits } from "../../report/fit-wording.ts";
import type { Column } from "../../tables/index.ts";

const SIZE = { width: 760, fit: 380, residuals: 170 };
const MARGINS = { marginLeft: 88, marginRight: 40 };
/** Colours that colour-blind readers can tell apart. */
const COLOURS = { point: "#0072b2", curve: "#d55e00", rule: "#777777" };
/** Points are drawn once for each cell of this grid, so that a large table makes a small file and keeps its outliers. */
const CELLS = { across: 250, y: 120, residual: 40 };
/** Beyond this many points they are drawn smaller, and without error bars. */
const MANY_POINTS = 300;
/** A curve or a band that runs off, as at a pole, is cut at this share of the points' range beyond them. */
const OVERSHOOT = 0.25;
const LONGEST_TEXT = 100;
const TICK_DIGITS = 12;

type Point = FitPlot["points"][number];

const { document } = parseHTML("<!doctype html><html></html>");

/** On one line, and without the characters that XML forbids. */
function tidy(text: string): string {
  const characters = [...text.replace(/[\p{Cc}\p{Cs}\p{Noncharacter_Code_Point}\s]+/gu, " ").trim()];
  return characters.slice(0, LONGEST_TEXT).join("") + (characters.length > LONGEST_TEXT ? "…" : "");
}

function labelOf(name: string, columns: readonly Column[]): string {
  const { heading = name, unit } = columns.find((column) => column.name === name) ?? {};
  return tidy(unit && !heading.includes(unit) ? `${heading} (${unit})` : heading);
}

function extentOf(values: readonly number[]): [number, number] {
  const finite = values.filter(Number.isFinite);
  return [finite.reduce((a, b) => Math.min(a, b), Infinity), finite.reduce((a, b) => Math.max(a, b), -Infinity)];
}

function thinned({ points, isLogarithmic }: FitPlot, field: "y" | "residual"): Point[] {
  const cellsOf = (values: number[], count: number): number[] => {
    const [low, high] = extentOf(values);
    return values.map((value) => Math.round((count * (value - low)) / (high - low || 1)));
  };
  const across = cellsOf(
    points.map(({ x }) => (isLogarithmic ? Math.log(x) : x)),
    CELLS.across,
  );
  const up = cellsOf(
    points.map((point) => point[field]),
    CELLS[field],
  );
  return [...new Map(points.map((point, k) => [across[k] * (CELLS[field] + 1) + up[k], point])).values()];
}

function dots(plot: FitPlot, y: "y" | "residual"): Plot.Markish[] {
  const points = thinned(plot, y);
  const isCrowded = points.length > MANY_POINTS;
  const barred = isCrowded
    ? []
    : points.flatMap(({ x, sigma, [y]: value }) =>
        sigma === null ? [] : { x, low: value - sigma, high: value + sigma },
      );
  return [
    Plot.ruleX(barred, { x: "x", y1: "low", y2: "high", stroke: COLOURS.point, strokeOpacity: 0.5 }),
    Plot.dot(points, { x: "x", y, r: isCrowded ? 1.3 : 2.8, fill: COLOURS.point, fillOpacity: 0.8 }),
  ];
}

function heightsShown({ points, curve }: FitPlot): [number, number] {
  const [low, high] = extentOf(points.flatMap(({ y, sigma }) => [y - (sigma ?? 0), y + (sigma ?? 0)]));
  const [lowest, highest] = extentOf([low, high, ...curve.flatMap((point) => [point.low, point.y, point.high])]);
  return [Math.max(lowest, low - OVERSHOOT * (high - low)), Math.min(highest, high + OVERSHOOT * (high - low))];
}

export function drawFit(model: string, plot: FitPlot, columns: readonly Column[]): string {
  const { input, output, isLogarithmic, points } = plot;
  const [first, last] = extentOf(points.map(({ x }) => x));
  // With several inputs the points are set against their fitted values, so a perfect fit is the diagonal.
  const curve =
    input === null ? [first, last].map((x) => ({ x, y: x, low: Number.NaN, high: Number.NaN })) : plot.curve;
  const axis = {
    tickFormat: (value: number) => withDigits(value, TICK_DIGITS),
    labelAnchor: "center",
    labelArrow: false,
    inset: 8,
  } as const;
  const x: Plot.ScaleOptions = {
    ...axis,
    type: isLogarithmic ? "log" : "linear",
    domain: [first, last],
    ticks: 6,
    tickFormat: isLogarithmic ? (first < 1e-4 || last > 1e6 ? "~e" : "~g") : axis.tickFormat,
  };
  const common = { document, width: SIZE.width, ...MARGINS, style: { fontSize: "12px" } };
  const above = Plot.plot({
    ...common,
    height: SIZE.fit,
    marginTop: 40,
    marginBottom: 8,
    x: { ...x, axis: null },
    y: { ...axis, label: labelOf(output, columns), domain: heightsShown(plot), grid: true, ticks: 6 },
    marks: [
      Plot.frame({ stroke: COLOURS.rule }),
      Plot.text([tidy(model)], { frameAnchor: "top", dy: -28, fontSize: 14 }),
      Plot.areaY(curve, { x: "x", y1: "low", y2: "high", fill: COLOURS.curve, fillOpacity: 0.2, clip: true }),
      dots(plot, "y"),
      Plot.line(curve, { x: "x", y: "y", stroke: COLOURS.curve, strokeWidth: 1.8, clip: true }),
    ],
  });
  const below = Plot.plot({
    ...common,
    height: SIZE.residuals,
    marginTop: 6,
    marginBottom: 46,
    x: { ...x, label: input === null ? `fitted ${labelOf(output, columns)}` : labelOf(input, columns) },
    y: { ...axis, label: "residual", ticks: 4 },
    marks: [Plot.frame({ stroke: COLOURS.rule }), Plot.ruleY([0], { stroke: COLOURS.curve }), dots(plot, "residual")],
  });
  const [width, height] = [SIZE.width, SIZE.fit + SIZE.residuals];
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" color="black">`,
    `<rect width="${width}" height="${height}" fill="white"/>`,
    above.outerHTML,
    `<g transform="translate(0,${SIZE.fit})">${below.outerHTML}</g>`,
    "</svg>\n",
  ].join("\n");
}
