// npm run bench:work -- [SECTION...] [--algorithm NAME]
import { parseArgs } from "node:util";
import { ALGORITHM_NAMES } from "../../src/solvers/algorithms.ts";
import { runSections } from "../speed/sections.ts";
import { evaluatorsSection } from "./evaluators.ts";
import { runsSection } from "./runs.ts";
import { worstOptionsSection, worstProblemsSection } from "./worst.ts";

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { algorithm: { type: "string" } },
});
const algorithms = ALGORITHM_NAMES.filter((name) => name === (values.algorithm ?? name));
if (algorithms.length === 0) throw new Error(`Choose an algorithm from ${ALGORITHM_NAMES.join(", ")}.`);

const sections = {
  evaluators: evaluatorsSection,
  runs: (): string => runsSection(algorithms),
  "worst-problems": (): string => worstProblemsSection(algorithms),
  "worst-options": (): string => worstOptionsSection(algorithms),
};
await runSections(sections, positionals);
