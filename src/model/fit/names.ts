// What each name in a fit's model stands for. Whatever is not data is a parameter, so a slip must be caught here.
import { distance } from "fastest-levenshtein";
import { quoted, TextFault } from "../faults.ts";
import { InputError } from "../input-error.ts";
import type { FitSpec, VariableSpec } from "../spec.ts";
import { CONSTANTS } from "../syntax/builtins.ts";
import { plainName } from "../syntax/lexer.ts";
import type { NamedData } from "./rows.ts";
import { type ModelText, namesIn } from "./text.ts";

const MOST_LISTED = 12;
/** Shorter names are one edit apart by chance. */
const SHORTEST_MISSPELT = 4;

/** A parameter whose name is nearly that of a column which the model does not use. */
export interface Lookalike {
  parameter: string;
  column: string;
}

export interface Names {
  /** In order of first appearance. */
  parameters: VariableSpec[];
  /** Every column that is mentioned, the inputs first; and those that each side reads. */
  columns: string[];
  outputs: string[];
  inputs: string[];
  lookalikes: Lookalike[];
}

/** People call a fifth parameter `e`, so it is Euler's number only where it is always the base of a power. */
function isConstant(name: string, { definitions, left, right }: ModelText): boolean {
  if (name !== "e") return CONSTANTS.has(name);
  return [left, right, ...definitions.values()].every((words) =>
    words.every(({ text, use }, k) => text !== "e" || use === "syntax" || words[k + 1]?.text === "^"),
  );
}

function looksLike(name: string, column: string): boolean {
  const [a, b] = [name, column].map((text) => text.toLowerCase().replace(/[\s_]/g, ""));
  const edits = Math.floor(Math.min(a.length, b.length, 2 * SHORTEST_MISSPELT) / SHORTEST_MISSPELT);
  return Math.abs(a.length - b.length) <= edits && distance(a, b) <= edits;
}

export function listColumns(names: Iterable<string>): string {
  const all = [...names];
  if (all.length === 0) return '"data" holds no list.';
  return `The columns are ${all.slice(0, MOST_LISTED).map(quoted).join(", ")}${all.length > MOST_LISTED ? " and more" : ""}.`;
}

function declaredParameters(
  { variables = [] }: FitSpec,
  { names }: ModelText,
  data: NamedData,
): Map<string, VariableSpec> {
  const declared = new Map<string, VariableSpec>();
  for (const [index, variable] of variables.entries()) {
    const name = plainName(variable.name);
    const refuse = (fault: string): never => {
      throw new InputError("invalid-request", `/problem/variables/${index}/name`, `${quoted(name)} ${fault}`);
    };
    if (data.lists.has(name) || data.numbers.has(name)) refuse("is data, so it cannot be a parameter too.");
    if (!names.some(({ text }) => text === name)) refuse("does not appear in the model. Check its spelling.");
    declared.set(name, variable);
  }
  return declared;
}

/** Throws a TextFault or an InputError. */
export function sortNames(spec: FitSpec, text: ModelText, data: NamedData): Names {
  const { lists, numbers } = data;
  const declared = declaredParameters(spec, text, data);
  const [left, right] = [namesIn(text, text.left), namesIn(text, text.right)];
  const [outputs, inputs] = [left, right].map((side) => [...side].filter((name) => lists.has(name)));
  const mentions = text.names.filter(
    ({ text: name }) => declared.has(name) || !(lists.has(name) || numbers.has(name) || isConstant(name, text)),
  );
  const undeclared = mentions.filter(({ text: name }) => !declared.has(name));
  const unused = [...lists.keys()].filter(
    (name) => name !== spec.sigma && !text.names.some((word) => word.text === name),
  );
  const lookalikes = undeclared.flatMap(({ text: parameter }) => {
    const column = unused.find((name) => looksLike(parameter, name));
    return column === undefined ? [] : { parameter, column };
  });
  const mendFor = (name: string): string => {
    const column = lookalikes.find(({ parameter }) => parameter === name)?.column;
    return column ? `Did you mean ${quoted(column)} for ${quoted(name)}?` : listColumns(lists.keys());
  };

  const [output, afterOutput] = text.left;
  if (lists.has(output.text) && afterOutput?.text === "(")
    throw new TextFault(`Write the left side as ${quoted(output.text)} alone.`, afterOutput.at);
  const indexed = text.names.find(({ text: name, use }) => use === "list" && lists.has(name));
  if (indexed && (outputs.length === 0 || inputs.length === 0)) {
    throw new TextFault(
      `The model is written for one row, so write ${quoted(indexed.text)} with no index.`,
      indexed.at,
    );
  }
  const stray = mentions.find(({ text: name }) => left.has(name));
  if (stray) {
    const rule = outputs.length > 0 ? " Parameters belong on the right side." : "";
    throw new TextFault(`${quoted(stray.text)} is not a column.${rule} ${mendFor(stray.text)}`, stray.at);
  }
  if (outputs.length === 0)
    throw new TextFault(`The left side uses no column. ${listColumns(lists.keys())}`, output.at);
  // One name alone on the right is a mean. Several that meet no column can only be a slip.
  if (inputs.length === 0 && undeclared.length > 1) {
    const suspect = undeclared.find(({ text: name }) => lookalikes.some(({ parameter }) => parameter === name));
    const names = undeclared.slice(0, MOST_LISTED).map((word) => quoted(word.text));
    const fault = `The right side uses no column: ${names.join(", ")} would all be parameters.`;
    throw new TextFault(`${fault} ${mendFor(suspect?.text ?? "")}`, (suspect ?? text.right[0]).at);
  }
  const parameters = mentions.map(({ text: name }) => declared.get(name) ?? { name });
  const mentioned = text.names
    .filter(({ text: name, use }) => use === "number" && lists.has(name))
    .map((word) => word.text);
  return { parameters, columns: [...new Set([...inputs, ...outputs, ...mentioned])], outputs, inputs, lookalikes };
}
