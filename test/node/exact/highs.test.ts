import { expect, test } from "vitest";
import { withHighs } from "../../../src/solvers/exact/highs/index.ts";
import { stoppedKnapsack, WORKSHOP } from "../../support/highs-examples.ts";

const limits = { work: 1e8 };

test("gives a linear program's point and duals, and starts again from its basis", () => {
  const { result: basis } = withHighs((model) => {
    model.load(WORKSHOP);
    expect(model.solve(limits)).toBe("optimal");
    const { x, rowDuals } = model.solution();
    expect([...x]).toEqual([20, 10]);
    expect(rowDuals[0]).toBeCloseTo(-70 / 3, 12);
    return model.basis();
  });
  const again = withHighs((model) => {
    model.load(WORKSHOP);
    model.setBasis(basis);
    return [model.solve(limits), model.iterations, model.objective];
  });
  expect(again.result).toEqual(["optimal", 0, -1100]);
});

test("follows changes of bounds and rows, and gives rays", () => {
  const { result } = withHighs((model) => {
    model.setOptions({ presolve: "off" });
    model.load(WORKSHOP);
    model.setBounds([0, 0], [10, Infinity]);
    expect([model.solve(limits), model.objective]).toEqual(["optimal", -1050]);
    model.addRows({ lower: [45], upper: [Infinity], starts: [0, 2], columns: [0, 1], values: [1, 1] });
    expect(model.solve(limits)).toBe("infeasible");
    expect([...model.dualRay()].map(Math.sign)).toEqual([-1, 0, 1].map((sign) => expect.closeTo(sign)));
    model.deleteRows([0, 1]);
    expect(model.solve(limits)).toBe("unbounded");
    return model.primalRay();
  });
  expect(result[1]).toBeGreaterThan(0);
});

test("stops by work, at the same place whatever ran before", () => {
  const first = stoppedKnapsack(5e7);
  expect(first.result.status).toBe("stopped");
  expect(first.result.bound).toBeLessThan(first.result.value);
  expect(first.work).toBeLessThan(6e7);
  withHighs((model) => model.runtime.bytes.fill(0xa5, 1024));
  expect(stoppedKnapsack(5e7)).toEqual(first);
});

test("a session that fails or overruns does not harm the next", () => {
  const solve = (program, limits) =>
    withHighs((model) => {
      model.load(program);
      return model.solve(limits);
    }).result;
  expect(solve(WORKSHOP, { work: 1e8, mostWork: 100 })).toBeNull();
  expect(solve({ ...WORKSHOP, rows: { ...WORKSHOP.rows, values: [1e16, 1, 1, 1] } }, limits)).toBeNull();
  expect(solve(WORKSHOP, limits)).toBe("optimal");
});
