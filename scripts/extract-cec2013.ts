// Writes kernel/cec2013/sections/ from Debian's libpagmo-dev. Its output is committed, so no build runs it.
import { execFileSync } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { CEC2013_DIMENSIONS } from "../src/evaluate/cec2013/catalogue.ts";

process.chdir(join(import.meta.dirname, ".."));
const PROGRAM = "build/extract-cec2013";
const MATRICES_STORED = 10;
const MATRICES_USED = 5;
const SHIFTS_STORED = 1000;
const SHIFTS_USED = 500;

function save(name: string, numbers: string[]): void {
  writeFileSync(`kernel/cec2013/sections/${name}.f64`, Float64Array.from(numbers, Number));
}

mkdirSync("build", { recursive: true });
execFileSync("g++", ["-std=c++17", "scripts/extract-cec2013.cpp", "-o", PROGRAM, "-lpagmo", "-lboost_serialization"]);
for (const dimension of CEC2013_DIMENSIONS) {
  const words = execFileSync(PROGRAM, [String(dimension)], { encoding: "utf8", maxBuffer: 1 << 24 }).split(" ");
  // The archive gives each vector as its length, a version and its numbers: the matrices first, then the shifts.
  const matrices = words.indexOf(String(MATRICES_STORED * dimension ** 2)) + 2;
  const shifts = matrices + MATRICES_STORED * dimension ** 2 + 2;
  if (Number(words[shifts - 2]) !== SHIFTS_STORED) throw new Error("pagmo's archive has an unknown layout");
  save(`matrices-${dimension}`, words.slice(matrices, matrices + MATRICES_USED * dimension ** 2));
  save("shifts", words.slice(shifts, shifts + SHIFTS_USED));
}
