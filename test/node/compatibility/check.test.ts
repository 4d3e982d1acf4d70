import { describe, expect, test } from "vitest";
import current from "../../../openapi/openapi.json" with { type: "json" };
import { openApiFaults } from "../../../scripts/compatibility/openapi.ts";
import { termFaults, termsOfHelp } from "../../../scripts/compatibility/terms.ts";
import release from "../../compatibility/fixtures/0.1.0.json" with { type: "json" };

const list = (items) => ({ type: "array", items });
const NUMBER = { type: "number" };

function faultsAfter(change, widenings?) {
  const document = structuredClone(release.openapi);
  change(document.components.schemas, document.paths);
  return openApiFaults(release.openapi, document, widenings);
}

describe("the OpenAPI document", () => {
  test("keeps all that the release offered", () => {
    expect(openApiFaults(release.openapi, current)).toEqual([]);
  });

  test.each([
    ["GET /v1/limits is gone", (_, paths) => delete paths["/v1/limits"]],
    ["is no longer called createJob", (_, paths) => (paths["/v1/jobs"].post.operationId = "start")],
    ["GET /health needs other credentials", (_, paths) => (paths["/health"].get.security = [{ apiKey: [] }])],
    ["POST /v1/jobs 202 is gone", (_, paths) => delete paths["/v1/jobs"].post.responses[202]],
    ["header Location is gone", (_, paths) => delete paths["/v1/jobs"].post.responses[202].headers],
    ["query.pageToken is gone", (_, paths) => paths["/v1/jobs"].get.parameters.pop()],
    ["query.pageSize is now required", (_, paths) => (paths["/v1/jobs"].get.parameters[0].required = true)],
    ["now requires a body", (_, paths) => (paths["/v1/jobs/{id}/resume"].post.requestBody.required = true)],
    ["Variable.integer is gone", (s) => delete s.Variable.properties.integer],
    ["Variable.size is now required", (s) => s.Variable.required.push("size")],
    ["Variable.size changed its maximum from 256 to 99", (s) => (s.Variable.properties.size.maximum = 99)],
    ["Variable.name changed its minLength", (s) => (s.Variable.properties.name.minLength = 2)],
    ["Variable.name changed its pattern", (s) => (s.Variable.properties.name.pattern = "^x")],
    ["Variable.name now takes only listed values", (s) => (s.Variable.properties.name.enum = ["x"])],
    ["Variable.lower no longer takes array", (s) => (s.Variable.properties.lower = NUMBER)],
    ["target no longer takes number", (s) => (s.OptimizeRequest.properties.target.type = "integer")],
    ["TrialResult.value no longer takes null", (s) => (s.TrialResult.properties.value = NUMBER)],
    ["ExternalProblem", (s) => s.Problem.oneOf.pop()],
    ["Sense lost the value maximize", (s) => (s.Sense.enum = ["minimize"])],
    ["Best.violation is gone", (s) => delete s.Best.properties.violation],
    ["Best.x may now be absent", (s) => s.Best.required.shift()],
    ["Best.value may now be null", (s) => (s.Best.properties.value.type = ["number", "null"])],
    ["Job.evaluations may now be number", (s) => (s.Job.properties.evaluations = NUMBER)],
    ["Point[] may now be string", (s) => (s.Point.items = { type: ["number", "string"] })],
    ["stopReason gained the value proven", (s) => s.OptimizationResult.properties.stopReason.enum.push("proven")],
    ["JobStatus gained the value queued", (s) => s.JobStatus.enum.push("queued")],
    ["AlgorithmName gained the value newton", (s) => s.AlgorithmName.enum.push("newton")],
    ["JobStatus may now have any value", (s) => delete s.JobStatus.enum],
    ["ErrorCode lost the value unavailable", (s) => s.ErrorCode.enum.pop()],
    ["NamedValues.* may now be null", (s) => s.NamedValues.additionalProperties.anyOf.push({ type: "null" })],
  ])("may not change so that %s", (fault, change) => {
    expect(faultsAfter(change).join("\n")).toContain(fault);
  });

  test("may widen its requests and add to its responses", () => {
    const faults = faultsAfter((s, paths) => {
      paths["/v1/new"] = paths["/v1/jobs"];
      s.Problem.oneOf.push({ type: "object", properties: { kind: { type: "string", enum: ["fit"] } } });
      s.Variable.required = ["name"];
      s.Variable.properties.initial = NUMBER;
      s.Variable.properties.lower.anyOf.push({ type: "null" });
      s.Variable.properties.size = { anyOf: [{ type: "integer", minimum: 1 }, list(NUMBER)] };
      s.Best.properties.slack = NUMBER;
      s.Best.required.push("slack");
      s.Best.properties.error = NUMBER;
    });
    expect(faults).toEqual([]);
  });

  test("may nest `variables` and put texts there only because that is listed", () => {
    const widen = (s) => s.NamedValues.additionalProperties.anyOf.push({ type: "string" }, list(list(NUMBER)));
    expect(faultsAfter(widen)).toEqual([]);
    expect(faultsAfter(widen, [])).toEqual(["NamedValues.* may now be string", "NamedValues.*[] may now be array"]);
  });
});

describe("the flags", () => {
  const HELP = `Usage: ipog solve [options] <request>

Options:
  --json                  print the result
  --host, --ip <address>  the address (default:
                          "::1")
  --decimal <mark>        the mark (choices: "point",
                          "comma")
`;
  const faultsWith = (before, after) =>
    termFaults({ solve: termsOfHelp(HELP) }, { solve: termsOfHelp(HELP.replace(before, after)) });

  test.each([
    ["--json ", "--raw ", "solve lost --json"],
    ["--json ", "--json <style> ", "solve lost --json"],
    ["--host, ", "", "solve lost --host with a value"],
    ['"comma"', '"dot"', 'solve lost --decimal "comma"'],
    ["::1", "::", 'solve lost --ip by default "::1"'],
    [" <request>", "", "solve lost argument 1"],
    ["<request>", "<request> <table>", "solve now needs argument 2"],
  ])("may not change from %j to %j", (before, after, fault) => {
    expect(faultsWith(before, after)).toContain(fault);
  });

  test("may grow, and an argument may be renamed or become optional", () => {
    expect(faultsWith("  --json", "  --plot <file>  draw it\n  -j, --json")).toEqual([]);
    expect(faultsWith("<request>", "[file]")).toEqual([]);
  });
});

test("Python's names and positional arguments stay", () => {
  const { IpogError, ...python } = structuredClone(release.python);
  python.Variable.offers = python.Variable.offers.map((offer) => offer.replace("position 3", "position 4"));
  python["Client.minimize"].demands.push("seed");
  expect(termFaults(release.python, python).sort()).toEqual([
    "Client.minimize now needs seed",
    "IpogError is gone",
    "Variable lost integer at position 3",
  ]);
});
