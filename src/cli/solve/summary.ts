import type { OptimizationResult } from "../../library/index.ts";

const DIGITS = 10;
const STOPS = {
  target: "reached the target",
  budget: "spent the budget",
  exhausted: "nothing was left to try",
};

export function rounded(value: number): string {
  if (Number.isSafeInteger(value)) return String(value);
  const short = Number(value.toPrecision(DIGITS));
  return Math.abs(short) < 1e-4 || Math.abs(short) >= 1e10 ? short.toExponential() : String(short);
}

export function grouped(count: number): string {
  return count.toLocaleString("en-US");
}

type Row = [label: string, text: string];

function variableRows({ variables }: OptimizationResult["best"]): Row[] {
  return Object.entries(variables).flatMap(([name, value]): Row[] =>
    Array.isArray(value) ? value.map((item, k) => [`  ${name}[${k}]`, rounded(item)]) : [[`  ${name}`, rounded(value)]],
  );
}

function constraintRows({ constraints, feasible, violation }: OptimizationResult["best"]): Row[] {
  if (constraints.length === 0) return [];
  if (feasible) return [["Constraints", "all met"]];
  const worst = constraints.find((constraint) => constraint.violation === violation) ?? constraints[0];
  return [["Constraints", `NOT met: ${worst.expression.replace(/\s+/g, " ")} is off by ${rounded(violation)}`]];
}

export function summarize(result: OptimizationResult): string {
  const { best, stopReason, evaluations, maxEvaluations, algorithm, seed, warnings } = result;
  const stop = stopReason ? STOPS[stopReason] : "stopped early";
  const rows: Row[] = [
    [stopReason ? "Best value" : "Best so far", rounded(best.value)],
    ...variableRows(best),
    ...(best.error === null ? [] : [["Error", rounded(best.error)] satisfies Row]),
    ...constraintRows(best),
    ["Evaluations", `${grouped(evaluations)} of ${grouped(maxEvaluations)}: ${stop}`],
    ["Algorithm", `${algorithm}, seed ${JSON.stringify(seed)}`],
    ...warnings.map((warning): Row => ["Warning", warning]),
  ];
  const width = Math.max(...rows.map(([label]) => label.length));
  return rows.map(([label, text]) => `${label.padEnd(width)}  ${text}`).join("\n");
}
