import { spawnSync } from "node:child_process";
import { cpSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { startServer } from "../support/server.ts";
import { emptyFolder, ROOT } from "./user.ts";

const user = emptyFolder();
const isReady = (python) => spawnSync(python, ["-c", "import httpx, setuptools, wheel, pip"]).status === 0;

test("the Python client, installed by pip, passes its tests against the real server", async () => {
  const python = ["/usr/bin/python3", "python3"].find(isReady);
  expect(python, "This needs a python3 with httpx, pip, setuptools and wheel.").toBeDefined();
  cpSync(join(ROOT, "sdk/python"), join(user.folder, "source"), { recursive: true });
  const offline = ["--no-index", "--no-deps", "--no-build-isolation"];
  await user.succeed(python, ["-m", "pip", "install", ...offline, "--target", "site", "./source"]);

  const server = await startServer({ vars: { API_KEYS: "ann:k1,bob:k2" } });
  onTestFinished(() => server.stop());
  const env = { PYTHONPATH: "site", IPOG_URL: server.url };
  const { status, stderr } = await user.start(python, ["-m", "unittest", "discover", "source/tests"], { env }).ended;
  expect(stderr).toMatch(/Ran [1-9]\d* tests.*\s+OK/);
  expect(status).toBe(0);
});
