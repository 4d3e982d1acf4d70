import { cpus } from "node:os";
import { ENGINE_VERSION } from "../../src/run/index.ts";
import { writeBetweenMarkers } from "../markdown.ts";

/** Measures something, and returns its tables. */
export type Section = () => string | Promise<string>;

/** A peer is not installed. */
export class MissingPeer extends Error {}

/** The sections that docs/speed.md shows. The others serve to tune the kernels and the work units. */
const IN_MANUAL = ["http", "expressions"];

/** Runs the chosen sections, or all. With `write`, those in the manual replace their part of it. */
export async function runSections(sections: Record<string, Section>, chosen: string[], write = false): Promise<void> {
  const names = Object.keys(sections);
  const unknown = chosen.find((name) => !names.includes(name));
  if (unknown) throw new Error(`There is no section "${unknown}". Choose from ${names.join(", ")}.`);
  const machine = `${cpus()[0].model.trim()}, ${cpus().length} cores, Node ${process.versions.node}, engine ${ENGINE_VERSION}`;
  for (const name of chosen.length > 0 ? chosen : names) {
    console.log(`\n## ${name}\n`);
    try {
      const text = await sections[name]();
      console.log(text);
      if (write && IN_MANUAL.includes(name)) writeBetweenMarkers("speed.md", name, `${text}\n\n<sub>${machine}</sub>`);
    } catch (error) {
      if (!(error instanceof MissingPeer)) throw error;
      console.error(`Not measured: ${error.message}`);
      process.exitCode = 1;
    }
  }
}
