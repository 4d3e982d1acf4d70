import { join } from "node:path";
import { beforeAll, expect, onTestFinished, test } from "vitest";
import { findPython } from "../support/python.ts";
import { startServer } from "../support/server.ts";
import { examplesIn } from "./manual.ts";
import { emptyFolder, ROOT } from "./user.ts";

const repository = emptyFolder();
const user = emptyFolder();
const python = findPython("httpx", "setuptools", "wheel", "pip", "scipy", "pandas");
const INSTALLED = { PYTHONPATH: "site", PYTHONDONTWRITEBYTECODE: "1" };

async function serve(vars?) {
  const server = await startServer({ vars });
  onTestFinished(() => server.stop());
  return server.url;
}

beforeAll(async () => {
  const source = `ipog @ ${await repository.commitProject()}#subdirectory=sdk/python`;
  const offline = ["--no-index", "--no-deps", "--no-build-isolation"];
  await user.succeed(python, ["-m", "pip", "install", ...offline, "--target", "site", source]);
});

test("the Python client, installed by pip from a git URL, passes its tests against the real server", async () => {
  const env = { ...INSTALLED, IPOG_URL: await serve({ API_KEYS: "ann:k1,bob:k2" }) };
  const args = ["-m", "unittest", "discover", join(ROOT, "sdk/python/tests")];
  const { status, stderr } = await user.start(python, args, { env }).ended;
  expect(stderr).toMatch(/Ran [1-9]\d* tests.*\s+OK/);
  expect(status).toBe(0);
});

test("it needs neither SciPy nor NumPy", async () => {
  const code = "import sys, ipog; print('scipy' in sys.modules or 'numpy' in sys.modules)";
  expect(await user.succeed(python, ["-c", code], { env: INSTALLED })).toBe("False\n");
});

test("the manual's Python examples run", async () => {
  const examples = examplesIn(["python"], await serve());
  expect(examples).not.toEqual([]);
  for (const code of examples) expect(await user.succeed(python, ["-c", code], { env: INSTALLED })).not.toBe("");
});
