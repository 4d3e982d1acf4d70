import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { decodeJson, REQUEST_LIMITS } from "../../../src/schema/index.ts";

const text = '{"α": "x² − 1"}';
const refusal = (code, message) => expect.objectContaining({ code, message: expect.stringContaining(message) });

test.each([
  ["UTF-8", Buffer.from(text)],
  ["UTF-8 with a mark", Buffer.from(`\ufeff${text}`)],
  ["UTF-16LE", Buffer.from(text, "utf16le")],
  ["UTF-16LE with a mark", Buffer.from(`\ufeff${text}`, "utf16le")],
  ["UTF-16BE", Buffer.from(text, "utf16le").swap16()],
  ["UTF-16BE with a mark", Buffer.from(`\ufeff${text}`, "utf16le").swap16()],
])("reads %s", (_, bytes) => {
  expect(decodeJson(bytes)).toEqual({ α: "x² − 1" });
});

test.each([
  ["", "empty"],
  ["```json\n{}\n```", "Markdown"],
  ["@request.json", "--data-binary"],
  ["'{a:1}'", "shell quotes"],
  ["{'a': 1}", "double quotes"],
  ["{a:1}", "double quotes"],
  ['{"a": -Infinity}', "no NaN or Infinity"],
  ['{"a": True}', "true, false and null"],
  ['{"a": [1,]}', "Remove the comma"],
  ['{"a": 1 // one\n}', "no comments"],
  [Buffer.from('{"a": "x²"}', "latin1"), "Save it as UTF-8"],
  [gzipSync("{}"), "gzip"],
])("names the cause of case %#", (body, cause) => {
  expect(() => decodeJson(Buffer.from(body))).toThrow(refusal("invalid-json", cause));
});

test("refuses what would swell in memory before it is parsed", () => {
  const list = (item, count) => Buffer.from(`[${new Array(count).fill(item)}]`);
  expect(() => decodeJson(Buffer.from("[".repeat(1e6)))).toThrow(refusal("too-large", "nested"));
  expect(() => decodeJson(list("{}", REQUEST_LIMITS.bodyContainers))).toThrow(refusal("too-large", "lists"));
  expect(() => decodeJson(list(0, REQUEST_LIMITS.bodyValues + 1))).toThrow(refusal("too-large", "values"));
});

test("brackets inside a string are not nesting", () => {
  const value = `\\"${"[".repeat(100)}`;
  expect(decodeJson(Buffer.from(JSON.stringify(value)))).toBe(value);
});
