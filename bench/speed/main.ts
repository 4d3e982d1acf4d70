// npm run bench:speed -- [SECTION...] [--write]
import { cec2013Section } from "./cec2013.ts";
import { httpSection } from "./http.ts";
import { rotationSection } from "./rotation.ts";
import { runSections } from "./sections.ts";
import { solverSection } from "./solver.ts";

await runSections({ cec2013: cec2013Section, rotation: rotationSection, http: httpSection, solver: solverSection });
