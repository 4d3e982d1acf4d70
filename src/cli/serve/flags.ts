import { availableParallelism } from "node:os";
import { type Command, InvalidArgumentError, Option } from "commander";
import { wholeNumber } from "../number-flags.ts";

const LARGEST_PORT = 65_535;
const MOST_WORKERS = 256;

export interface ServeFlags {
  port: number;
  ip: string;
  persistTo: string;
  workers: number;
  repair?: boolean;
  var?: Record<string, string>;
  rateLimit?: number;
  inspectorPort?: number;
}

function addVar(text: string, vars: Record<string, string> = {}): Record<string, string> {
  const [, name, value] = /^(\w+)[:=](.*)$/s.exec(text) ?? [];
  if (!name) throw new InvalidArgumentError("Expected NAME:VALUE.");
  return { ...vars, [name]: value };
}

function workerCount(text: string): number {
  const count = wholeNumber(MOST_WORKERS)(text);
  if (count === 0) throw new InvalidArgumentError("Expected at least 1.");
  return count;
}

export function withServeFlags(command: Command, defaultFolder: string): Command {
  const inspector = new Option("--inspector-port <number>", "the port for a debugger or profiler, on loopback");
  return command
    .option("--port <number>", "the port; 0 takes a free one", wholeNumber(LARGEST_PORT), 8787)
    .option("--host, --ip <address>", "the address; any but loopback needs keys", "127.0.0.1")
    .option("--persist-to <folder>", "where jobs are stored", defaultFolder)
    .option("--workers <count>", "the cores to compute on", workerCount, Math.min(availableParallelism(), MOST_WORKERS))
    .option("--repair", "rebuild the alarms and the lists of jobs from the stored jobs, then serve")
    .option("--var <name:value>", "a setting, such as CORS_ORIGINS; may be repeated", addVar)
    .option("--rate-limit <requests>", "the requests allowed to each owner in 10 seconds", wholeNumber(1e9))
    .addOption(inspector.argParser(wholeNumber(LARGEST_PORT)))
    .addHelpText("after", "\nKeys come from the environment: API_KEYS=name:key,name:key");
}
