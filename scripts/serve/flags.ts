import { Command, InvalidArgumentError } from "commander";

export interface Flags {
  port: number;
  ip: string;
  persistTo?: string;
  var?: Record<string, string>;
  rateLimit?: number;
  inspectorPort?: number;
}

function upTo(largest: number): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) <= largest) return Number(text);
    throw new InvalidArgumentError(`Expected a whole number up to ${largest}.`);
  };
}

function addVar(text: string, vars: Record<string, string> = {}): Record<string, string> {
  const [, name, value] = /^(\w+)[:=](.*)$/s.exec(text) ?? [];
  if (!name) throw new InvalidArgumentError("Expected NAME:VALUE.");
  return { ...vars, [name]: value };
}

export function readFlags(): Flags {
  return new Command("npm start --")
    .option("--port <number>", "the port; 0 takes a free one", upTo(65_535), 8787)
    .option("--ip <address>", "the address; any but loopback needs API_KEYS", "127.0.0.1")
    .option("--persist-to <folder>", "where jobs are stored (default: .wrangler/state)")
    .option("--var <name:value>", "a setting of docs/deployment.md; may be repeated", addVar)
    .option("--rate-limit <requests>", "the requests allowed to each owner in 10 seconds (default: any)", upTo(1e9))
    .option("--inspector-port <number>", "the port for a debugger or profiler", upTo(65_535))
    .parse()
    .opts<Flags>();
}
