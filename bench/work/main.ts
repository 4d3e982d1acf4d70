// npm run bench:work -- [SECTION...] [--write]
import { runSections } from "../speed/sections.ts";
import { evaluatorsSection } from "./evaluators.ts";
import { runsSection } from "./runs.ts";
import { worstOptionsSection, worstProblemsSection } from "./worst.ts";

await runSections({
  evaluators: evaluatorsSection,
  runs: runsSection,
  "worst-problems": worstProblemsSection,
  "worst-options": worstOptionsSection,
});
