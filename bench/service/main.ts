// Measures the service against the real server. docs/service-benchmarks.md gives the method.
import { availableParallelism, cpus } from "node:os";
import { Argument, Command } from "commander";
import { table, writeBetweenMarkers } from "../markdown.ts";
import { cores } from "./cores.ts";
import { crashes } from "./crashes.ts";
import { fairness } from "./fairness.ts";
import { hold } from "./hold.ts";
import { latency } from "./latency.ts";
import { memory } from "./memory.ts";
import { overhead } from "./overhead.ts";
import { requests } from "./requests/soak.ts";
import { type Finding, type Section, type Settings, timed } from "./section.ts";
import { study } from "./study.ts";
import { tells } from "./tells.ts";

const SECTIONS: Record<string, Section> = {
  fairness,
  hold,
  cores,
  overhead,
  latency,
  memory,
  tells,
  study,
  crashes,
  requests,
};

function tableOf(findings: Finding[]): string {
  const machine = `On ${availableParallelism()} cores of ${cpus()[0].model.trim()}`;
  const rows = findings.map(({ what, measured, goal }) => [
    what,
    measured,
    goal ? goal[0] + (goal[1] ? "" : ": **missed**") : "",
  ]);
  return table([machine, "Measured", "Goal"], rows);
}

const command = new Command("npm run bench:service --")
  .addArgument(new Argument("[sections...]", "all by default").choices(Object.keys(SECTIONS)))
  .option("--write", "put the figures in the docs")
  .option("--seed <text>", "of the sections crashes and requests", "1")
  .option("--scale <share>", "run only this share of those two sections", Number, 1)
  .parse();
const { write, ...settings } = command.opts<Settings & { write?: boolean }>();

// Exiting, unlike dying of the signal, takes the server down too.
for (const signal of ["SIGINT", "SIGTERM"]) process.once(signal, () => process.exit(1));
for (const name of command.args.length > 0 ? command.args : Object.keys(SECTIONS)) {
  const [milliseconds, findings] = await timed(() => SECTIONS[name](settings));
  console.log(`\n${name}, in ${(milliseconds / 1000).toFixed(0)} s\n${tableOf(findings)}`);
  if (write) writeBetweenMarkers("service-benchmarks.md", name, tableOf(findings));
  if (findings.some(({ goal }) => goal?.[1] === false)) process.exitCode = 1;
}
