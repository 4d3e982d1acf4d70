// What the caller should know of a problem or its answer before trusting it. A well-posed, solved problem has none.
import type { Problem } from "../evaluate/problem.ts";
import { entryNames } from "../model/variables.ts";
import { diagnoseSquares } from "./squares.ts";

export interface Finding {
  code: string;
  detail: string;
  variables: string[];
}

export interface Answer {
  x: number[];
  feasible: boolean;
  /** No search has anything to add, so what holds at this point is worth saying. */
  settled: boolean;
  /** The constraint rows that hold the point. */
  activeRows: number[];
}

const MOST_NAMED = 5;

/** "a", "a and b", or "a, b, c, d, e and 3 more". */
export function listNames(names: readonly string[]): string {
  const shown =
    names.length > MOST_NAMED + 1 ? [...names.slice(0, MOST_NAMED), `${names.length - MOST_NAMED} more`] : names;
  return shown.length > 1 ? `${shown.slice(0, -1).join(", ")} and ${shown.at(-1)}` : shown[0];
}

function* findingsOfModel({ model, variables, lower, upper }: Problem): Generator<Finding> {
  const unusedPlaces = model?.unusedVariables.filter((place) => lower[place] < upper[place]) ?? [];
  if (unusedPlaces.length > 0) {
    const names = entryNames(variables);
    const unused = unusedPlaces.map((place) => names[place]);
    const detail = `Nothing depends on ${listNames(unused)}, so any value there is as good. Check the formulas for a missing term or a loop that ends early.`;
    yield { code: "unused-variable", detail, variables: unused };
  }
  for (const { name, read, length } of model?.unusedData ?? []) {
    const detail = `Only ${read} of the ${length} entries of ${name} are read. Check that the lists are of equal length, and that the loop reaches their ends.`;
    yield { code: "unused-data", detail, variables: [] };
  }
}

function* findingsOfSquares(problem: Problem, { x, activeRows }: Answer): Generator<Finding> {
  const names = entryNames(problem.variables);
  const { heldBack, flat } = diagnoseSquares(problem, x, activeRows);
  for (const place of heldBack) {
    const side = x[place] - problem.lower[place] < problem.upper[place] - x[place] ? "lower" : "upper";
    const detail = `${names[place]} is at its ${side} bound, ${problem[side][place]}. Widen it unless that is a real limit: the sum of squares is lower beyond it.`;
    yield { code: "at-bound", detail, variables: [names[place]] };
  }
  if (flat.length > 0) {
    const variables = flat.map((place) => names[place]);
    const detail = `The sum of squares does not determine ${listNames(variables)}: other values do as well. Fix one, or add data that tells them apart.`;
    yield { code: "not-identifiable", detail, variables };
  }
}

export function findingsOf(problem: Problem, answer: Answer): Finding[] {
  const findings = [...findingsOfModel(problem)];
  if (!answer.feasible) {
    const detail =
      "No feasible point was found: best is the least infeasible one. The constraints may contradict each other.";
    findings.push({ code: "no-feasible-point", detail, variables: [] });
  } else if (answer.settled) findings.push(...findingsOfSquares(problem, answer));
  return findings;
}
