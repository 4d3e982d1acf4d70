// The sentences that validation says. Each names what was found, what was wanted and, where it can, the mend.
import { distance } from "fastest-levenshtein";
import type { z } from "zod";

const LONGEST_QUOTE = 60;
const NUMBER_AS_TEXT = /^\s*[-+−]?(\d+[.,]?\d*|\.\d+)(e[-+]?\d+)?\s*$/i;
const TYPE_NAMES: Record<string, string> = {
  array: "a list",
  boolean: "true or false",
  int: "a whole number",
  object: "an object",
  record: "an object",
};

export function quote(text: string): string {
  return JSON.stringify(text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE)}…` : text);
}

function describe(value: unknown): string {
  if (typeof value === "string") return `the string ${quote(value)}`;
  if (Array.isArray(value)) return "a list";
  if (typeof value === "function") return "a function";
  return value !== null && typeof value === "object" ? "an object" : String(value);
}

/** Names that other optimizers use, and that no spelling check would connect with ours. */
const SYNONYMS = new Map(
  Object.entries({
    algorithm: ["method", "solver"],
    dimension: ["dim", "d"],
    expression: ["objective", "formula"],
    kind: ["type"],
    lower: ["min", "minimum", "lb"],
    maxEvaluations: ["budget", "maxfev", "maxfevals", "maxiter", "maxiterations"],
    sense: ["direction", "maximize", "minimize"],
    start: ["x0", "initial"],
    upper: ["max", "maximum", "ub"],
    variables: ["bounds", "vars"],
  }),
);

function suggest(given: string, known: readonly string[], plural: string): string {
  if (known.length === 0) return `There are no ${plural} here.`;
  const fold = (name: string): string =>
    name
      .slice(0, LONGEST_QUOTE)
      .toLowerCase()
      .replace(/[-_\s]/g, "");
  const typed = fold(given);
  const gap = (name: string): number => (SYNONYMS.get(name)?.includes(typed) ? 0 : distance(typed, fold(name)));
  const nearest = known.reduce((best, name) => (gap(name) < gap(best) ? name : best));
  if (gap(nearest) <= Math.max(1, nearest.length / 3)) return `Did you mean "${nearest}"?`;
  return `The nearest is "${nearest}"; the ${plural} are ${known.join(", ")}.`;
}

export function unknownField(name: string, known: readonly string[]): string {
  return `Unknown field ${quote(name)}. ${suggest(name, known, "fields")}`;
}

export function misplacedField(name: string, home: string): string {
  return `Unknown field ${quote(name)}. Put it inside "${home}".`;
}

export function wrongChoice(value: unknown, choices: readonly unknown[]): string {
  if (typeof value === "string" && choices.every((choice) => typeof choice === "string")) {
    return `Unknown value ${quote(value)}. ${suggest(value, choices, "choices")}`;
  }
  if (typeof value === "string" && choices.includes(Number(value))) return wrongType(value, ["number"]);
  return `Expected one of ${choices.map((choice) => JSON.stringify(choice)).join(", ")}, but got ${describe(value)}.`;
}

export function wrongType(value: unknown, types: readonly string[]): string {
  const wantsNumber = types.includes("number") || types.includes("int");
  if (wantsNumber && typeof value === "number" && !Number.isFinite(value)) {
    return "Expected a finite number, of at most about 1.8e308 in size.";
  }
  const wanted = [...new Set(types)].map((type) => TYPE_NAMES[type] ?? `a ${type}`).join(" or ");
  return `Expected ${wanted}, but got ${describe(value)}.${mendFor(value, types, wantsNumber)}`;
}

function mendFor(value: unknown, types: readonly string[], wantsNumber: boolean): string {
  if (typeof value === "string" && value.length < LONGEST_QUOTE) {
    if (wantsNumber && NUMBER_AS_TEXT.test(value)) {
      return ` Send the number without quotes${value.includes(",") ? ", and with a point for decimals" : ""}.`;
    }
    if (types.includes("boolean") && /^(true|false)$/.test(value)) return " Send it without quotes.";
  }
  if (typeof value === "string" && types.includes("object") && value.startsWith("{")) {
    return " It seems to have been encoded as JSON twice.";
  }
  return types.includes("array") && !wantsNumber && value !== null ? " Put it in square brackets." : "";
}

/** For zod's `error` parameter: undefined leaves zod's own message. */
export function explain(issue: z.core.$ZodRawIssue): string | undefined {
  const { input } = issue;
  if (issue.code === "invalid_type") return wrongType(input, [issue.expected]);
  if (issue.code === "invalid_value") return wrongChoice(input, issue.values);
  if (issue.code !== "too_big" && issue.code !== "too_small") return undefined;
  const tooBig = issue.code === "too_big";
  const limit = tooBig ? issue.maximum : issue.minimum;
  const [inclusive, exclusive] = tooBig ? ["at most", "less than"] : ["at least", "more than"];
  const bound = `${issue.inclusive === false ? exclusive : inclusive} ${limit}`;
  if (typeof input !== "string" && !Array.isArray(input)) return `Expected ${bound}, but got ${describe(input)}.`;
  if (input.length === 0) return "It must not be empty.";
  return `Expected ${bound} ${Array.isArray(input) ? "items" : "characters"}, but got ${input.length}.`;
}
