// npm run bench:speed -- [SECTION...] [--write]
import { parseArgs } from "node:util";
import { cec2013Section } from "./cec2013.ts";
import { measureExpressions } from "./expressions.ts";
import { httpSection } from "./http.ts";
import { rotationSection } from "./rotation.ts";
import { runSections } from "./sections.ts";
import { solverSection } from "./solver.ts";

const { values, positionals } = parseArgs({ allowPositionals: true, options: { write: { type: "boolean" } } });
await runSections(
  {
    expressions: measureExpressions,
    cec2013: cec2013Section,
    rotation: rotationSection,
    http: httpSection,
    solver: solverSection,
  },
  positionals,
  values.write,
);
