import { type Command, InvalidArgumentError, Option } from "commander";
import { LOSS_NAMES, type LossName } from "../../model/spec.ts";
import { numberOf } from "../number-flags.ts";
import { type RunFlags, withRunFlags } from "../solve/flags.ts";

type Named<Value> = [name: string, value: Value][];

export interface FitFlags extends RunFlags {
  plot?: string;
  sigma?: string;
  absoluteSigma?: boolean;
  loss?: LossName;
  lossScale?: number;
  bound?: Named<{ lower?: number; upper?: number }>;
  guess?: Named<number>;
  fix?: Named<number>;
  constraint?: string[];
  predict?: Named<number[]>;
}

function rangeOf(text: string): { lower?: number; upper?: number } {
  const ends = text.split(/\.\.|:/);
  if (ends.length !== 2) throw new InvalidArgumentError("Write a range as 0..5, or leave one end open: 0.. or ..5.");
  const [lower, upper] = ends.map((end) => (/^\s*([-+]?inf(inity)?)?\s*$/i.test(end) ? undefined : numberOf(end)));
  return { lower, upper };
}

/** Parses a flag that is written name=value, and may be repeated. */
function named<Value>(
  example: string,
  parse: (text: string) => Value,
): (text: string, earlier?: Named<Value>) => Named<Value> {
  return (text, earlier = []) => {
    const [, name, value] = /^\s*([^=\s]+)\s*=(.*)$/s.exec(text) ?? [];
    if (name === undefined) throw new InvalidArgumentError(`Write it as ${example}.`);
    if (earlier.some(([taken]) => taken === name)) throw new InvalidArgumentError(`It is given twice for ${name}.`);
    return [...earlier, [name, parse(value)]];
  };
}

/** The ending also keeps a slip from overwriting the table. */
function svgFile(file: string): string {
  if (/\.svg$/i.test(file)) return file;
  throw new InvalidArgumentError("The plot is an SVG picture, so its name must end in .svg.");
}

export function withFitFlags(command: Command): Command {
  const loss = new Option("--loss <name>", "the others give outliers less weight than squares does");
  command
    .argument(
      "<model>",
      'an equation for one row, such as "y = a*exp(-k*t) + c"; names that head no column are parameters',
    )
    .argument("<table>", "a text table or .xlsx file, or - for standard input")
    .option("--plot <file.svg>", "draw the points, the curve with its 95% band, and the residuals", svgFile)
    .option("--sigma <column>", "the column of each row's uncertainty")
    .option("--absolute-sigma", "take those as true standard deviations, not only as weights")
    .addOption(loss.choices(LOSS_NAMES))
    .option("--loss-scale <number>", "the residual beyond which that loss sets in; 1 by default", numberOf)
    .option(
      "--bound <k=0..5>",
      "a parameter's range, with either end optional; may be repeated",
      named("k=0..5", rangeOf),
    )
    .option("--guess <k=1>", "a value to try first; may be repeated", named("k=1", numberOf))
    .option("--fix <c=0>", "hold a parameter at a value; may be repeated", named("c=0", numberOf))
    .option("--constraint <text>", 'such as "f1 + f2 == 1"; may be repeated', (text, earlier: string[] = []) => [
      ...earlier,
      text,
    ])
    .option(
      "--predict <t=1,2.5>",
      "new values of an input column; repeat it for each",
      named("t=1,2.5", (list) => list.split(",").map(numberOf)),
    );
  return withRunFlags(command);
}
