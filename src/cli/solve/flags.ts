import { type Command, Option } from "commander";
import type { DecimalMark } from "../../tables/index.ts";
import { wholeNumber } from "../whole-number.ts";

export interface SolveFlags {
  json?: boolean;
  url?: string;
  data?: string[];
  decimal?: DecimalMark;
  sheet?: string;
  algorithm?: string;
  seed?: number | string;
  maxEvaluations?: number;
}

function seedOf(text: string): number | string {
  return Number.isSafeInteger(Number(text)) && String(Number(text)) === text ? Number(text) : text;
}

export function withSolveFlags(command: Command): Command {
  const addFile = (file: string, files: string[] = []): string[] => [...files, file];
  const decimal = new Option("--decimal <mark>", "the tables' decimal mark, where they leave it open");
  return command
    .argument("<request>", "a JSON file with the body of POST /v1/optimize, or - for standard input")
    .option("--json", "print the API's result in place of a summary")
    .option("--url <service>", "run it there as a job, with the key in IPOG_API_KEY")
    .option("--data <table>", "a text table or .xlsx file whose columns become data; may be repeated", addFile)
    .addOption(decimal.choices(["point", "comma"]))
    .option("--sheet <name>", "the sheet to read from a workbook")
    .option("--algorithm <name>", "in place of the request's")
    .option("--seed <seed>", "in place of the request's", seedOf)
    .option("--max-evaluations <number>", "in place of the request's", wholeNumber());
}
