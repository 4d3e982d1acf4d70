import { readTable } from "../../../src/tables/index.ts";

export function tableOf(file, options = {}) {
  return readTable(Buffer.from(file), { names: ["t", "y"], ...options });
}

export async function read(file, options = {}) {
  const { columns } = await tableOf(file, options);
  return Object.fromEntries(columns.map(({ name, values }) => [name, values]));
}
