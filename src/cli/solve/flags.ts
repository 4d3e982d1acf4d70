import { type Command, InvalidArgumentError, Option } from "commander";
import type { DecimalMark } from "../../tables/index.ts";
import { numberOf, wholeNumber } from "../number-flags.ts";

/** The flags that `solve` and `fit` share. */
export interface RunFlags {
  json?: boolean;
  url?: string;
  decimal?: DecimalMark;
  sheet?: string;
  algorithm?: string;
  seed?: number | string;
  maxEvaluations?: number;
  timeLimit?: number;
}

export interface SolveFlags extends RunFlags {
  data?: string[];
  gapTolerance?: number;
  target?: number;
}

export function seedOf(text: string): number | string {
  return Number.isSafeInteger(Number(text)) && String(Number(text)) === text ? Number(text) : text;
}

function secondsOf(text: string): number {
  const seconds = numberOf(text);
  if (seconds <= 0) throw new InvalidArgumentError("Expected more than 0 seconds.");
  return seconds;
}

export function withRunFlags(command: Command): Command {
  const decimal = new Option("--decimal <mark>", "a table's decimal mark, where it leaves that open");
  return command
    .addOption(decimal.choices(["point", "comma"]))
    .option("--sheet <name>", "the sheet to read from a workbook")
    .option("--json", "print the API's result in place of a summary")
    .option("--url <service>", "run it there as a job, with the key in IPOG_API_KEY")
    .option("--algorithm <name>", "the request's algorithm")
    .option("--seed <seed>", "the request's seed", seedOf)
    .option("--max-evaluations <number>", "the request's budget", wholeNumber())
    .option("--time-limit <seconds>", "then stop, and print the best so far", secondsOf);
}

export function withSolveFlags(command: Command): Command {
  const addFile = (file: string, files: string[] = []): string[] => [...files, file];
  command
    .argument(
      "<request>",
      "an .nl, .mps or .lp file; or a JSON file with the body of POST /v1/optimize, - for standard input",
    )
    .option("--data <table>", "a text table or .xlsx file whose columns become data; may be repeated", addFile)
    .option("--gap-tolerance <share>", "the gap that counts as proven", numberOf)
    .option("--target <value>", "stop at a feasible value this good", numberOf);
  return withRunFlags(command);
}
