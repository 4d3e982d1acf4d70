import { readdirSync, readFileSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import { build } from "esbuild";
import { chromium } from "playwright-core";
import { beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { knapsack } from "../../bench/linear/models.ts";
import { createClient } from "../../sdk/typescript/index.ts";
import { OPTIMIZE_EXAMPLES } from "../../src/http/examples.ts";
import { ALGORITHM_NAMES } from "../../src/solvers/algorithms.ts";
import { findChromium } from "../browser/browser.ts";
import { examplesIn } from "./manual.ts";
import { emptyFolder, ROOT } from "./user.ts";

const ENDLESS = { problem: { kind: "cec2013", function: 8, dimension: 30 }, maxEvaluations: 1e9, seed: 1 };
const FIT = {
  kind: "expression",
  expression: "sum((slope*t[i] - y[i])^2 for i in 0..len(t)-1)",
  variables: [{ name: "slope", lower: 0, upper: 10 }],
};

const user = emptyFolder();
const ipog = (line, options?) => user.start(user.bin, line.split(" "), options);
const solve = async (request, flags = "") =>
  JSON.parse(await user.succeed(user.bin, `solve - --json${flags}`.split(" "), { input: JSON.stringify(request) }));

async function serve(flags, options?) {
  const server = ipog(`serve ${flags}`, options);
  const [url, port] = await server.printed(/http:\S+:(\d+)/);
  return { ...server, url, port };
}

beforeAll(async () => {
  const tarball = await user.succeed("npm", ["pack", "--pack-destination", user.folder], { cwd: ROOT });
  await user.install(`./${tarball.trim().split("\n").at(-1)}`);
  user.write("fit.json", JSON.stringify({ problem: FIT }));
  user.write("endless.json", JSON.stringify(ENDLESS));
});

test("it brings only its build and two dependencies", () => {
  const list = (folder) => readdirSync(join(user.folder, folder)).filter((name) => !/^\.|README/.test(name));
  expect(list("node_modules")).toEqual(["@cloudflare", "commander", "ipog", "workerd"]);
  expect(list("node_modules/ipog")).toEqual(["LICENSE", "dist", "package.json"]);
});

describe("under strict TypeScript", () => {
  function compile(sources, ...flags) {
    for (const [name, code] of Object.entries(sources)) user.write(name, code);
    const strict = "--strict --module nodenext --target es2022".split(" ");
    const tsc = join(ROOT, "node_modules/typescript/bin/tsc");
    return user.succeed(process.execPath, [tsc, ...strict, ...flags, ...Object.keys(sources)]);
  }
  const fixture = (name) => ({ [name]: readFileSync(join(import.meta.dirname, "fixtures", name)) });

  test("a program compiles against it, and runs", async () => {
    await compile({ ...fixture("consumer.ts"), ...fixture("variables.ts") });
    expect(JSON.parse(await user.succeed("node", ["consumer.js"]))).toEqual(["1.0000", "3.0000", true]);
  });

  test("the manual's examples compile, and run", async () => {
    const examples = examplesIn(["ts", "js"], (await serve("--port 0 --persist-to manual")).url);
    expect(examples).not.toEqual([]);
    const nodeTypes = ["--types", "node", "--typeRoots", join(ROOT, "node_modules/@types")];
    await compile(Object.fromEntries(examples.map((code, k) => [`example-${k}.ts`, code])), ...nodeTypes);
    for (const k of examples.keys()) expect(await user.succeed("node", [`example-${k}.js`])).not.toBe("");
  });
});

test("bundled for a browser, it gives the same bits and lets a timer stop it", async () => {
  const contents = 'export { optimize } from "ipog"; export { createClient } from "ipog/client";';
  const stdin = { contents, resolveDir: user.folder };
  const bundle = await build({ stdin, bundle: true, platform: "browser", format: "esm", write: false });
  const browser = await chromium.launch({ executablePath: findChromium() });
  onTestFinished(() => browser.close());
  const page = await browser.newPage();
  const requests = [
    ...Object.values(OPTIMIZE_EXAMPLES).map(({ value }) => value),
    { ...ENDLESS, maxEvaluations: 3000 },
    { problem: knapsack(20, 3), seed: 1 },
  ];
  // As a text, since vitest would rewrite the `import` in a function.
  const { results, stopped } = await page.evaluate(`(async () => {
    const module = new Blob([${JSON.stringify(bundle.outputFiles[0].text)}], { type: "text/javascript" });
    const { optimize } = await import(URL.createObjectURL(module));
    const results = await Promise.all(${JSON.stringify(requests)}.map((request) => optimize(request)));
    return { results, stopped: await optimize(${JSON.stringify(ENDLESS)}, { signal: AbortSignal.timeout(500) }) };
  })()`);
  for (const [k, request] of requests.entries())
    expect(JSON.stringify(results[k])).toBe(JSON.stringify(await solve(request)));
  expect(stopped).toMatchObject({ stopReason: null, best: { value: expect.any(Number) } });
});

describe("ipog solve", () => {
  test("fits a spreadsheet's table", async () => {
    user.write("table.csv", Buffer.from("\ufeffRun 7\r\n\r\nt;y\r\n1;2,5\r\n2;5\r\n;\r\n3;7,5\r\n", "utf16le"));
    const { status, stdout, stderr } = await ipog("solve fit.json --data table.csv --seed 4").ended;
    expect([status, stderr]).toEqual([0, expect.stringMatching(/^table.csv: Read 3 rows of .*\n.*"Run 7"/)]);
    expect(stdout).toMatch(/slope +2\.5\n.*seed 4\n/s);
  });

  test.each([
    ["solve absent.json", "", "absent.json: There is no such file."],
    ["solve -", "{'problem': 1}", "standard input: This is not valid JSON."],
    ["solve fit.json", "", /Unknown name "t".*\n {2}sum.*\n +\^/],
    ["solve fit.json --data -", "t,why\n1,2", 'No column is headed "y". The headings are: t, why.'],
    ["solve fit.json --algorithm cmaes", "", "cma-es"],
    ["solve fit.json --url example", "", "--url must be like"],
  ])("%s names its fault", async (line, input, cause) => {
    const { status, stdout, stderr } = await ipog(line, { input }).ended;
    expect([status, stdout]).toEqual([1, ""]);
    expect(stderr).toMatch(cause);
    expect(stderr).not.toMatch(/^ +at /m);
  });

  test.runIf(process.platform === "linux")(
    "on a terminal it draws a bar, and Ctrl-C prints the best so far",
    async () => {
      const args = ["--quiet", "--return", "--command", `exec ${user.bin} solve endless.json`, "/dev/null"];
      const terminal = user.start("script", args, { input: null, env: { TERM: "xterm", SHELL: "/bin/sh" } });
      await terminal.printed(/░ 0% +best -\d/);
      terminal.child.stdin.write("\x03");
      expect(await terminal.ended).toMatchObject({ status: 130, stdout: expect.stringMatching(/Best so far +-\d/) });
    },
  );
});

test.runIf(process.env.PYOMO_PYTHON)("Pyomo solves models with it", async () => {
  const { url } = await serve("--port 0 --persist-to pyomo");
  const env = { IPOG_URL: url, PATH: dirname(user.bin) + delimiter + process.env.PATH };
  const script = join(import.meta.dirname, "fixtures/pyomo_models.py");
  expect(await user.start(process.env.PYOMO_PYTHON, [script], { env }).ended).toMatchObject({
    status: 0,
    stderr: expect.stringMatching(/Ran [1-9]\d* tests.*\s+OK/),
  });
});

describe("ipog serve", () => {
  test("gives the same bits as the machine's Node, and serves the pages", async () => {
    const server = await serve("--port 0 --persist-to bits");
    const examples = Object.values(OPTIMIZE_EXAMPLES).map(({ value }) => value);
    const problem = { kind: "cec2013", function: 24, dimension: 10 };
    const algorithms = ALGORITHM_NAMES.map((algorithm) => ({ problem, algorithm, seed: "s", maxEvaluations: 20_000 }));
    for (const request of [...examples, ...algorithms]) {
      expect(await solve(request)).toEqual(await createClient({ url: server.url }).optimize(request));
    }
    expect(await solve(examples[0], ` --url ${server.url}`)).toEqual(await solve(examples[0]));
    for (const page of ["/", "/docs"])
      expect(await (await fetch(server.url + page)).text()).toMatch(/<!doctype html>/i);
    server.child.kill("SIGTERM");
    expect((await server.ended).status).toBe(0);
  });

  test("keeps a job through kill -9, and Ctrl-C on its caller pauses it", async () => {
    const first = await serve("--port 0 --persist-to jobs", { env: { API_KEYS: "ann:k1" } });
    expect((await ipog(`solve endless.json --url ${first.url}`).ended).stderr).toContain("IPOG_API_KEY");
    const caller = ipog(`solve endless.json --json --url ${first.url}`, { env: { IPOG_API_KEY: "k1" } });
    const [, id] = await caller.printed(/Job (\w+)/);
    const client = createClient({ url: first.url, apiKey: "k1" });
    const { evaluations } = await client.getJob({ id, wait: 1 });
    expect((await ipog("serve --port 0 --persist-to jobs").ended).stderr).toContain("Another server is using");

    first.child.kill("SIGKILL");
    // Its output closes only once workerd has gone too.
    await first.ended;
    const second = await serve(`--port ${first.port} --persist-to jobs --var API_KEYS:ann:k1`);
    expect(await user.succeed("ps", ["-o", "args=", "-p", String(second.child.pid)])).not.toContain("k1");
    await expect
      .poll(async () => (await client.getJob({ id })).evaluations, { timeout: 60_000 })
      .toBeGreaterThan(evaluations);

    caller.child.kill("SIGINT");
    const { status, stdout } = await caller.ended;
    expect(status).toBe(130);
    expect(await client.getJob({ id })).toMatchObject({ status: "paused", result: JSON.parse(stdout) });
  });

  test.each([
    ["--host 0.0.0.0", "needs keys"],
    ["--ip :: --var OPEN_ACCESS:true", "needs keys"],
    ["--var API_KEY:ann:k1", "There is no setting API_KEY"],
    ["--persist-to fit.json", "fit.json"],
  ])("refuses %s", async (flags, cause) => {
    expect(await ipog(`serve --port 0 ${flags}`).ended).toMatchObject({
      status: 1,
      stderr: expect.stringContaining(cause),
    });
  });
});
