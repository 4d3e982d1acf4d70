import { spawnSync } from "node:child_process";

/** The first Python that has all of the modules. The system's comes first, since `.ci/run` installs them there. */
export function findPython(...modules: string[]): string {
  const hasAll = (python: string): boolean => spawnSync(python, ["-c", `import ${modules.join()}`]).status === 0;
  const python = ["/usr/bin/python3", "python3"].find(hasAll);
  if (!python) throw new Error(`This needs a python3 with ${modules.join(", ")}.`);
  return python;
}
