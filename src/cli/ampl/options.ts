// A solver of the AMPL protocol takes `key=value` words, from its arguments and from the variable NAME_options.
import { Failure } from "../failure.ts";
import { seedOf } from "../solve/flags.ts";

export interface AmplOptions {
  /** The service to run on. */
  url?: string;
  /** Fields of the request. */
  settings: Record<string, unknown>;
}

const READERS: Record<string, (text: string) => unknown> = {
  algorithm: String,
  seed: seedOf,
  maxEvaluations: Number,
  gapTolerance: Number,
  target: Number,
  url: String,
};
/** AMPL also allows a space in place of the sign. */
const OPTION = /([^\s=]+)(?:\s*=\s*|\s+|$)("[^"]*"|\S*)/g;

const plain = (key: string): string => key.replace(/[_-]/g, "").toLowerCase();

/** Later ones win, so the arguments should follow the variable. */
export function readOptions(texts: readonly string[]): AmplOptions {
  const values: Record<string, unknown> = {};
  for (const [, given, value] of texts.join(" ").matchAll(OPTION)) {
    const key = Object.keys(READERS).find((known) => plain(known) === plain(given));
    if (!key) throw new Failure(`Unknown option "${given}". The options are ${Object.keys(READERS).join(", ")}.`);
    if (value === "") throw new Failure(`The option ${given} has no value.`);
    values[key] = READERS[key](value.replace(/^"(.*)"$/, "$1"));
  }
  const { url, ...settings } = values;
  return { url: url as string | undefined, settings };
}
