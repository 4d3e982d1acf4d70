import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, expect, it } from "vitest";
import { readOptions } from "../../../src/cli/ampl/options.ts";
import { MIXED, writeNl } from "./nl-writer.ts";

const folder = mkdtempSync(join(tmpdir(), "ipog-ampl-"));
const stub = join(folder, "my model");
afterAll(() => rmSync(folder, { recursive: true }));

const ipog = (words, env = {}) =>
  execFileSync(process.execPath, ["src/cli/main.ts", ...words], {
    env: { ...process.env, ...env },
    encoding: "utf8",
    stdio: "pipe",
  });

function solution(text, words, env?) {
  writeFileSync(`${stub}.nl`, text);
  ipog(words, env);
  const [message, rest] = readFileSync(`${stub}.sol`, "utf8").split("\n\nOptions\n");
  const lines = rest.trim().split("\n");
  return { message, numbers: lines.slice(0, -1).map(Number), code: Number(lines.at(-1).replace("objno 0 ", "")) };
}

it("gives a dotted version for -v", () => {
  expect(ipog(["-v"])).toMatch(/^ipog \d+\.\d+/);
});

it("writes the duals and the values", () => {
  const { numbers, code } = solution(writeNl(MIXED), [stub, "-AMPL"], { ipog_options: "seed=1" });
  expect(numbers).toEqual([3, 1, 1, 0, 1, 1, 2, 2, expect.closeTo(2, 5), expect.closeTo(1, 8), 3]);
  expect(code).toBeLessThan(100);
});

it.each([
  ["crossed bounds", "0 4 3", [], 200],
  ["a short budget", "0 0 3", ["max_evaluations=3", "algorithm=cma-es"], 400],
  ["a time limit", "0 0 3", ["time_limit=0.2", "algorithm=mvmo", "maxEvaluations=1e9"], 400],
])("answers %s with its code", (_name, bounds, options, code) => {
  const text = writeNl(MIXED).toString().replace("0 0 3", bounds);
  expect(solution(text, [`${stub}.nl`, "-AMPL", ...options]).code).toBe(code);
});

it("answers an objective that is nowhere defined as a failure", () => {
  const text = writeNl(MIXED).toString().replace("o16", "o43\no16");
  expect(solution(text.replace("0 0 9", "0 0 1"), [stub, "-AMPL"]).code).toBe(500);
});

it("exits with the cause where the request is refused", () => {
  expect(() => solution(writeNl(MIXED), [stub, "-AMPL", "algorithm=cmaes"])).toThrow(/error: .*cma-es/);
});

it("takes options as the protocol writes them, and refuses unknown ones", () => {
  expect(readOptions('seed="a b" gapTolerance 0.1', ["url=http://127.0.0.1:1/?a=b", "gaptolerance=0"])).toEqual({
    url: "http://127.0.0.1:1/?a=b",
    settings: { seed: "a b", gapTolerance: 0 },
  });
  expect(readOptions("", ["seed=a b", "target", "3"]).settings).toEqual({ seed: "a b", target: 3 });
  expect(() => readOptions("", ["threads=3"])).toThrow('Unknown option "threads"');
  expect(() => readOptions("", ["target=low"])).toThrow('The option target takes a number, and not "low".');
});
