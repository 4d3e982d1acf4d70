import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { afterAll, expect, it } from "vitest";
import { readRequest } from "../../../src/cli/solve/request.ts";

const MODEL = "Maximize\n obj: 3x + 2y\nSubject To\n room: x + y <= 4\nEnd\n";
const folder = mkdtempSync(join(tmpdir(), "ipog-solve-"));
afterAll(() => rmSync(folder, { recursive: true }));

function fileWith(name, contents) {
  writeFileSync(join(folder, name), contents);
  return join(folder, name);
}

it("reads a zipped model as it reads the plain one, and takes settings from flags", async () => {
  const plain = await readRequest(fileWith("model.lp", MODEL), {});
  expect(plain.problem.constraints).toEqual(["room: x + y <= 4"]);
  const flags = { gapTolerance: 0, target: 10 };
  expect(await readRequest(fileWith("model.LP.gz", gzipSync(MODEL)), flags)).toEqual({ ...plain, ...flags });
});

it.each([
  ["cut.lp.gz", gzipSync(MODEL).subarray(0, 30), "cannot be unzipped"],
  ["model.txt", MODEL, "must end in .nl, .mps or .lp"],
  ["request.json", '{"seed": 1,}', "Remove the comma"],
])("says what is wrong with %s", async (name, contents, cause) => {
  await expect(readRequest(fileWith(name, contents), {})).rejects.toThrow(cause);
});

it("prints the best so far at its time limit, and succeeds", () => {
  const input = JSON.stringify({ problem: { kind: "cec2013", function: 24, dimension: 30 }, maxEvaluations: 1e9 });
  const words = ["src/cli/main.ts", "solve", "-", "--json", "--time-limit", "0.3"];
  const { status, stdout } = spawnSync(process.execPath, words, { input, encoding: "utf8" });
  expect(status).toBe(0);
  expect(JSON.parse(stdout)).toMatchObject({ stopReason: null, best: { value: expect.any(Number) } });
});
