// The contour map. The points are a chart of their own on top, so that progress does not redraw the contours.
import * as Plot from "@observablehq/plot";
import type { Result } from "../../../run/index.ts";
import { byId, onResize } from "../dom.ts";
import { formatCoordinate, formatNumber } from "../format.ts";
import { exclusions, merits } from "./fields.ts";
import type { Axis, Landscape } from "./landscape.ts";
import { drawChart, legendItem } from "./plot.ts";

type Member = Result["archive"][number];

let landscape: Landscape | null = null;
let hasExclusions = false;
let run: { result: Result | null; problem: string | null } = { result: null, problem: null };

/** Another problem's points would mislead. */
function archiveOn({ problem }: Landscape): Member[] {
  return (run.problem === JSON.stringify(problem) && run.result?.archive) || [];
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
  const archive = archiveOn(shown);
  const at = { x: (member: Member) => member.x[x.index], y: (member: Member) => member.x[y.index] };
  const title = (member: Member): string =>
    [formatNumber(member.value), ...[x, y].map((a) => `${a.name} = ${formatCoordinate(member.x[a.index], 7)}`)].join(
      "\n",
    );
  drawChart(byId("map-points"), null, {
    ...layout(shown, false),
    marks: [
      Plot.dot(archive.slice(1), { ...at, r: 3.5, className: "members" }),
      Plot.dot(archive.slice(0, 1), { ...at, r: 7, symbol: "star", className: "best" }),
      Plot.tip(archive, Plot.pointer({ ...at, title })),
    ],
  });
  byId("map-legend").replaceChildren(
    legendItem("ramp", "better"),
    ...(hasExclusions
      ? [legendItem("hatched", shown.values.includes(null) ? "infeasible or no value" : "infeasible")]
      : []),
    ...(archive.length > 0 ? [legendItem("member", "archive"), legendItem("star", "best")] : []),
  );
}

function draw(): void {
  if (landscape === null) return;
  drawContours(landscape);
  drawPoints(landscape);
}

/** Whether the map is of this problem. If not, it fades until another is shown. */
export function compareMap(problem: object): boolean {
  const isCurrent = JSON.stringify(problem) === JSON.stringify(landscape?.problem);
  byId("map-layers").classList.toggle("outdated", !isCurrent);
  return isCurrent;
}

export function showLandscape(latest: Landscape | null): void {
  landscape = latest;
  byId("map-layers").classList.remove("outdated");
  byId("map-card").hidden = landscape === null;
  draw();
}

/** `problem` is the run's, as JSON. */
export function showPoints(result: Result | null, problem: string | null): void {
  run = { result, problem };
  if (landscape) drawPoints(landscape);
}

onResize(byId("map"), draw);
