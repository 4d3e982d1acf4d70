// The npm package and the Python client as users install them. It needs an npm registry, git, Chromium, and
// Python with httpx, SciPy and pandas.
import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/package/*.test.ts"],
    fileParallelism: false,
    silent: "passed-only",
    testTimeout: 600_000,
    hookTimeout: 600_000,
  },
});
