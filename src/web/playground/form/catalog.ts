// The lists of functions and algorithms, as the service gives them.
import type { z } from "zod";
import type { AlgorithmListSchema, FunctionListSchema } from "../../../schema/catalog.ts";
import { call } from "../api.ts";
import { byId } from "../dom.ts";

type FunctionList = z.infer<typeof FunctionListSchema>;
export type Benchmark = FunctionList["functions"][number];

let benchmarks: Benchmark[] = [];

/** Adds the option if it is missing, as all are until the service has accepted a key. */
export function choose(select: HTMLSelectElement, value: string): void {
  // The default algorithm's option has its name as its text only.
  const known = Array.from(select.options).find((option) => option.value === value || option.text === value);
  (known ?? select.appendChild(new Option(value, value))).selected = true;
}

function offer(id: string, options: HTMLOptionElement[]): void {
  const select = byId<HTMLSelectElement>(id);
  const chosen = select.selectedOptions.item(0);
  select.replaceChildren(...options);
  if (chosen) choose(select, chosen.value);
}

/** Fills the lists once, and gives the functions. */
export async function loadCatalog(): Promise<Benchmark[]> {
  if (benchmarks.length > 0) return benchmarks;
  const { functions } = await call<FunctionList>("/v1/functions");
  const { algorithms } = await call<z.infer<typeof AlgorithmListSchema>>("/v1/algorithms");
  const options = {
    function: functions.map((entry) => new Option(`${entry.function}. ${entry.name}`, String(entry.function))),
    dimension: functions[0].dimensions.map((dimension) => new Option(String(dimension))),
    algorithm: algorithms.map((entry) => new Option(entry.name, entry.default ? "" : entry.name)),
  };
  for (const [id, list] of Object.entries(options)) offer(id, list);
  benchmarks = functions;
  return benchmarks;
}
