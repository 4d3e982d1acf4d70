import { type Command, InvalidArgumentError, Option } from "commander";
import { wholeNumber } from "../whole-number.ts";

const LARGEST_PORT = 65_535;

export interface ServeFlags {
  port: number;
  ip: string;
  persistTo: string;
  var?: Record<string, string>;
  rateLimit?: number;
  inspectorPort?: number;
}

function addVar(text: string, vars: Record<string, string> = {}): Record<string, string> {
  const [, name, value] = /^(\w+)[:=](.*)$/s.exec(text) ?? [];
  if (!name) throw new InvalidArgumentError("Expected NAME:VALUE.");
  return { ...vars, [name]: value };
}

export function withServeFlags(command: Command, defaultFolder: string): Command {
  const inspector = new Option("--inspector-port <number>", "the port for a debugger or profiler, on loopback");
  return command
    .option("--port <number>", "the port; 0 takes a free one", wholeNumber(LARGEST_PORT), 8787)
    .option("--host, --ip <address>", "the address; any but loopback needs keys", "127.0.0.1")
    .option("--persist-to <folder>", "where jobs are stored", defaultFolder)
    .option("--var <name:value>", "a setting, such as CORS_ORIGINS; may be repeated", addVar)
    .option("--rate-limit <requests>", "the requests allowed to each owner in 10 seconds", wholeNumber(1e9))
    .addOption(inspector.argParser(wholeNumber(LARGEST_PORT)))
    .addHelpText("after", "\nKeys come from the environment: API_KEYS=name:key,name:key");
}
