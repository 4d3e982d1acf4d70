import * as fc from "fast-check";
import { describe, expect, it } from "vitest";
import { PivotedQr } from "../../../src/math/qr.ts";
import { Random } from "../../../src/math/random.ts";
import { describeEstimate } from "../../../src/report/fit/wording.ts";
import { studentFactor } from "../../../src/report/student.ts";
import { fit, noisy, series } from "./fitting.ts";

// By hand: the line is 1.1 + 1.1x, the sum of squares is 2.7, and Σ(x - 1.5)² is 5.
const LINE = { x: [0, 1, 2, 3], y: [1, 3, 2, 5] };
const VARIANCE = 2.7 / 2;
const T2 = 4.302652729749;
const close = (value: number) => expect.closeTo(value, 8);

describe("a fit's statistics", () => {
  it("are the textbook's for a straight line", () => {
    const [slopeError, middleError] = [Math.sqrt(VARIANCE / 5), Math.sqrt(VARIANCE / 4)];
    expect(fit("y = a + b*x", LINE, { predict: { x: [1.5] } }).fit).toEqual({
      parameters: [
        { name: "a", value: close(1.1), standardError: close(Math.sqrt(VARIANCE * 0.7)), interval: expect.any(Array) },
        {
          name: "b",
          value: close(1.1),
          standardError: close(slopeError),
          interval: [close(1.1 - T2 * slopeError), close(1.1 + T2 * slopeError)],
        },
      ],
      correlation: [
        [1, close(-1.5 / Math.sqrt(3.5))],
        [close(-1.5 / Math.sqrt(3.5)), 1],
      ],
      rows: 4,
      droppedRows: [],
      degreesOfFreedom: 2,
      residualStandardError: close(Math.sqrt(VARIANCE)),
      rSquared: close(1 - 2.7 / 8.75),
      aic: close(4 * Math.log(2.7 / 4) + 4),
      fitted: [1.1, 2.2, 3.3, 4.4].map(close),
      residuals: [-0.1, 0.8, -1.3, 0.6].map(close),
      predictions: [{ value: close(2.75), interval: [close(2.75 - T2 * middleError), close(2.75 + T2 * middleError)] }],
    });
  });

  it("take sigma as weights, or as the truth", () => {
    const slopeError = (absoluteSigma: boolean) =>
      fit("y = a + b*x", { ...LINE, s: [3, 3, 3, 3] }, { sigma: "s", absoluteSigma }).fit.parameters[1].standardError;
    expect([slopeError(false), slopeError(true)]).toEqual([close(Math.sqrt(VARIANCE / 5)), close(3 / Math.sqrt(5))]);
  });

  it("leave out rows with a gap in a column that is used", () => {
    const result = fit("y = a + b*x", { x: [0, null, 1, 2, 3, 4], y: [1, 9, 3, 2, 5, null], other: [null] });
    expect(result.fit).toMatchObject({ rows: 4, droppedRows: [1, 5] });
    expect([result.best.value, result.codes]).toEqual([close(2.7), ["rows-dropped"]]);
  });

  it("are null only for what the data do not determine", () => {
    const { fit: report, findings } = fit("y = a + b*c*x", LINE, { predict: { x: [1.5] } });
    expect(findings).toMatchObject([{ code: "not-identifiable", variables: ["b", "c"] }]);
    expect(report.parameters.map(({ standardError }) => standardError)).toEqual([
      close(Math.sqrt(VARIANCE * 0.7)),
      null,
      null,
    ]);
    expect(report.predictions[0].interval?.[1]).toEqual(close(2.75 + T2 * Math.sqrt(VARIANCE / 4)));
  });

  it("do not take the rate of a flat line for known", () => {
    expect(fit("y = a*exp(-k*x) + c", { x: series(9, (k) => k), y: series(9, () => 5) }).codes).toEqual([
      "not-identifiable",
    ]);
  });

  it.each([1, 7])("do not pass for sound on a step between two rows, with seed %i", (seed) => {
    const x = series(20, (k) => k);
    const y = noisy(x, (value) => (value < seed + 3.5 ? 1 : 5), 0.05);
    const { findings } = fit("y = c + a/(1 + exp(-(x - m)/s))", { x, y }, {}, seed);
    expect(findings).toMatchObject([{ code: "not-identifiable", variables: expect.arrayContaining(["s"]) }]);
  });

  it("do not pass for sound where the rows stop short of a saturation, and do where they reach it", () => {
    const x = series(10, (k) => k + 1);
    const findings = (half: number) =>
      fit("y = V*x/(K + x)", { x, y: noisy(x, (value) => (half * value) / (half + value), 0.2) }).findings;
    expect(findings(200)).toMatchObject([{ code: "not-identifiable", variables: ["K"] }]);
    expect(findings(4)).toEqual([]);
  });

  it("have nothing against a centre near 0", () => {
    const x = series(41, (k) => k - 20);
    const y = x.map((value) => Math.exp(-((value / 5) ** 2)) + 0.01 * Math.cos(3 * value));
    expect(fit("y = a*exp(-((x - m)/s)^2)", { x, y }).codes).toEqual([]);
  });

  it("have nothing against a phase of 0 in data without noise", () => {
    const x = series(61, (k) => k / 6);
    expect(fit("y = a*sin(w*x + p)", { x, y: x.map((value) => 2 * Math.sin(3 * value)) }).codes).toEqual([]);
  });

  it("are null at a bound, and with no row to spare", () => {
    const bounded = fit("y = a + b*x", LINE, { variables: [{ name: "b", upper: 1 }] });
    expect([bounded.codes, bounded.fit.parameters[1]]).toEqual([
      ["at-bound"],
      { name: "b", value: 1, standardError: null, interval: null },
    ]);
    const exact = fit("y = a + b*x", { x: [0, 1], y: [1, 3] });
    expect([exact.codes, exact.fit.parameters[0].standardError]).toEqual([["too-few-rows"], null]);
  });

  it("keep to an equality, as if it had been substituted", () => {
    const [a, b] = fit("y = a + b*x", LINE, { constraints: ["a + b == 2"] }).fit.parameters;
    const [substituted] = fit("y = 2 - b + b*x", LINE).fit.parameters;
    expect([a.standardError, b.standardError]).toEqual(
      [0, 1].map(() => expect.closeTo(Number(substituted.standardError), 5)),
    );
  });

  it("follow the scatter under a robust loss, however small its scale", () => {
    const x = series(200, (k) => k);
    const data = { x, y: noisy(x, (value) => 3 * value, 50) };
    const slopeError = (fields = {}) => Number(fit("y = a + b*x", data, fields).fit.parameters[1].standardError);
    // Least absolute deviations are √(π/2) times less precise on normal noise.
    expect(slopeError({ loss: "huber", lossScale: 0.01 }) / slopeError()).toBeCloseTo(1.3, 0.4);
  });
});

it("has Student's t as the tables do", () => {
  const expected = {
    1: 12.706204736,
    2: T2,
    5: 2.570581836,
    30: 2.042272456,
    99: 1.984216952,
    100: 1.983971519,
    1000: 1.962339081,
  };
  for (const [degrees, factor] of Object.entries(expected))
    expect(studentFactor(Number(degrees))).toBeCloseTo(factor, 8);
});

it("finds the rank of columns of any sizes, and solves by them", () => {
  const property = fc.property(
    fc.nat(),
    fc.integer({ min: 1, max: 5 }),
    fc.integer({ min: 0, max: 3 }),
    (seed, rank, spare) => {
      const random = new Random(seed);
      const normals = () => Float64Array.from(series(12, () => random.normal()));
      const sources = Array.from({ length: rank }, normals);
      const mixture = () => {
        const weights = normals();
        return normals().map((_, i) => sources.reduce((sum, source, k) => sum + weights[k] * source[i], 0));
      };
      const columns = series(rank + spare, () => 10 ** (random.below(400) - 200)).map((size) =>
        mixture().map((value) => value * size),
      );
      const [target, components, x] = [mixture(), new Float64Array(8), new Float64Array(8)];
      const qr = new PivotedQr(8, 1e-11);
      qr.append(columns.map((column) => column.slice()));
      qr.reduce(target.slice(), components);
      qr.solve(components, x);
      expect(qr.rank).toBe(rank);
      for (const [i, value] of target.entries())
        expect(columns.reduce((sum, column, j) => sum + x[j] * column[i], 0)).toBeCloseTo(value, 8);
    },
  );
  fc.assert(property, { seed: 1, numRuns: 40 });
});

it("writes a value with the digits that its error leaves meaningful", () => {
  expect(
    describeEstimate({ value: 1000300012.345, standardError: 31.7, interval: [1000299950.1, 1000300074.6] }),
  ).toEqual({
    value: "1000300012",
    standardError: "32",
    interval: "1000299950 to 1000300075",
  });
});
