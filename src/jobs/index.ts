import { DurableObject } from "cloudflare:workers";
import type { JobsEnv } from "./env.ts";

export class Job extends DurableObject<JobsEnv> {}
export class Owner extends DurableObject<JobsEnv> {}
export class Study extends DurableObject<JobsEnv> {}
