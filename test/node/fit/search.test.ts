import { describe, expect, it } from "vitest";
import { CASES } from "../../../bench/fits/set/index.ts";
import { synthesise } from "../../../bench/fits/synthetic.ts";
import { buildProblem } from "../../../src/evaluate/problem.ts";
import { optimize, Run, startRun } from "../../../src/run/index.ts";
import { fit, noisy, series } from "./fitting.ts";

const sample = (name: string) => synthesise(CASES.find((entry) => entry.name === name) ?? CASES[0], 1);

describe("a fit with no guess", () => {
  it.each([
    ...["hill-nanomolar", "log-logistic", "arrhenius", "two-lifetimes", "resonance-gigahertz", "melting"],
    ...["near-nyquist", "hum-unix", "decline-in-years", "logistic-from-year-0", "cubic-in-years", "hinge-years"],
    ...["bell-dose", "fano", "spikes-huber", "fractions", "whole-order", "no-noise", "sampled-line"],
    ...["oral-dose", "clearance", "log-concentration", "thermistor", "epicentre", "seasons"],
  ])("finds %s, as a person would write it", (name) => {
    const { problem, truth } = sample(name);
    const { verdict, findings, fit } = optimize({ problem, seed: 1 });
    expect(verdict).toBe("converged");
    expect(findings).toEqual([]);
    for (const [k, { value, standardError }] of (fit?.parameters ?? []).entries()) {
      expect(Math.abs(value - truth[k])).toBeLessThanOrEqual(5 * (standardError ?? 0) + 1e-9 * Math.abs(value));
    }
  });

  it("converges soon, though each restart ends at another of the equivalent minima, and all are far from 0", () => {
    const { verdict, evaluations } = optimize({ problem: sample("weak-third-tone").problem, seed: 1 });
    expect([verdict, evaluations < 200]).toEqual(["converged", true]);
  });

  it("finds a peak that is too faint to show in a sample of the rows", () => {
    const x = series(6000, (k) => k);
    const y = noisy(x, (at) => 2 + Math.exp(-(((at - 4270) / 50) ** 2)), 1);
    expect(Math.abs(fit("y = a*exp(-((x - m)/s)^2) + c", { x, y }).values.m - 4270)).toBeLessThan(25);
  });

  it("does not leave two unlike pieces in each other's roles", () => {
    const { problem } = synthesise(CASES.find(({ name }) => name === "correlation") ?? CASES[0], 2);
    const times = series(8, (seed) => Number(optimize({ problem, seed }).best.variables.tau) / 3e-4);
    expect(times).toEqual(times.map(() => expect.closeTo(1, 1)));
  });

  it("makes up for a steep term that has no parameter", () => {
    const k = series(101, (row) => 100 + row);
    const logFactorial = (n: number) => series(n, (j) => Math.log(j + 1)).reduce((sum, part) => sum + part);
    const y = noisy(k, (n) => 1e4 * Math.exp(n * Math.log(148) - 148 - logFactorial(n)), 3);
    const { verdict, values } = fit("y = N*exp(k*log(m) - m - lgamma(k + 1))", { k, y });
    expect([verdict, Math.round(values.m)]).toEqual(["converged", 148]);
  });

  it("does not gain from rounding errors where parameters run away", () => {
    const x = series(8, (k) => 1e-9 * 2.7 ** k);
    const y = [101.9, 99.8, 101.4, 99.1, 98.9, 92.2, 84.6, 63.1];
    const { best, codes } = fit("y = b + (top - b)/(1 + (x/K)^n)", { x, y });
    const limit = fit("y = top - a*(1e6*x)^n", { x, y }).best.value;
    expect([best.value / limit, codes]).toEqual([expect.closeTo(1, 1), ["not-identifiable"]]);
  });

  it("gives the same errors in any units", () => {
    const t = series(30, (k) => k);
    const y = noisy(t, (x) => 5 / (1 + Math.exp(-0.4 * (x - 12))), 0.1);
    const model = "y = K/(1 + exp(-r*(t - m)))";
    const plain = fit(model, { t, y }).fit.parameters;
    const scaled = fit(model, { t: t.map((x) => 1.7e9 + 3600 * x), y: y.map((value) => value * 1e-15) }).fit.parameters;
    for (const [k, unit] of [1e-15, 1 / 3600, 3600].entries()) {
      expect(Number(scaled[k].standardError) / unit / Number(plain[k].standardError)).toBeCloseTo(1, 5);
    }
  });

  it.each(["beats", "fractions", "spikes-huber", "sampled-line"])(
    "repeats %s from any checkpoint, with nothing kept in memory",
    (name) => {
      const request = { problem: sample(name).problem, seed: 2, maxEvaluations: 20 };
      const whole = startRun(request, "job");
      whole.advance();
      let run = startRun(request, "job");
      for (let stops = 0; stops < 12; stops++) {
        run.advance({ work: 1 });
        run = Run.restore(buildProblem(request.problem), run.save());
      }
      run.advance();
      expect(run.result()).toEqual(whole.result());
      expect(run.work).toBe(whole.work);
    },
  );
});

describe("of equivalent minima", () => {
  const t = series(40, (k) => k);
  const wave = { t, y: noisy(t, (x) => 2 * Math.sin(1.1 * x + 0.5), 0.01) };
  const peak = (x: number, m: number) => Math.exp(-(((x - m) / 3) ** 2));
  const peaks = { t, y: noisy(t, (x) => peak(x, 10) + 2 * peak(x, 28), 0.01) };
  const twoPeaks = "y = a*exp(-((t - m)/s)^2) + b*exp(-((t - n)/w)^2)";
  const near = (values: Record<string, number>) =>
    Object.fromEntries(Object.entries(values).map(([name, value]) => [name, expect.closeTo(value, 1)]));

  it.each([1, 2, 3, 4])(
    "seed %i gives positive widths, terms in order, and a value that belongs to the point",
    (seed) => {
      const { values, best, minima, trace, archive } = fit(twoPeaks, peaks, {}, seed);
      expect(values).toEqual(near({ a: 1, m: 10, s: 3, b: 2, n: 28, w: 3 }));
      const value = new Float64Array(1);
      buildProblem({ kind: "fit", model: twoPeaks, data: peaks }).evaluator?.evaluate(
        Float64Array.from(best.x),
        1,
        value,
        new Float64Array(0),
      );
      expect([value[0], trace.at(-1)?.value, minima[0].value, archive[0].value]).toEqual(new Array(4).fill(best.value));
      expect(minima.filter((minimum) => minimum.value < 1.0001 * best.value)).toHaveLength(1);
    },
  );

  it("keeps to the caller's guesses", () => {
    expect(fit(twoPeaks, peaks, { variables: [{ name: "m", initial: 30 }] }).values).toMatchObject(
      near({ m: 28, n: 10 }),
    );
    expect(fit("y = a*sin(w*t + p)", wave, { variables: [{ name: "w", initial: 7.4 }] }).values).toEqual(
      near({ a: 2, w: 1.1 + 2 * Math.PI, p: 0.5 }),
    );
  });

  it.each([1, 2, 3])("seed %i gives a tilt within a quarter turn", (seed) => {
    const { best } = optimize({ problem: sample("tilted-spot").problem, seed });
    expect(Math.abs(Number(best.variables.q))).toBeLessThan(Math.PI / 2);
  });

  it.each([1, 2, 3, 4])(
    "seed %i gives the slow wave where times are rounded, and a fast one that the rows show",
    (seed) => {
      const period = (times: number[], truth: number) => {
        const y = noisy(times, (x) => Math.sin((2 * Math.PI * x) / truth + seed), 0.2);
        return fit("y = a*sin(2*pi*t/P + p)", { t: times, y }, {}, seed).values.P;
      };
      const months = series(60 + seed, (k) => Number((2000 + k / 12).toFixed(3)));
      const nights = noisy(t, (day) => day, 0.1);
      expect([period(months, 1), period(nights, 0.6)]).toEqual([expect.closeTo(1, 1), expect.closeTo(0.6, 2)]);
    },
  );

  it("gives the lowest alias that the bounds allow", () => {
    const between = (lower: number, upper: number) =>
      fit("y = a*sin(w*t + p)", wave, { variables: [{ name: "w", lower, upper }] }).values;
    expect(between(-100, 100)).toEqual(near({ a: 2, w: 1.1, p: 0.5 }));
    expect(between(4, 14)).toEqual(near({ a: 2, w: 2 * Math.PI - 1.1, p: Math.PI - 0.5 }));
  });
});
