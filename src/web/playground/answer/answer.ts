// A result in words and tables: how far to trust it, then the point, what holds it back, and the other minima.
import type { FitSpec, ProblemSpec } from "../../../model/spec.ts";
import type { FitReport } from "../../../report/fit/statistics.ts";
import { parameterRows, predictionRows, statisticRows } from "../../../report/fit/wording.ts";
import { describeVerdict } from "../../../report/wording.ts";
import type { Result } from "../../../run/index.ts";
import { byId, element } from "../dom.ts";
import { formatNumber } from "../format.ts";
import { entriesOf } from "./entries.ts";
import { formatItem, namedValues, table, termList } from "./tables.ts";

type Constraint = Result["best"]["constraints"][number];

function hint(text: string): HTMLElement {
  return element("p", { className: "hint" }, text);
}

/** The warnings include the findings. */
function describeTrust(result: Result): HTMLElement[] {
  const { headline, explanation } = describeVerdict(result, formatNumber);
  const words = [element("strong", {}, `${headline}.`), " ", explanation];
  return [
    element("p", { id: "verdict", className: result.stopReason === null ? "" : result.verdict }, ...words),
    ...result.warnings.map((text) => element("p", { className: "notice caution" }, text)),
  ];
}

function describeValue({ best, gap }: Result): HTMLElement {
  const { value, error, feasible, constraints } = best;
  const notes = [
    error === 0 ? "This is the known optimum." : error && `${formatNumber(error, 4)} from the known optimum.`,
    gap && `The gap is ${formatNumber(Number((100 * gap).toPrecision(2)))}%.`,
    constraints.length > 0 && feasible && "All constraints hold.",
  ];
  return element(
    "div",
    {},
    hint(feasible ? "Best value" : "Value at the least infeasible point"),
    element("p", { id: "value", title: String(value) }, formatNumber(value)),
    hint(notes.filter(Boolean).join(" ")),
  );
}

function describePoint(result: Result): HTMLElement[] {
  return [element("div", { className: "best" }, describeValue(result), namedValues(result.best.variables, "point"))];
}

function describeFit(problem: FitSpec, { best }: Result, fit: FitReport): HTMLElement[] {
  return [
    table("Parameters", parameterRows(fit), "parameters"),
    termList(statisticRows(problem, best.value, fit), { id: "statistics" }),
    ...(fit.predictions.length > 0 ? [table("Predictions", predictionRows(problem, fit))] : []),
  ];
}

/** A family's numbers are those of one member. */
function nameOf({ label, at }: Constraint): string {
  return label + (at?.length ? ` (at ${at.join(", ")})` : "");
}

function describeConstraints({ best }: Result): HTMLElement[] {
  if (!best.feasible) {
    const broken = best.constraints.filter(({ violation }) => violation > 0);
    const rows = broken.map((each) => [nameOf(each), formatNumber(each.violation, 4)]);
    return rows.length > 0 ? [table("Broken constraints", [["Constraint", "Broken by"], ...rows], "constraints")] : [];
  }
  const binding = best.constraints.filter(({ active }) => active);
  if (binding.length === 0) return [];
  // Where the integers decide, no constraint has a multiplier.
  if (binding.every(({ multiplier }) => multiplier === null)) {
    return [hint(`Binding constraints: ${binding.map(({ label }) => label).join("; ")}.`)];
  }
  const rows = binding.map((each) => [nameOf(each), formatItem(each.multiplier)]);
  const shown = table("Binding constraints", [["Constraint", "Multiplier"], ...rows], "constraints");
  const family = binding.some(({ at }) => at?.length) ? " A family shows only one of its members." : "";
  shown.append(hint(`A multiplier is the change of the best value for each unit added to the right side.${family}`));
  return [shown];
}

/** `cellsOf` gives the cells that come before each point's coordinates. */
function pointRows<Point extends { x: number[] }>(
  { best }: Result,
  points: Point[],
  headings: string[],
  cellsOf: (point: Point) => string[],
): string[][] {
  const names = Object.entries(best.variables)
    .flatMap(entriesOf)
    .map(([name]) => name);
  return [[...headings, ...names], ...points.map((point) => [...cellsOf(point), ...point.x.map((x) => formatItem(x))])];
}

function minimaTable(result: Result, problem: ProblemSpec | null): HTMLElement {
  const rows = pointRows(result, result.minima, ["Value", "Times found"], ({ value, hits }) => [
    formatNumber(value),
    String(hits),
  ]);
  const isMaximized = problem?.kind === "expression" && problem.sense === "maximize";
  return table(isMaximized ? "Local maxima" : "Local minima", rows);
}

function describeResult(result: Result, problem: ProblemSpec | null): HTMLElement[] {
  const { fit } = result;
  return [
    ...describeTrust(result),
    ...(fit && problem?.kind === "fit" ? describeFit(problem, result, fit) : describePoint(result)),
    ...describeConstraints(result),
  ];
}

function archiveTable(result: Result): HTMLElement {
  const rows = pointRows(result, result.archive, ["Value", "Violation"], ({ value, violation }) => [
    formatNumber(value),
    formatNumber(violation, 3),
  ]);
  return table("The best well-separated points, which need not be optima", rows);
}

let shown = "";

export function showAnswer(result: Result | null, problem: ProblemSpec | null): void {
  byId("archive-card").hidden = result === null;
  byId("archive").replaceChildren(...(result ? [archiveTable(result)] : []));
  // While the answer stands, so does the user's selection of its digits.
  const { best, verdict, stopReason, bound, warnings, minima, fit } = result ?? {};
  const answer = JSON.stringify([best, verdict, stopReason, bound, warnings, minima, fit?.predictions]);
  if (answer === shown) return;
  shown = answer;
  byId("best").replaceChildren(...(result ? describeResult(result, problem) : []));
  // A single minimum is the best point, which stands above.
  byId("minima").hidden = !minima || minima.length < 2;
  byId("minima").replaceChildren(...(result ? [minimaTable(result, problem)] : []));
  const definitions = best?.definitions ?? {};
  byId("definitions-card").hidden = Object.keys(definitions).length === 0;
  byId("defined").replaceChildren(namedValues(definitions, "defined-values"));
}
