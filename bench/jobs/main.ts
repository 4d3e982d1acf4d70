// Measures jobs and studies against the real `npm start`. docs/jobs.md gives the method.
import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { availableParallelism, cpus } from "node:os";
import { join } from "node:path";
import { Argument, Command } from "commander";
import { crashes } from "./crashes.ts";
import { latency } from "./latency.ts";
import { memory } from "./memory.ts";
import { overhead } from "./overhead.ts";
import { type Finding, type Section, servingOn } from "./section.ts";
import { study } from "./study.ts";
import { tells } from "./tells.ts";

const SECTIONS: Record<string, Section> = { crashes, tells, overhead, latency, memory, study };

function tableOf(findings: Finding[]): string {
  const rows = findings.map(({ what, measured, goal }) => {
    return `| ${what} | ${measured} | ${goal ? `${goal[0]}${goal[1] ? "" : ": **missed**"}` : ""} |`;
  });
  const machine = `${availableParallelism()} cores of ${cpus()[0].model.trim()}`;
  return [`| On ${machine} | Measured | Goal |`, "|---|---|---|", ...rows].join("\n");
}

function writeBetweenMarkers(page: string, name: string, table: string): void {
  const path = join(import.meta.dirname, "../../docs", page);
  const text = readFileSync(path, "utf8");
  const marked = new RegExp(`(<!-- bench:${name} -->\n).*?(<!-- /bench -->)`, "s");
  if (!marked.test(text)) throw new Error(`docs/${page} has no marker for ${name}.`);
  writeFileSync(
    path,
    text.replace(marked, (_, open, close) => `${open}${table}\n${close}`),
  );
  execFileSync("biome", ["format", "--write", path], { stdio: "ignore" });
}

const command = new Command("npm run bench:jobs --")
  .addArgument(new Argument("[sections...]", "all by default").choices(Object.keys(SECTIONS)))
  .option("--write", "put the figures in the docs")
  .option("--port <number>", "the server's port; its inspector takes the next (default: free ones)", Number)
  .parse();
const { write, port } = command.opts<{ write?: boolean; port?: number }>();

// Exiting, unlike dying of the signal, takes the server down too.
for (const signal of ["SIGINT", "SIGTERM"]) process.once(signal, () => process.exit(1));
for (const name of command.args.length > 0 ? command.args : Object.keys(SECTIONS)) {
  const findings = await SECTIONS[name].measure(servingOn(port));
  console.log(`\n${name}\n${tableOf(findings)}`);
  if (write) writeBetweenMarkers(SECTIONS[name].page, name, tableOf(findings));
  if (findings.some(({ goal }) => goal?.[1] === false)) process.exitCode = 1;
}
