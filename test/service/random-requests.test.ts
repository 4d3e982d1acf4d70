import { expect, test } from "vitest";
import { requests } from "../../bench/service/requests/soak.ts";

test("600 requests of the soak bring no fault of the server and no stall", async () => {
  const findings = await requests({ seed: "test", scale: 0.003 });
  expect(findings.filter(({ goal }) => goal?.[0] === "none").map(({ measured }) => measured)).toEqual(["0", "0"]);
});
