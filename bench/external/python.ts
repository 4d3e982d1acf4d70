// node bench/external/python.ts
// How long Python's `minimize` takes on Rosenbrock's function with no budget, against a real local service.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { findPython } from "../../test/support/python.ts";
import { startServer } from "../../test/support/server.ts";

const server = await startServer();
try {
  const env = {
    ...process.env,
    PYTHONPATH: join(import.meta.dirname, "../../sdk/python"),
    PYTHONDONTWRITEBYTECODE: "1",
  };
  const script = join(import.meta.dirname, "rosenbrock.py");
  [process.exitCode] = await once(spawn(findPython("httpx"), [script, server.url], { env, stdio: "inherit" }), "exit");
} finally {
  await server.stop();
}
