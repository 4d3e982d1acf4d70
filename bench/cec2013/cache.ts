// Finished runs, one to a line, in bench/.runs/cec2013/ENGINE/CONFIGURATION/DIMENSION.jsonl.
import { appendFileSync, existsSync, mkdirSync, readFileSync, rmSync } from "node:fs";
import { dirname, join } from "node:path";
import { CEC2013_FUNCTIONS } from "../../src/evaluate/cec2013/catalogue.ts";
import { ENGINE_VERSION } from "../../src/run/index.ts";
import type { Outcome } from "./protocol.ts";

/** One seed's runs of all 28 functions, in order. */
export type Sweep = Outcome[];

export class Cache {
  readonly #folder: string;

  constructor(root = join(import.meta.dirname, "../.runs/cec2013")) {
    this.#folder = join(root, ENGINE_VERSION);
  }

  add(name: string, dimension: number, outcome: Outcome): void {
    const file = this.#file(name, dimension);
    mkdirSync(dirname(file), { recursive: true });
    // The line break comes first, so that a line cut short by a crash spoils no other.
    appendFileSync(file, `\n${JSON.stringify(outcome)}`);
  }

  outcomes(name: string, dimension: number): Outcome[] {
    const file = this.#file(name, dimension);
    const lines = existsSync(file) ? readFileSync(file, "utf8").split("\n") : [];
    return lines.filter((line) => line.endsWith("}")).map((line) => JSON.parse(line));
  }

  /** Whole sweeps only, so that every function has the same runs. */
  sweeps(name: string, dimension: number): Sweep[] {
    const bySeed = new Map<number, Sweep>();
    for (const outcome of this.outcomes(name, dimension)) {
      const sweep = bySeed.get(outcome.seed) ?? [];
      sweep[outcome.function - 1] = outcome;
      bySeed.set(outcome.seed, sweep);
    }
    return [...bySeed.values()].filter((sweep) => CEC2013_FUNCTIONS.every((_, i) => sweep[i]));
  }

  drop(name: string): void {
    rmSync(join(this.#folder, name), { recursive: true, force: true });
  }

  #file(name: string, dimension: number): string {
    return join(this.#folder, name, `${dimension}.jsonl`);
  }
}
