// The best so far against evaluations. Each step has the colour of the phase that made it. Where a bound is
// known, the gap between the two is shaded.
import * as Plot from "@observablehq/plot";
import type { Result } from "../../../run/index.ts";
import { byId, onResize } from "../dom.ts";
import { formatCount, formatNumber } from "../format.ts";
import { type Curve, curveOf, decadeTicks, linearDomain, type Step } from "./curve.ts";
import { drawChart, legendItem } from "./plot.ts";

/** These keep their colours from run to run. Any others share the remaining ones. */
const KNOWN_PHASES = ["ipm", "ogm", "mvmo", "cma-es", "l-shade"];
const OTHER_COLOURS = 3;
const COMPACT = new Intl.NumberFormat("en-US", { notation: "compact" });
const PERCENT = new Intl.NumberFormat("en-US", { style: "percent", maximumSignificantDigits: 2 });

const frame = byId("convergence");
let result: Result | null = null;

function colourOf({ phases }: Result, phase: string): string {
  if (KNOWN_PHASES.includes(phase)) return `var(--phase-${phase})`;
  const others = phases.map(({ name }) => name).filter((name) => !KNOWN_PHASES.includes(name));
  return `var(--phase-other-${Math.max(0, others.indexOf(phase)) % OTHER_COLOURS})`;
}

function boundMarks({ steps, bounds }: Curve): Plot.Markish[] {
  const gaps = bounds.flatMap(({ evaluations, height }) => {
    const best = steps.findLast((step) => step.evaluations <= evaluations);
    return best ? { evaluations, height, best: best.height } : [];
  });
  const along = { x: "evaluations", curve: "step-after" } as const;
  return [
    Plot.areaY(gaps, { ...along, y1: "height", y2: "best", className: "gap" }),
    Plot.line(bounds, { ...along, y: "height", className: "bound" }),
  ];
}

function draw(): void {
  if (result === null) return;
  const shown = result;
  const curve = curveOf(shown);
  const { label, scale, steps, bounds } = curve;
  const [first, last] = [steps[0], steps[steps.length - 1]];
  const end = Math.max(10, shown.stopReason === null ? shown.maxEvaluations : shown.evaluations);
  const decades = Array.from({ length: Math.floor(Math.log10(end)) + 1 }, (_, k) => Number(`1e${k}`));
  const ticks = scale === "linear" ? null : decadeTicks(curve);
  const colour = ({ phase }: Step): string => colourOf(shown, phase);
  const before = (i: number): Step => steps[Math.max(0, i - 1)];
  const at = { x: "evaluations", y: "height" };
  const [from, to] = [first, last].map(({ amount }) => formatNumber(amount, 6));

  drawChart(frame, `${label} went from ${from} to ${to} in ${formatCount(last.evaluations)} evaluations.`, {
    marginLeft: 58,
    color: { type: "identity" },
    x: { type: "log", domain: [1, end], ticks: decades, tickFormat: COMPACT.format, label: "Evaluations", inset: 6 },
    y: {
      type: scale,
      ...(ticks
        ? { ticks, domain: [ticks[0], ticks[ticks.length - 1]] }
        : { ticks: 6, domain: linearDomain(curve), nice: true }),
      tickFormat: (tick: number) => formatNumber(tick, 6),
      label: scale === "linear" ? label : `${label} (log scale)`,
      grid: true,
      inset: 6,
    },
    marks: [
      boundMarks(curve),
      // Since the last improvement.
      Plot.ruleY([last], { y: "height", x1: "evaluations", x2: shown.evaluations, className: "level" }),
      Plot.link(steps, {
        x1: (_, i) => before(i).evaluations,
        y1: (_, i) => before(i).height,
        x2: "evaluations",
        y2: "height",
        curve: "step-after",
        stroke: colour,
        strokeWidth: 2.5,
        strokeLinecap: "round",
        className: "steps",
      }),
      Plot.dot([last], { ...at, r: 4.5, fill: colour, stroke: "var(--card)" }),
      Plot.tip(
        steps,
        Plot.pointer({
          ...at,
          title: (step: Step) =>
            `${formatNumber(step.amount)}\nby ${step.phase}, at evaluation ${formatCount(step.evaluations)}`,
        }),
      ),
    ],
  });
  byId("phases").replaceChildren(
    // A bound's own work is not counted in evaluations.
    ...shown.phases
      .filter(({ evaluations }) => evaluations > 0)
      .map(({ name, evaluations }) =>
        legendItem("line", `${name} ${PERCENT.format(evaluations / shown.evaluations)}`, colourOf(shown, name)),
      ),
    ...bounds
      .slice(-1)
      .map(({ amount }) => legendItem("dashed", `proven bound ${formatNumber(amount, 6)}`, "var(--ink)")),
  );
}

export function showConvergence(latest: Result | null): void {
  result = latest;
  frame.hidden = byId("phases").hidden = result === null;
  byId("no-curve").hidden = result !== null;
  draw();
}

onResize(frame, draw);
