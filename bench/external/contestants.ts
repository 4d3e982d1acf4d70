import { spawn, spawnSync } from "node:child_process";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { CEC2013_BOUND } from "../../src/evaluate/cec2013/index.ts";
import type { AlgorithmName } from "../../src/solvers/algorithms.ts";
import { type Evaluate, solveOutside } from "../outside.ts";

export interface Task {
  dimension: number;
  budget: number;
  seed: number;
  evaluate: Evaluate;
}

export interface Contestant {
  name: string;
  solve(task: Task): Promise<void>;
  close?(): void;
}

export function service(algorithm: AlgorithmName): Contestant {
  return {
    name: `\`${algorithm}\``,
    async solve({ dimension, budget, seed, evaluate }): Promise<void> {
      const bounds = Array.from({ length: dimension }, (): [number, number] => [-CEC2013_BOUND, CEC2013_BOUND]);
      solveOutside(bounds, { algorithm, seed, maxEvaluations: budget }, evaluate);
    },
  };
}

/** A distribution's SciPy is seen by its own Python, which may not be the first on the path. */
export function findPython(): string {
  const hasScipy = (python: string): boolean => spawnSync(python, ["-c", "import scipy"]).status === 0;
  return ["python3", "/usr/bin/python3"].find(hasScipy) ?? "python3";
}

export function scipy(python: string, name: string, options: Record<string, unknown>): Contestant {
  const child = spawn(python, [join(import.meta.dirname, "scipy_de.py")], { stdio: ["pipe", "pipe", "inherit"] });
  const lines = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
  // A Python that is missing or has quit shows up below, as the end of its output.
  child.on("error", (error) => console.error(error.message));
  child.stdin.on("error", () => child.stdout.destroy());
  const exchange = async (message: unknown): Promise<number[][]> => {
    child.stdin.write(`${JSON.stringify(message)}\n`);
    const { done, value } = await lines.next();
    if (done) throw new Error(`${python} stopped. Give --python an interpreter that has SciPy 1.9 or later.`);
    return JSON.parse(value);
  };
  return {
    name,
    async solve({ dimension, budget, seed, evaluate }): Promise<void> {
      let points = await exchange({ dimension, bound: CEC2013_BOUND, budget, seed, options });
      while (points.length > 0) points = await exchange(evaluate(points));
    },
    close: () => child.stdin.end(),
  };
}
