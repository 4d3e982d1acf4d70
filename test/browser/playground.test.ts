import { execFile } from "node:child_process";
import { promisify } from "node:util";
import { describe, expect, test } from "vitest";
import { copied, field, overflowOf, PHONE, press, solve, textOf, useBrowser } from "./browser.ts";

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
    expect(await page.locator("#map-points .members circle").count()).toBeGreaterThan(3);
    expect(await page.locator("#no-curve").isVisible()).toBe(false);
  });

  test("the fit and the design are solved on a phone, within its width", async () => {
    const page = await site.open("/", { ...PHONE, colorScheme: "dark" });
    await press(page, "Curve fit");
    expect(await solve(page)).toBeCloseTo(0.0027043, 6);
    expect(await page.locator("#convergence").textContent()).toContain("log scale");
    expect(await page.locator("#map-card").isVisible()).toBe(false);
    await press(page, "Design");
    expect(await solve(page)).toBeCloseTo(6059.714, 2);
    await textOf(page, "#point").toMatch(/shell\s+13\s+head\s+7\s/);
    expect((await page.locator("#value").boundingBox()).y).toBeLessThan(PHONE.viewport.height / 2);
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
    for (const bound of ["ten", "1,5", "1e999", ""]) {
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
    await field(page, "Integer, variable 2").check();
    await field(page, "Goal").selectOption("maximize");
    await press(page, "Design");
    await press(page, "Your own");
    expect(await solve(page)).toBeCloseTo(-16.16, 5);
    await page.fill("#expression", "y");
    await page.getByText("The problem has changed").waitFor();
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
    await textOf(page, "#best").toContain("x >= 11 is broken by 1.");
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
    // With no known optimum it cannot end early.
    const page = await typed("sum(x[i]^2 + 9*sin(7*x[i]*y) for i in 0..29)", { budget: "1e8" });
    await field(page, "Size, variable 1").fill("30");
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

  test("made elsewhere opens by its id, and a link to no job says so", async () => {
    const openNew = async (request) => {
      const body = JSON.stringify({ maxEvaluations: 500, ...request });
      const { id } = await (await fetch(`${site.server.url}/v1/jobs`, { method: "POST", body })).json();
      return site.open(`/#job=${id}`);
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
