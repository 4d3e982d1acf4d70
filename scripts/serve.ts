// `npm start`: the server of `ipog serve`, on a bundle of the source as it stands.
import { existsSync, readFileSync } from "node:fs";
import { parseEnv } from "node:util";
import { Command } from "commander";
import { exitOnFailure } from "../src/cli/failure.ts";
import { type ServeFlags, withServeFlags } from "../src/cli/serve/flags.ts";
import { serve } from "../src/cli/serve/serve.ts";
import { bundleWorker } from "./bundle-worker.ts";
import { exitWithNpm } from "./follow-npm.ts";

/** Wrangler's file for local secrets. */
const DEV_VARS = ".dev.vars";

exitWithNpm();
const flags = withServeFlags(new Command("npm start --"), ".wrangler/state").parse().opts<ServeFlags>();
const secrets = existsSync(DEV_VARS) ? (parseEnv(readFileSync(DEV_VARS, "utf8")) as Record<string, string>) : {};
await serve(await bundleWorker(), { ...flags, var: { ...secrets, ...flags.var } }).catch(exitOnFailure);
