import type { RunRequest } from "../../run/index.ts";

/** For a POSIX shell, in which nothing is special between single quotes. */
function quote(text: string): string {
  return `'${text.replaceAll("'", "'\\''")}'`;
}

/** JSON with each field of the request and of its problem on a line. */
function layOut(fields: object, indent: string): string {
  const lines = Object.entries(fields)
    .filter(([, value]) => value !== undefined)
    .map(
      ([name, value]) => `${indent}  "${name}": ${name === "problem" ? layOut(value, "  ") : JSON.stringify(value)}`,
    );
  return `{\n${lines.join(",\n")}\n${indent}}`;
}

/** The default budget always fits one request. A stated one may not, so it starts a job. The key stays out. */
export function curlCommand(request: RunRequest, origin: string, needsKey: boolean): string {
  return [
    `curl -sS ${quote(`${origin}/v1/${request.maxEvaluations === undefined ? "optimize" : "jobs"}`)}`,
    ...(needsKey ? ['-H "Authorization: Bearer $IPOG_API_KEY"'] : []),
    "-H 'Content-Type: application/json'",
    `-d ${quote(layOut(request, ""))}`,
  ].join(" \\\n  ");
}
