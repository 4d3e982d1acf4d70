import { describe, expect, it } from "vitest";
import { optimize } from "../../../src/library/index.ts";
import { fit, series } from "./fitting.ts";

const DATA = { time: [0, 1, 2, 3, 4], y: [1, 3.1, 4.9, 7, 9.1] };

describe("a fit's model", () => {
  const namesOf = (model: string, more = {}) => Object.keys(fit(model, { ...DATA, ...more }).values);

  it("has as parameters the names that are not data, in order of appearance", () => {
    expect(namesOf("u = time - t0; y = g*slope*u", { g: 9.8 })).toEqual(["t0", "slope"]);
    expect(namesOf("y = min + gamma*max(time, 1)/pi")).toEqual(["min", "gamma"]);
    expect(namesOf("y = a*interp(time, xs, ys)", { xs: [0, 9], ys: [1, 2] })).toEqual(["a"]);
  });

  it("takes e for Euler's number only as the base of a power", () => {
    expect([namesOf("y = a*e^(k*time)"), namesOf("y = d + e*time")]).toEqual([
      ["a", "k"],
      ["d", "e"],
    ]);
  });

  it("may have a formula on the left, a vector and a loop", () => {
    const data = { x: [0, 1, 2, 3], y: series(4, (x) => Math.exp(1 + 2 * x * x)) };
    const { fit: report } = fit("log(y) = sum(c[k]*x^k for k in 0..2)", data, { variables: [{ name: "c", size: 3 }] });
    expect(report.parameters).toMatchObject(
      [1, 0, 2].map((value, k) => ({ name: `c[${k}]`, value: expect.closeTo(value, 8) })),
    );
  });

  it("warns of a parameter that is nearly a column's name", () => {
    const { findings } = fit("y = a*time + pressur", { ...DATA, pressure: [1, 1, 2, 1, 1] });
    expect(findings).toMatchObject([
      { code: "possible-typo", detail: expect.stringContaining('Did you mean "pressure"?') },
    ]);
  });

  it("reads NaN as a gap in the library, as JSON does", async () => {
    const data = { time: new Float64Array(DATA.time), y: DATA.y.with(2, Number.NaN) };
    expect((await optimize({ problem: { kind: "fit", model: "y = a + b*time", data } })).fit.droppedRows).toEqual([2]);
  });
});

it.each([
  ["y = a*exp(-k*tiem)", {}, {}, "/problem/model", 'would all be parameters. The columns are "time", "y"'],
  ["y = a*exp(-k*Time)", {}, {}, "/problem/model", 'Did you mean "time" for "Time"?'],
  ["z = a*time", {}, {}, "/problem/model", '"z" is not a column'],
  ["y - c = a*time", {}, {}, "/problem/model", "Parameters belong on the right side"],
  ["a*time + b", {}, {}, "/problem/model", "as an equation"],
  ["y ~ a*time + b", {}, {}, "/problem/model", "as an equation"],
  ["y[i] = a*time[i]", {}, {}, "/problem/model", "with no index"],
  ["y = 2*time", {}, {}, "/problem/model", "no parameter"],
  ["y = a*time", { y: [1, 2] }, {}, "/problem/data/y", "equally long"],
  [
    "y = a + b*time",
    { y: [1, null, null, null, null] },
    {},
    "/problem/data",
    "Too few rows: 1 complete row cannot determine 2",
  ],
  ["log(y) = a*time", { y: [1, null, 2, 0, 3] }, {}, "/problem/data/y/3", 'where "y" is 0'],
  ["y = a + b*log(time)", {}, {}, "/problem/data/time/0", "whatever the parameters"],
  ["y = a + b/time", {}, {}, "/problem/data/time/0", "whatever the parameters"],
  ["y = a*time", { s: [1, 1, 0, 1, 1] }, { sigma: "s" }, "/problem/data/s/2", "above 0"],
  ["y = a*time", {}, { sigma: "s" }, "/problem/sigma", "not a column"],
  [
    "y = a*time + b",
    {},
    { variables: [{ name: "b", lower: 1, upper: 0 }] },
    "/problem/variables/0/lower",
    "above its upper",
  ],
  ["y = a*time", {}, { variables: [{ name: "A", lower: 0 }] }, "/problem/variables/0/name", "does not appear"],
  ["y = a*time", {}, { predict: { t: [1] } }, "/problem/predict", '"time"'],
])("refuses %s with %j and %j", (model, data, fields, pointer, message) => {
  expect(() => fit(model, { ...DATA, ...data }, fields)).toThrow(
    expect.objectContaining({ pointer, message: expect.stringContaining(message) }),
  );
});

it("points at a fault's place in the caller's own text", () => {
  const model = "u = time - t0; y = a*exq(u)";
  expect(() => fit(model, DATA)).toThrow(
    expect.objectContaining({ pointer: "/problem/model", position: model.indexOf("exq") }),
  );
});

it("refuses definitions that double without end", () => {
  const doublings = series(40, (k) => k).map((k) => `u${k + 1} = sin(u${k}) + cos(u${k});`);
  expect(() => fit(`u0 = a*time; ${doublings.join(" ")} y = u40`, DATA)).toThrow("written out");
});
