import { execFile } from "node:child_process";
import { promisify } from "node:util";
import { describe, expect, test } from "vitest";
import {
  cellsOf,
  copied,
  downloaded,
  field,
  overflowOf,
  PHONE,
  press,
  solve,
  startJob,
  textOf,
  useBrowser,
} from "./browser.ts";

const site = useBrowser();
const spent = (page) => page.locator("#progress").evaluate((bar) => bar.value);

async function typed(expression, fields = {}) {
  const page = await site.open();
  await press(page, "Your own");
  await page.fill("#expression", expression);
  for (const [id, text] of Object.entries({ budget: "3,000", seed: "1", ...fields })) await page.fill(`#${id}`, text);
  return page;
}

/** Whether the map hatches each point, given as shares of the two ranges. */
function hatched(page, points) {
  return page.locator("#map .excluded path").evaluate((path, shares) => {
    const { x, y, width, height } = path.ownerSVGElement.querySelector("[aria-label=frame]").getBBox();
    return shares.map(([u, v]) => path.isPointInFill(new DOMPoint(x + u * width, y + (1 - v) * height)));
  }, points);
}

describe("examples", () => {
  test("the landscape is solved and mapped, with the best point in its place", async () => {
    const page = await site.open();
    expect(await solve(page)).toBeCloseTo(-629.6337, 3);
    expect(
      await hatched(page, [
        [0.5, 0.5],
        [0.05, 0.95],
      ]),
    ).toEqual([false, true]);
    const frame = await page.locator("#map [aria-label=frame]").boundingBox();
    const star = await page.locator("#map-points .best path").boundingBox();
    expect((star.x + star.width / 2 - frame.x) / frame.width).toBeCloseTo((512 + 418.6) / 1024, 1);
    expect((star.y + star.height / 2 - frame.y) / frame.height).toBeCloseTo((512 - 171) / 1024, 1);
    expect(await page.locator("#map-points .members circle").count()).toBe(
      (await cellsOf(page, "Local minima")).length - 1,
    );
    expect(await page.locator("#no-curve").isVisible()).toBe(false);
    expect((await page.locator("#convergence .gap path").boundingBox()).height).toBeGreaterThan(20);
  });

  test("the assignment is proven, and shown as a matrix", async () => {
    const page = await site.open();
    await press(page, "Assignment");
    expect(await solve(page)).toBe(9);
    await textOf(page, "#best > :first-child").toMatch(/^Optimal\. .* No feasible point beats 9\.$/);
    expect((await cellsOf(page, "x")).map((cells) => cells.join(" "))).toEqual([
      "[0] 0 1 0",
      "[1] 1 0 0",
      "[2] 0 0 1",
      "[3] 0 0 0",
    ]);
    await textOf(page, "#phases").toContain("proven bound");
    expect(await page.locator("#control").isVisible()).toBe(false);
    expect(await downloaded(page, "Download CSV")).toContain("x[0][1],1\r\n");
  });

  test("the recurrence and the design are solved on a phone, within its width", async () => {
    const page = await site.open("/", { ...PHONE, colorScheme: "dark" });
    await press(page, "Recurrence");
    await solve(page);
    await textOf(page, "#point").toMatch(/spread\s+0\.8867/);
    expect(await page.locator("#defined").textContent()).toContain("well[0]990");
    expect(await page.locator("#convergence").textContent()).toContain("log scale");
    await press(page, "Design");
    expect(await solve(page)).toBeCloseTo(6059.714, 2);
    await textOf(page, "#point").toMatch(/shell\s+0\.8125\s+head\s+0\.4375\s/);
    expect((await cellsOf(page, "Binding constraints")).map(([label]) => label)).toEqual(["wall", "capacity"]);
    expect(await page.locator("#map-card").isVisible()).toBe(false);
    expect((await page.locator("#value").boundingBox()).y).toBeLessThan(PHONE.viewport.height * 0.7);
    await page.locator("#archive-card summary").click();
    expect(await overflowOf(page)).toBe(0);
  });

  test("each step of the curve has the colour of its phase in the legend", async () => {
    const page = await site.open();
    await press(page, "CEC2013");
    await page.fill("#budget", "30000");
    await solve(page);
    const id = new URLSearchParams(new URL(page.url()).hash.slice(1)).get("job");
    const { trace, phases } = (await (await fetch(`${site.server.url}/v1/jobs/${id}`)).json()).result;
    const styles = (selector, property) =>
      page.locator(selector).evaluateAll((all, name) => all.map((each) => getComputedStyle(each)[name]), property);
    const legend = await styles("#phases .swatch", "color");
    expect(new Set(legend).size).toBe(phases.length);
    expect(await styles(".steps path", "stroke")).toEqual(
      trace.map(({ phase }) => legend[phases.findIndex(({ name }) => name === phase)]),
    );
  });

  test("a CEC2013 function in two dimensions has a map and a known optimum", async () => {
    const page = await site.open();
    await press(page, "CEC2013");
    await page.selectOption("#function", "11");
    await page.selectOption("#dimension", "2");
    expect(await solve(page)).toBeCloseTo(-400, 6);
    await textOf(page, "#best").toContain("This is the known optimum.");
    await page.locator("#map-points .best path").waitFor();
  });
});

describe("a typed problem", () => {
  test("has each fault marked where it is, until it is mended", async () => {
    const page = await typed("x^2 +\n  Sin(y)");
    await textOf(page, ".mirror:has(+ #expression) mark").toBe("Sin");
    await textOf(page, `#${await page.getAttribute("#expression", "aria-describedby")}`).toContain('"sin"');

    await page.fill("#expression", "x^2 + y");
    await page.fill("#constraints", "x <= 1\n\ny >= 2*zeta");
    await textOf(page, ".mirror:has(+ #constraints) mark").toBe("zeta");
    await press(page, "Run");
    await expect.poll(() => page.evaluate(() => document.activeElement.selectionStart)).toBe(15);

    await page.fill("#constraints", "");
    await page.fill("#data", "t = [1, 2]\nu = 1,5");
    await textOf(page, "mark").toBe("u = 1,5");
    await page.fill("#data", "");
    for (const bound of ["ten", "1,5", "1e999"]) {
      await field(page, "Upper bound, variable 2").fill(bound);
      await expect.poll(() => field(page, "Upper bound, variable 2").getAttribute("aria-invalid")).toBe("true");
      await field(page, "Upper bound, variable 2").fill("−.5");
      await expect.poll(() => page.locator(".fault, #form [aria-invalid]").count()).toBe(0);
    }
  });

  test("may have vectors, integers and data, and outlasts a look at an example", async () => {
    const page = await typed("-sum((x[i] - c[i])^2 for i in 0..1) - (y - 2.4)^2", { data: "c = [.5, −7]" });
    await field(page, "Size, variable 1").fill("2");
    await field(page, "Lower bound, variable 1").fill("[0, -3]");
    await field(page, "Type, variable 2").selectOption("integer");
    await field(page, "Goal").selectOption("maximize");
    await press(page, "Design");
    await press(page, "Your own");
    expect(await solve(page)).toBeCloseTo(-16.16, 5);
    await page.fill("#expression", "y");
    await page.getByText("The problem has changed").waitFor();
  });

  test("may leave bounds empty, and have a guess and a log scale; its multipliers are shown", async () => {
    const page = await typed("(x - 3000)^2 + log(y/1e-5)^2", { constraints: "cap: x <= 2999", budget: "" });
    const texts = { "Lower bound, variable 1": "", "Upper bound, variable 1": "", "Guess, variable 1": "2000" };
    for (const [label, text] of Object.entries({ ...texts, "Lower bound, variable 2": "1e-9" }))
      await field(page, label).fill(text);
    await field(page, "Type, variable 2").selectOption("log");
    expect(await copied(page, "Copy as curl")).toContain(
      '[{"name":"x","initial":2000},{"name":"y","lower":1e-9,"upper":10,"scale":"log"}]',
    );
    expect(await solve(page)).toBeCloseTo(1, 5);
    const [[label, multiplier]] = await cellsOf(page, "Binding constraints");
    expect([label, Number(multiplier)]).toEqual(["cap", expect.closeTo(-2, 3)]);
    expect(JSON.parse(await downloaded(page, "Download JSON")).best.variables.y).toBeCloseTo(1e-5, 8);
  });

  test("may be a large linear model, whose answer is cut short", async () => {
    const sum = "sum(x[i][j] for i in 0..69 for j in 0..69) + y";
    const page = await typed(sum, { constraints: "x[i][i] + x[i][0] >= 1 for i in 0..69" });
    await field(page, "Size, variable 1").fill("70x70");
    await field(page, "Type, variable 1").selectOption("binary");
    await page.fill("#expression", `${sum} +`);
    await page.locator(".fault").waitFor();
    await page.fill("#expression", sum);
    await expect.poll(() => page.locator(".fault, #form-notice:not(:empty)").count()).toBe(0);
    expect(await solve(page)).toBe(60);
    await textOf(page, "#point").toContain("The download has 11 more columns.");
    expect(await page.innerText("#form-notice")).toBe("");
  });

  test("outlasts a reload as it was typed, also beside a job", async () => {
    const page = await typed("x^2 + (", { data: "A = [[1, 2],\n  [3," });
    await field(page, "Guess, variable 2").fill("oops");
    await page.reload();
    expect([await page.inputValue("#data"), await field(page, "Guess, variable 2").inputValue()]).toEqual([
      "A = [[1, 2],\n  [3,",
      "oops",
    ]);
    await field(page, "Guess, variable 2").fill("");
    await page.fill("#data", "A = [[1, 2],\n  [3, 4]]\nn = 1");
    await page.fill("#expression", "x^2 + y^2 + A[n][n]");
    expect(await solve(page)).toBeCloseTo(4, 8);
    await page.reload();
    await page.locator("#map-points .best path").waitFor();
    expect(await page.locator("#outdated").isVisible()).toBe(false);
    await page.fill("#expression", "x + y");
    await page.reload();
    await page.getByText("The problem has changed").waitFor();
    expect(await page.inputValue("#expression")).toBe("x + y");
  });

  test("shows a lane along an equality, and hatches where there is no value", async () => {
    const page = await typed("sqrt(x + 5) + y", { constraints: "y == x/2 + 1.01" });
    await textOf(page, "#map-legend").toContain("infeasible or no value");
    expect(
      await hatched(page, [
        [0.7, 0.6505],
        [0.7, 0.7],
        [0.1, 0.3505],
      ]),
    ).toEqual([false, true, true]);
  });

  test("gets an honest answer when it is flat, infeasible or never finite", async () => {
    const page = await typed("0*x*y");
    expect(await solve(page)).toBe(0);
    await page.fill("#constraints", "x >= 11");
    await solve(page);
    await textOf(page, "#verdict").toMatch(/^(Infeasible|Unsettled)/);
    expect(await cellsOf(page, "Broken constraints")).toEqual([["x >= 11", "1"]]);
    await page.fill("#expression", "log(-1 - x^2)");
    await press(page, "Run");
    await textOf(page, "#status").toBe("Failed");
    await textOf(page, "#job-notice").toMatch(/finite|NaN/);
  });

  test("stays text in the page, after a reload and in the curl command", async () => {
    const seed = `<img src=x>'; echo "$HOME" \\ \`id\` é&#`;
    const page = await typed("(x - π)² + y²", { seed, budget: "" });
    const command = await copied(page, "Copy as curl");
    const result = JSON.parse((await promisify(execFile)("sh", ["-c", command])).stdout);
    expect(result.seed).toBe(seed);
    expect(result.best.variables.x).toBeCloseTo(Math.PI, 6);
    await solve(page);
    await page.reload();
    await textOf(page, "#spent").toContain(seed);
    expect(await page.inputValue("#seed")).toBe(seed);
    expect(await page.locator("main img").count()).toBe(0);
  });
});

describe("a job", () => {
  test("grows its curve, pauses, reopens by its link, resumes and outlives a restart", async () => {
    // With no known optimum and no proof, it cannot end early.
    const page = await typed("sum(x[i]^2 + 9*sin(7*x[i]*y) for i in 0..29)", { budget: "1e8" });
    await field(page, "Size, variable 1").fill("30");
    await page.selectOption("#algorithm", "l-shade");
    await press(page, "Run");
    await page.locator(".steps path").first().waitFor({ state: "attached" });
    const drawn = await page.locator("#convergence").innerHTML();
    await expect.poll(() => page.locator("#convergence").innerHTML()).not.toBe(drawn);
    await press(page, "Pause");
    await textOf(page, "#announcer").toMatch(/^Paused\. Best value/);
    const paused = await spent(page);

    const other = await site.open(await copied(page, "Copy link"));
    await textOf(other, "#status").toBe("Paused");
    expect([await field(other, "Size, variable 1").inputValue(), await spent(other)]).toEqual(["30", paused]);
    await press(other, "Resume");
    await expect.poll(() => spent(page)).toBeGreaterThan(paused);

    await site.server.kill();
    await textOf(page, "#job-notice").toContain("Trying again");
    const before = await spent(page);
    await site.server.restart();
    await expect.poll(() => spent(page)).toBeGreaterThan(before);
    await press(page, "Pause");
    await textOf(other, "#status").toBe("Paused");
  });

  test("runs and goes on by keyboard alone, and Back returns to it", async () => {
    const page = await site.open();
    const tabTo = async (id) => {
      for (let presses = 0; presses < 40; presses++) {
        await page.keyboard.press("Tab");
        if (await page.evaluate((wanted) => document.activeElement.id === wanted, id)) return;
      }
      throw new Error(`Tab does not reach #${id}.`);
    };
    await page.selectOption("#algorithm", "l-shade");
    await tabTo("budget");
    await page.keyboard.type("500");
    await page.keyboard.press("Control+Enter");
    await textOf(page, "#control").toBe("Run longer");
    await tabTo("control");
    await page.keyboard.press("Enter");
    await textOf(page, "#spent").toMatch(/^1,000 of 1,000 /);
    expect(await page.locator("main").ariaSnapshot()).not.toMatch(/- (textbox|combobox|checkbox|button|img)(?! ")/);

    await press(page, "Design");
    expect(await page.locator("#value").count()).toBe(0);
    await page.goBack();
    await page.locator("#value").waitFor();
    await textOf(page, "#spent").toMatch(/^1,000 of 1,000 /);
    expect(await page.inputValue("#constraints")).toBe("x^2 + y^2 <= 500^2");
  });

  test("that has converged runs longer, and the list cancels, resumes and opens jobs", async () => {
    const problem = { kind: "expression", expression: "gamma(x)", variables: [{ name: "x", lower: 1, upper: 3 }] };
    const id = await startJob(site.server, { problem, seed: 1, options: { prove: false } });
    const page = await site.open(`/#job=${id}`);
    await textOf(page, "#verdict").toMatch(/^Converged/);
    expect(await page.inputValue("#budget")).toBe("");
    const converged = await spent(page);
    await press(page, "Run longer");
    await expect.poll(() => spent(page)).toBeGreaterThan(converged);

    await startJob(site.server, { problem: { kind: "external", variables: problem.variables } });
    await page.locator("#jobs-card summary").click();
    const newest = page.locator("#jobs li").first();
    await newest.getByRole("link", { name: "Your own code of x" }).click();
    await textOf(page, "#status").toBe("Waiting for values");
    for (const [button, status] of Object.entries({
      Pause: "Paused",
      Resume: "Waiting for values",
      Cancel: "Cancelled",
    })) {
      await press(newest, button);
      await textOf(newest, ".pill").toBe(status);
      await textOf(page, "#status").toBe(status);
    }
    await page.locator("#jobs").getByRole("link", { name: "gamma(x)" }).click();
    await textOf(page, "#value").toMatch(/^0\.885603/);
  });

  test("made elsewhere opens by its id, and a link to no job says so", async () => {
    const openNew = async (request) => {
      return site.open(`/#job=${await startJob(site.server, { maxEvaluations: 500, ...request })}`);
    };
    const variables = [{ name: "x", size: 2, lower: -1, upper: 2 }];
    const problem = { kind: "expression", expression: "x[0]^2 + x[1]^2 + 3", variables, constraints: ["x[0]\n<= 1"] };
    const page = await openNew({ problem, target: 0 });
    await textOf(page, "#value").toBe("3");
    await textOf(page, "#about").toContain("leaves out these fields: target.");
    await page.locator("#map-points .best path").waitFor();
    expect(await page.inputValue("#constraints")).toBe("x[0] <= 1");
    expect(await page.locator("#algorithm option", { hasText: /^ipog-mvmo$/ }).count()).toBe(1);

    const external = await openNew({ problem: { kind: "external", variables } });
    await textOf(external, "#status").toBe("Waiting for values");
    await textOf(external, "#about").toContain("only an example");
    await textOf(await site.open("/#job=nothing"), "#job-notice").toMatch(/no job/);
  });
});
