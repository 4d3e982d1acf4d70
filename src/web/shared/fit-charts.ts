// The two charts of a fit, for the page and for `ipog fit --plot` alike. The caller gives them their size.
import * as Plot from "@observablehq/plot";
import type { FitPlot } from "../../report/fit/plot.ts";
import { withDigits } from "../../report/fit/wording.ts";
import type { Column } from "../../tables/index.ts";

/** Points are drawn once for each cell of this grid, so that a large table makes a small file and keeps its outliers. */
const CELLS = { across: 250, y: 120, residual: 40 };
/** Beyond this many points they are drawn smaller, and without error bars. */
const MANY_POINTS = 300;
/** A curve or a band that runs off, as at a pole, is cut at this share of the points' range beyond them. */
const OVERSHOOT = 0.25;
const LONGEST_TEXT = 100;
const TICK_DIGITS = 12;

type Point = FitPlot["points"][number];

export interface FitColours {
  point: string;
  curve: string;
  rule: string;
}

/** On one line, and without the characters that XML forbids. */
export function tidy(text: string): string {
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

function dots(plot: FitPlot, y: "y" | "residual", colour: string): Plot.Markish[] {
  const points = thinned(plot, y);
  const isCrowded = points.length > MANY_POINTS;
  const barred = isCrowded
    ? []
    : points.flatMap(({ x, sigma, [y]: value }) =>
        sigma === null ? [] : { x, low: value - sigma, high: value + sigma },
      );
  return [
    Plot.ruleX(barred, { x: "x", y1: "low", y2: "high", stroke: colour, strokeOpacity: 0.5 }),
    Plot.dot(points, { x: "x", y, r: isCrowded ? 1.3 : 2.8, fill: colour, fillOpacity: 0.8 }),
  ];
}

function heightsShown({ points, curve }: FitPlot): [number, number] {
  const [low, high] = extentOf(points.flatMap(({ y, sigma }) => [y - (sigma ?? 0), y + (sigma ?? 0)]));
  const [lowest, highest] = extentOf([low, high, ...curve.flatMap((point) => [point.low, point.y, point.high])]);
  return [Math.max(lowest, low - OVERSHOOT * (high - low)), Math.min(highest, high + OVERSHOOT * (high - low))];
}

/** The points with the curve and its band, and to go below them the residuals, which carry the x axis of both. */
export function fitCharts(
  plot: FitPlot,
  columns: readonly Column[],
  colours: FitColours,
): Record<"fit" | "residuals", Plot.PlotOptions> {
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
  const frame = (): Plot.Markish => Plot.frame({ stroke: colours.rule });
  return {
    fit: {
      x: { ...x, axis: null },
      y: { ...axis, label: labelOf(output, columns), domain: heightsShown(plot), grid: true, ticks: 6 },
      marks: [
        frame(),
        Plot.areaY(curve, { x: "x", y1: "low", y2: "high", fill: colours.curve, fillOpacity: 0.2, clip: true }),
        dots(plot, "y", colours.point),
        Plot.line(curve, { x: "x", y: "y", stroke: colours.curve, strokeWidth: 1.8, clip: true }),
      ],
    },
    residuals: {
      x: { ...x, label: input === null ? `fitted ${labelOf(output, columns)}` : labelOf(input, columns) },
      y: { ...axis, label: "residual", ticks: 4 },
      marks: [frame(), Plot.ruleY([0], { stroke: colours.curve }), dots(plot, "residual", colours.point)],
    },
  };
}
