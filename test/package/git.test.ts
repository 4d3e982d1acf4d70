import { expect, test } from "vitest";
import { optimize } from "../../src/run/index.ts";
import { emptyFolder } from "./user.ts";

const repository = emptyFolder();
const user = emptyFolder();

test("installed from a git URL, it solves and serves", async () => {
  await user.install(await repository.commitProject());

  const request = { problem: { kind: "cec2013", function: 11, dimension: 2 }, seed: 1 };
  const server = user.start(user.bin, ["serve", "--port", "0"]);
  const [url] = await server.printed(/http:\S+/);
  for (const where of [[], ["--url", url]]) {
    const printed = await user.succeed(user.bin, ["solve", "-", "--json", ...where], {
      input: JSON.stringify(request),
    });
    expect(JSON.parse(printed)).toEqual(optimize(request));
  }
  await user.succeed("node", ["--input-type=module", "-e", 'import "ipog"; import "ipog/client";']);
});
