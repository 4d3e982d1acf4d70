// `--plot`: the points and the curve above, and the residuals below. Texts enter the document as text nodes only.
import * as Plot from "@observablehq/plot";
import { parseHTML } from "linkedom";
import type { FitPlot } from "../../report/fit/plot.ts";
import type { Column } from "../../tables/index.ts";
import { fitCharts, tidy } from "../../web/shared/fit-charts.ts";

const SIZE = { width: 760, fit: 380, residuals: 170 };
const MARGINS = { marginLeft: 88, marginRight: 40 };
/** Colours that colour-blind readers can tell apart. */
const COLOURS = { point: "#0072b2", curve: "#d55e00", rule: "#777777" };

const { document } = parseHTML("<!doctype html><html></html>");

export function drawFit(model: string, plot: FitPlot, columns: readonly Column[]): string {
  const { fit, residuals } = fitCharts(plot, columns, COLOURS);
  const common = { document, width: SIZE.width, ...MARGINS, style: { fontSize: "12px" } };
  const title = Plot.text([tidy(model)], { frameAnchor: "top", dy: -28, fontSize: 14 });
  const marks = [title, fit.marks];
  const above = Plot.plot({ ...common, ...fit, marks, height: SIZE.fit, marginTop: 40, marginBottom: 8 });
  const below = Plot.plot({ ...common, ...residuals, height: SIZE.residuals, marginTop: 6, marginBottom: 46 });
  const [width, height] = [SIZE.width, SIZE.fit + SIZE.residuals];
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" color="black">`,
    `<rect width="${width}" height="${height}" fill="white"/>`,
    above.outerHTML,
    `<g transform="translate(0,${SIZE.fit})">${below.outerHTML}</g>`,
    "</svg>\n",
  ].join("\n");
}
