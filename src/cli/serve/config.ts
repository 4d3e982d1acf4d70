import { Failure } from "../failure.ts";
import type { ServeFlags } from "./flags.ts";

const LOOPBACK = /^(127(\.\d+){3}|localhost|::1|\[::1\])$/;
/** Short slices keep the server responsive, and the quota leaves room for benchmarks. */
const LOCAL_VARS = { JOB_SLICE_WORK: "100000000", MAX_RUNNING_JOBS: "10000" };

/** The part of wrangler.toml that the bundle's wrangler.json repeats. */
export interface WorkerConfig {
  main: string;
  compatibility_date: string;
  compatibility_flags?: string[];
  vars: Record<string, string>;
  durable_objects: { bindings: { name: string; class_name: string }[] };
}

export function localConfig(deployed: WorkerConfig, { ip, var: given }: ServeFlags): WorkerConfig {
  const isLoopback = LOOPBACK.test(ip);
  const keys = { API_KEYS: process.env.API_KEYS ?? "" };
  const defaults = { ...deployed.vars, ...LOCAL_VARS, ...keys, OPEN_ACCESS: String(isLoopback) };
  const unknown = Object.keys(given ?? {}).find((name) => !Object.hasOwn(defaults, name));
  if (unknown) throw new Failure(`There is no setting ${unknown}. There are ${Object.keys(defaults).join(", ")}.`);
  const vars = { ...defaults, ...given };
  if (!isLoopback && vars.API_KEYS.trim() === "") {
    throw new Failure(`Other machines can reach ${ip}, so it needs keys. Set API_KEYS=name:key in the environment.`);
  }
  return { ...deployed, vars };
}
