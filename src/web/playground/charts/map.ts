// The contour map. The points are a chart of their own on top, so that progress does not redraw the contours.
import * as Plot from "@observablehq/plot";
import type { Result } from "../../../run/index.ts";
import { byId, onResize } from "../dom.ts";
import { formatCoordinate, formatNumber } from "../format.ts";
import { problemKey } from "../problem-key.ts";
import { exclusions, merits } from "./fields.ts";
import type { Axis, Landscape } from "./landscape.ts";
import { drawChart, legendItem } from "./plot.ts";

type Member = { x: number[]; value: number };

let landscape: Landscape | null = null;
let hasExclusions = false;
let run: { result: Result | null; key: string | null } = { result: null, key: null };

/** The best point, and then the other minima. Another problem's points would mislead. */
function pointsOn({ problem }: Landscape): Member[] {
  if (!run.result || run.key !== problemKey(problem)) return [];
  const { best, minima } = run.result;
  return [best, ...minima.filter(({ x }) => x.some((coordinate, i) => coordinate !== best.x[i]))];
}

function layout({ x, y }: Landscape, withAxes: boolean): Plot.PlotOptions {
  const scale = ({ name, lower, upper }: Axis): Plot.ScaleOptions => ({
    domain: [lower, upper],
    ...(withAxes ? { label: name, ticks: 5, tickFormat: (tick: number) => formatNumber(tick, 6) } : { axis: null }),
  });
  return { marginLeft: 46, x: scale(x), y: scale(y) };
}

function drawContours(shown: Landscape): void {
  const { problem, x, y, side, values, violations } = shown;
  const box = { width: side, height: side, x1: x.lower, x2: x.upper, y1: y.lower, y2: y.upper };
  const { grid, levels } = merits(values, problem.kind === "expression" && problem.sense === "maximize");
  const excluded = exclusions(values, violations, side);
  hasExclusions = excluded.some((amount) => amount > 0);
  drawChart(byId("map"), `Contour map of the objective over ${x.name} and ${y.name}.`, {
    ...layout(shown, true),
    marks: [
      levels.length > 0 ? Plot.contour(grid, { ...box, thresholds: levels, className: "contours" }) : null,
      hasExclusions ? Plot.contour(excluded, { ...box, thresholds: [0], className: "excluded" }) : null,
      Plot.frame({ stroke: "var(--line)" }),
    ],
  });
}

function drawPoints(shown: Landscape): void {
  const { x, y } = shown;
  const points = pointsOn(shown);
  const at = { x: (member: Member) => member.x[x.index], y: (member: Member) => member.x[y.index] };
  const title = (member: Member): string =>
    [formatNumber(member.value), ...[x, y].map((a) => `${a.name} = ${formatCoordinate(member.x[a.index], 7)}`)].join(
      "\n",
    );
  drawChart(byId("map-points"), null, {
    ...layout(shown, false),
    marks: [
      Plot.dot(points.slice(1), { ...at, r: 3.5, className: "members" }),
      Plot.dot(points.slice(0, 1), { ...at, r: 7, symbol: "star", className: "best" }),
      Plot.tip(points, Plot.pointer({ ...at, title })),
    ],
  });
  byId("map-legend").replaceChildren(
    legendItem("ramp", "better"),
    ...(hasExclusions
      ? [legendItem("hatched", shown.values.includes(null) ? "infeasible or no value" : "infeasible")]
      : []),
    ...(points.length > 1 ? [legendItem("member", "local optimum")] : []),
    ...(points.length > 0 ? [legendItem("star", "best")] : []),
  );
}

function draw(): void {
  if (landscape === null) return;
  drawContours(landscape);
  drawPoints(landscape);
}

/** Whether the map is of the problem with this key. If not, it fades until another is shown. */
export function compareMap(key: string): boolean {
  const isCurrent = landscape !== null && key === problemKey(landscape.problem);
  byId("map-layers").classList.toggle("outdated", !isCurrent);
  return isCurrent;
}

export function showLandscape(latest: Landscape | null): void {
  landscape = latest;
  byId("map-layers").classList.remove("outdated");
  byId("map-card").hidden = landscape === null;
  draw();
}

/** `key` is the problemKey of the run's problem. */
export function showPoints(result: Result | null, key: string | null): void {
  run = { result, key };
  if (landscape) drawPoints(landscape);
}

onResize(byId("map"), draw);
