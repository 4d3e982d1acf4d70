// What the Wasm kernel gains over JavaScript on F6, which is one rotation and little else.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { createCec2013 } from "../../src/evaluate/cec2013/index.ts";
import { figure, table } from "../markdown.ts";
import { cpuTimePerCall } from "../timing.ts";
import { DIMENSIONS, POINTS, ROUNDS, uniformPoints } from "./cec2013.ts";

function constants(name: string): Float64Array {
  const bytes = readFileSync(join(import.meta.dirname, `../../kernel/cec2013/sections/${name}.f64`));
  return new Float64Array(new Uint8Array(bytes).buffer);
}

function plainF6(dimension: number): (points: Float64Array, values: Float64Array) => void {
  const [shift, matrix] = [constants("shifts"), constants(`matrices-${dimension}`)];
  const [s, z] = [new Float64Array(dimension), new Float64Array(dimension)];
  return (points, values) => {
    for (let k = 0; k < values.length; k++) {
      for (let i = 0; i < dimension; i++) s[i] = 0.02048 * (points[k * dimension + i] - shift[i]);
      for (let i = 0; i < dimension; i++) {
        let sum = 1;
        for (let j = 0; j < dimension; j++) sum += matrix[i * dimension + j] * s[j];
        z[i] = sum;
      }
      let value = -900;
      for (let i = 0; i < dimension - 1; i++) value += 100 * (z[i] * z[i] - z[i + 1]) ** 2 + (z[i] - 1) ** 2;
      values[k] = value;
    }
  };
}

export function rotationSection(): string {
  const rows = DIMENSIONS.map((dimension) => {
    const points = uniformPoints(dimension);
    const [ours, theirs, none] = [POINTS, POINTS, 0].map((length) => new Float64Array(length));
    const { evaluate } = createCec2013({ kind: "cec2013", function: 6, dimension });
    const loop = plainF6(dimension);
    let [plain, kernel] = [Infinity, Infinity];
    for (let round = 0; round < 2 * ROUNDS; round++) {
      plain = Math.min(plain, cpuTimePerCall(() => loop(points, theirs)) / POINTS);
      kernel = Math.min(kernel, cpuTimePerCall(() => evaluate(points, POINTS, ours, none)) / POINTS);
    }
    if (!(Math.abs(ours[0] / theirs[0] - 1) < 1e-10)) throw new Error("The loop and the kernel disagree on F6.");
    return [dimension, figure(plain), figure(kernel), `${figure(plain / kernel)}×`];
  });
  return table(["D", "JavaScript loop (ns)", "kernel (ns)", "gain"], rows);
}
