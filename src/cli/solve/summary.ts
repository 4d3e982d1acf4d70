import type { OptimizationResult } from "../../library/index.ts";
import { grouped } from "../../model/faults.ts";
import type { Nested } from "../../model/spec.ts";
import { describeVerdict } from "../../report/wording.ts";

const DIGITS = 10;
const STOPS = {
  target: "reached the target",
  budget: "spent the budget",
  exhausted: "no more were needed",
};
/** A long list would push the answer off the screen. --json has them all. */
const MOST_LISTED = 10;
/** At each end of a long constraint. */
const KEPT_CHARACTERS = 50;

export function rounded(value: number): string {
  if (Number.isSafeInteger(value)) return String(value);
  const short = Number(value.toPrecision(DIGITS));
  return Math.abs(short) < 1e-4 || Math.abs(short) >= 1e10 ? short.toExponential() : String(short);
}

type Row = [label: string, text: string];

/** A vector has a line for each entry, and a matrix one for each row. */
function valueRows(label: string, value: Nested<number>, isRow = false): Row[] {
  if (typeof value === "number") return [[label, rounded(value)]];
  if (isRow && value.every((item) => typeof item === "number")) return [[label, value.map(rounded).join("  ")]];
  return value.flatMap((item, k) => valueRows(`${label}[${k}]`, item, true));
}

function listed(label: string, texts: string[]): Row[] {
  const rest = texts.length > MOST_LISTED ? [`and ${grouped(texts.length - MOST_LISTED)} more`] : [];
  return [...texts.slice(0, MOST_LISTED), ...rest].map((text): Row => [label, text]);
}

function oneLine(text: string): string {
  return text.replace(/\s+/g, " ");
}

/** The start of a long constraint has its label, and the end its right side. */
function shortened(constraint: string): string {
  const characters = [...oneLine(constraint)];
  if (characters.length > 2 * KEPT_CHARACTERS)
    characters.splice(KEPT_CHARACTERS, characters.length - 2 * KEPT_CHARACTERS, " … ");
  return characters.join("");
}

function describeBinding({ expression, multiplier }: OptimizationResult["best"]["constraints"][number]): string {
  return shortened(expression) + (multiplier ? `  (${rounded(multiplier)} for each unit of its right side)` : "");
}

function otherMinimaRows({ minima = [], best }: OptimizationResult): Row[] {
  const others = minima.filter(({ x }) => x.some((value, i) => value !== best.x[i]));
  const place = (x: number[]): string => (x.length > MOST_LISTED ? "" : ` at ${x.map(rounded).join(", ")}`);
  return listed(
    "Also local",
    others.map(({ x, value }) => rounded(value) + place(x)),
  );
}

function constraintRows({ constraints, feasible, violation }: OptimizationResult["best"]): Row[] {
  if (constraints.length === 0) return [];
  if (feasible) {
    const binding = constraints.filter(({ active }) => active).map(describeBinding);
    return [["Constraints", "all met"], ...listed("  binding", binding)];
  }
  const worst = constraints.find((constraint) => constraint.violation === violation) ?? constraints[0];
  return [["Constraints", `NOT met: ${shortened(worst.expression)} is off by ${rounded(violation)}`]];
}

export function summarize(result: OptimizationResult): string {
  const { best, stopReason, evaluations, maxEvaluations, algorithm, seed, warnings } = result;
  const stop = stopReason ? STOPS[stopReason] : "stopped early";
  const { headline, explanation } = describeVerdict(result, rounded);
  const rows: Row[] = [
    ["Verdict", `${headline}. ${oneLine(explanation)}`],
    ...warnings.map((warning): Row => ["Warning", warning]),
    [stopReason ? "Best value" : "Best so far", rounded(best.value)],
    ...Object.entries(best.variables).flatMap(([name, value]) => valueRows(`  ${name}`, value)),
    ...(best.error === null ? [] : [["Error", rounded(best.error)] satisfies Row]),
    ...constraintRows(best),
    ...otherMinimaRows(result),
    ["Evaluations", `${grouped(evaluations)} of ${grouped(maxEvaluations)}: ${stop}`],
    ["Algorithm", `${algorithm}, seed ${JSON.stringify(seed)}`],
  ];
  const width = rows.reduce((widest, [label]) => Math.max(widest, label.length), 0);
  return rows.map(([label, text]) => `${label.padEnd(width)}  ${text}`).join("\n");
}
