// Reads a fit from the form: the model, and the columns of the table that it names.
import { InputError } from "../../../model/input-error.ts";
import type { FitSpec, LossName } from "../../../model/spec.ts";
import { readFitTable } from "../../../tables/fit.ts";
import { type DecimalMark, describeTable, type Table, TableError } from "../../../tables/index.ts";
import { byId, element } from "../dom.ts";
import { chosenBytes } from "./file.ts";
import { type Field, type Reading, whole } from "./reading.ts";

const field = byId<Field>;

/** The reader names the command's flags, which are fields here. */
function inPageWords(message: string): string {
  return message
    .replace(/--decimal (point|comma)/g, "a decimal $1 (see Options)")
    .replaceAll("with --sheet", "under Options");
}

/** Says what was read, and what was left out. */
export function showAccount(table: Table | null): void {
  const sentences = table ? describeTable(table).map(inPageWords) : [];
  byId("account").replaceChildren(...sentences.map((sentence) => element("li", {}, sentence)));
}

async function addColumns(problem: FitSpec, reading: Reading): Promise<void> {
  const bytes = chosenBytes();
  const cells = reading.text("/problem/data", whole(field("table")));
  if (bytes) reading.text("/problem/data", whole(field("choose-file")));
  else if (cells.trim() === "")
    return reading.refuse("/problem/data", "Paste cells with their headings, or choose a file.");
  const options = {
    decimal: (field("decimal").value || undefined) as DecimalMark | undefined,
    sheet: field("sheet").value || undefined,
  };
  try {
    const { data, table } = await readFitTable(bytes ?? cells, problem, options);
    problem.data = { ...data, ...problem.data };
    reading.table = table;
  } catch (error) {
    if (error instanceof TableError) reading.refuse("/problem/data", inPageWords(error.message));
    else if (error instanceof InputError) reading.refuse(error.pointer, error.message, error.position);
    else throw error;
  }
}

/** `common` is what a fit has in common with a formula. */
export async function readFit(
  reading: Reading,
  common: Pick<FitSpec, "variables" | "constraints"> & { data?: object },
): Promise<FitSpec> {
  const problem: FitSpec = {
    kind: "fit",
    model: reading.text("/problem/model", whole(field("model"))),
    data: { ...common.data },
    variables: common.variables?.length ? common.variables : undefined,
    constraints: common.constraints,
    sigma: reading.text("/problem/sigma", whole(field("sigma"))).trim() || undefined,
    absoluteSigma: reading.text("/problem/absoluteSigma", whole(field("absolute-sigma"))) !== "" || undefined,
    loss: (field("loss").value || undefined) as LossName | undefined,
    lossScale: reading.value("/problem/lossScale", field("loss-scale")) as number | undefined,
    predict: reading.data("/problem/predict", field("predict")) as FitSpec["predict"],
  };
  await addColumns(problem, reading);
  return problem;
}
