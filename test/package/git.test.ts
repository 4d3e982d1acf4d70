import { expect, test } from "vitest";
import { optimize } from "../../src/run/index.ts";
import { emptyFolder, ROOT } from "./user.ts";

const repository = emptyFolder();
const user = emptyFolder();

test("installed from a git URL, it solves and serves", async () => {
  // A repository of the files as they stand, committed or not.
  const author = ["-c", "user.name=test", "-c", "user.email=test@example.com", "-c", "commit.gpgsign=false"];
  const git = (...args) => repository.succeed("git", [...author, `--work-tree=${ROOT}`, ...args]);
  await repository.succeed("git", ["init", "--quiet"]);
  await git("add", "--all");
  await git("commit", "--quiet", "--no-verify", "--message", "Test");
  await user.install(`git+file://${repository.folder}`);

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
