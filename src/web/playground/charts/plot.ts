import { type PlotOptions, plot } from "@observablehq/plot";
import { element } from "../dom.ts";

/** Of a chart in this frame; charts that share a row come out equally high. */
export function chartSize({ clientWidth: width }: HTMLElement): { width: number; height: number } {
  return { width, height: Math.round(Math.min(0.98 * width, 400)) };
}

/** Screen readers get `description` in place of the marks; without one the chart is hidden from them. */
export function drawChart(frame: HTMLElement, description: string | null, options: PlotOptions): void {
  const chart = plot({ ...chartSize(frame), marginTop: 26, marginRight: 12, marginBottom: 38, ...options });
  // Plot's inline style sheet would break the content security policy; charts.css stands in for it.
  chart.querySelector("style")?.remove();
  chart.setAttribute("aria-hidden", "true");
  Object.assign(frame, { role: description && "img", ariaLabel: description });
  frame.replaceChildren(chart);
}

/** `look` names the swatch's class in charts.css. */
export function legendItem(look: string, text: string, colour?: string): HTMLElement {
  const swatch = element("span", { className: `swatch ${look}` });
  if (colour) swatch.style.color = colour;
  return element("li", {}, swatch, text);
}
