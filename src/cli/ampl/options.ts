// A solver of the AMPL protocol takes `key=value` words, from its arguments and from the variable NAME_options.
import { parseNumber } from "../../model-files/file-model.ts";
import { Failure } from "../failure.ts";
import { seedOf } from "../solve/flags.ts";
import type { RunOptions } from "../solve/run.ts";

export interface AmplOptions extends RunOptions {
  /** Fields of the request. */
  settings: Record<string, unknown>;
}

function numberOf(text: string, key: string): number {
  const value = parseNumber(text.replaceAll("_", ""));
  if (Number.isNaN(value)) throw new Failure(`The option ${key} takes a number, and not "${text}".`);
  return value;
}

const READERS: Record<string, (text: string, key: string) => unknown> = {
  algorithm: String,
  seed: seedOf,
  maxEvaluations: numberOf,
  gapTolerance: numberOf,
  target: numberOf,
  timeLimit: numberOf,
  url: String,
};
/** AMPL also allows a space in place of the sign. */
const OPTION = /([^\s=]+)(?:\s*=\s*|\s+|$)("[^"]*"|\S*)/g;

const plain = (key: string): string => key.replace(/[_-]/g, "").toLowerCase();

/** Pyomo quotes a value with spaces in the variable, but not in an argument. */
const quoted = (word: string): string => word.replace(/^([^\s=]+)=([^"]+)$/, '$1="$2"');

/** The arguments win over the variable. */
export function readOptions(variable: string, words: readonly string[]): AmplOptions {
  const values: Record<string, unknown> = {};
  for (const [, given, value] of [variable, ...words.map(quoted)].join(" ").matchAll(OPTION)) {
    const key = Object.keys(READERS).find((known) => plain(known) === plain(given));
    if (!key) throw new Failure(`Unknown option "${given}". The options are ${Object.keys(READERS).join(", ")}.`);
    if (value === "") throw new Failure(`The option ${given} has no value.`);
    values[key] = READERS[key](value.replace(/^"(.*)"$/, "$1"), given);
  }
  const { url, timeLimit, ...settings } = values;
  return { ...({ url, timeLimit } as RunOptions), settings };
}
