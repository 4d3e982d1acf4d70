import { expect, test } from "vitest";
import { csvOf } from "../../../src/web/playground/answer/download.ts";

test("a spreadsheet reads the user's text as text, and a negative number as a number", () => {
  const variables = { "=1+1": -2.5, mode: "@cmd,x", m: [[1], [2]] };
  expect(csvOf({ best: { variables } }).split("\r\n")).toEqual([
    "\ufeffname,value",
    "'=1+1,-2.5",
    `mode,"'@cmd,x"`,
    "m[0][0],1",
    "m[1][0],2",
    "",
  ]);
});
