// All that a checkout offers to programs, but for the TypeScript exports, which the files in test/compatibility use.
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { findPython } from "../../test/support/python.ts";
import { type OpenApiDocument, openApiFaults } from "./openapi.ts";
import { type TermsByName, termFaults, termsOfHelp } from "./terms.ts";

export interface Surface {
  openapi: OpenApiDocument;
  npm: TermsByName;
  command: TermsByName;
  python: TermsByName;
}

/** A field may be called `description` too, but its schema is not a text. */
function withoutProse(key: string, value: unknown): unknown {
  const isProse = (key === "description" || key === "summary") && typeof value === "string";
  return isProse || key === "example" || key === "examples" ? undefined : value;
}

function npmTerms(root: string): TermsByName {
  const { exports, bin, engines } = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));
  const offers = [
    ...Object.keys(exports).map((path) => `the entry ${path}`),
    ...Object.keys(bin).map((name) => `the command ${name}`),
  ];
  return { "package.json": { offers, demands: [`Node ${engines.node}`] } };
}

function commandTerms(root: string): TermsByName {
  const help = (...words: string[]): string =>
    execFileSync(process.execPath, [join(root, "src/cli/main.ts"), ...words, "--help"], { encoding: "utf8" });
  const top = help();
  const names = top.split("\nCommands:\n")[1].match(/(?<=^ {2})(?!help)\w+/gm) ?? [];
  const commands = names.map((name) => [`ipog ${name}`, termsOfHelp(help(name))]);
  return { ipog: termsOfHelp(top), ...Object.fromEntries(commands) };
}

function pythonTerms(root: string): TermsByName {
  const env = { ...process.env, PYTHONPATH: join(root, "sdk/python") };
  const script = join(import.meta.dirname, "python_terms.py");
  return JSON.parse(execFileSync(findPython("httpx"), ["-B", script], { env, encoding: "utf8" }));
}

export function readSurface(root: string): Surface {
  const openapi = JSON.parse(readFileSync(join(root, "openapi/openapi.json"), "utf8"), withoutProse);
  return { openapi, npm: npmTerms(root), command: commandTerms(root), python: pythonTerms(root) };
}

export function surfaceFaults(before: Surface, after: Surface): string[] {
  return [
    ...openApiFaults(before.openapi, after.openapi).map((fault) => `openapi: ${fault}`),
    ...(["npm", "command", "python"] as const).flatMap((part) =>
      termFaults(before[part], after[part]).map((fault) => `${part}: ${fault}`),
    ),
  ];
}
