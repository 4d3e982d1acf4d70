export { app as default } from "./http/app.ts";
export { Compute, Job, Owner, Repair, Study } from "./jobs/index.ts";
