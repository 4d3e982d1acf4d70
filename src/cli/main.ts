#!/usr/bin/env node
import { fileURLToPath } from "node:url";
import { Command } from "commander";
import manifest from "../../package.json" with { type: "json" };
import { exitOnFailure } from "./failure.ts";
import { withFitFlags } from "./fit/flags.ts";
import { withServeFlags } from "./serve/flags.ts";
import { serve } from "./serve/serve.ts";
import { withSolveFlags } from "./solve/flags.ts";

/** The build puts the Worker's bundle beside this file. */
const WORKER = fileURLToPath(new URL("worker", import.meta.url));

const program = new Command("ipog").description(manifest.description).version(manifest.version);
program.addHelpText("after", "\nAs a solver of the AMPL protocol, as for Pyomo: ipog STUB -AMPL [key=value ...]");

withSolveFlags(program.command("solve"))
  .description("solve a request or a model file, in this process or on a service")
  // The engine loads only when it is needed.
  .action(async (file, flags) => (await import("./solve/command.ts")).solveCommand(file, flags));

withFitFlags(program.command("fit"))
  .description("fit a model to a table, with no guess and no bounds")
  .action(async (model, file, flags) => (await import("./fit/command.ts")).fitCommand(model, file, flags));

withServeFlags(program.command("serve"), ".ipog")
  .description("host the whole service, with its jobs and pages, on this machine")
  .action((flags) => serve(WORKER, flags));

// A reader such as `head` may leave early.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE") exitOnFailure(error);
});

/** The AMPL protocol's calls have a form of their own. */
async function main(words: string[]): Promise<void> {
  if (words.join() === "-v") console.log(`ipog ${manifest.version}`);
  else if (words.includes("-AMPL")) {
    const { amplCommand } = await import("./ampl/command.ts");
    await amplCommand(
      words.filter((word) => word !== "-AMPL"),
      manifest.version,
    );
  } else await program.parseAsync();
}

await main(process.argv.slice(2)).catch(exitOnFailure);
