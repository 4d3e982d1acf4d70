// A fit's points, its curve with the 95% band, and the residuals.
import { type FitPlot, plotOf } from "../../../report/fit/plot.ts";
import type { FitReport } from "../../../report/fit/statistics.ts";
import type { Column } from "../../../tables/index.ts";
import { fitCharts } from "../../shared/fit-charts.ts";
import { byId, onResize } from "../dom.ts";
import { formatCount } from "../format.ts";
import type { Subject } from "../job/subject.ts";
import { chartSize, drawChart, legendItem } from "./plot.ts";

const COLOURS = { point: "var(--fit-point)", curve: "var(--fit-curve)", rule: "var(--edge)" };
const RESIDUALS_HEIGHT = 150;
const MOST_FIT_HEIGHT = 320;
const MARGIN_LEFT = 62;
/** The least room for a tick's label. */
const TICK_WIDTH = 90;

const frame = byId("fit");
let shown: { plot: FitPlot; columns: Column[] } | null = null;

function draw(): void {
  if (shown === null) return;
  const { plot, columns } = shown;
  const { fit, residuals } = fitCharts(plot, columns, COLOURS);
  const { width, height } = chartSize(frame);
  const description = `${formatCount(plot.points.length)} points of ${plot.output}, and the fitted curve.`;
  drawChart(frame, description, {
    ...fit,
    height: Math.min(height, MOST_FIT_HEIGHT),
    marginLeft: MARGIN_LEFT,
    marginTop: 4,
    marginBottom: 4,
  });
  drawChart(byId("residuals"), "The residuals.", {
    ...residuals,
    x: { ...residuals.x, ticks: Math.floor(width / TICK_WIDTH) },
    height: RESIDUALS_HEIGHT,
    marginLeft: MARGIN_LEFT,
    marginTop: 4,
  });
  const hasBand = plot.curve.some(({ low }) => Number.isFinite(low));
  byId("fit-legend").replaceChildren(
    legendItem("dot", "data", COLOURS.point),
    legendItem("line", plot.input === null ? "a perfect fit" : "model", COLOURS.curve),
    ...(hasBand ? [legendItem("band", "95% band of the curve", COLOURS.curve)] : []),
  );
}

export function showFit(fit: FitReport | null, subject: Subject | null): void {
  shown = null;
  if (fit && subject?.problem.kind === "fit") {
    const predictions = subject.hasCurve ? fit.predictions : [];
    shown = { plot: plotOf(subject.problem, { ...fit, predictions }), columns: subject.columns };
  }
  byId("fit-card").hidden = shown === null;
  draw();
}

onResize(frame, draw);
