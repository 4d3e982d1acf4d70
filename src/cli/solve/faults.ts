import type { Fault, IpogError } from "../../library/index.ts";

const CONTEXT = 50;

function valueAt(root: unknown, pointer: string): unknown {
  const keys = pointer.split("/").slice(1);
  return keys.reduce((value, key) => (value as Record<string, unknown> | undefined)?.[key], root);
}

/** The part of the text's line around the position, with a caret under it. */
function excerpt(text: string, position: number): string[] {
  const before = text.slice(Math.max(0, position - CONTEXT), position).replace(/^.*\n/s, "");
  const after = text.slice(position, position + CONTEXT).replace(/\n.*$/s, "");
  return [`  ${before}${after}`, `  ${" ".repeat([...before].length)}^`];
}

export function describeFault({ pointer, detail, position }: Fault, request: unknown, label = pointer): string {
  const text = valueAt(request, pointer);
  const place = typeof text === "string" && position !== undefined ? excerpt(text, position) : [];
  return [label ? `${label}: ${detail}` : detail, ...place].join("\n");
}

export function describeFaults({ errors, message }: IpogError, request: unknown): string {
  return errors.map((fault) => describeFault(fault, request)).join("\nerror: ") || message;
}
