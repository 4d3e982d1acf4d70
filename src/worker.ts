export { app as default } from "./http/app.ts";
export { Job, Owner, Study } from "./jobs/index.ts";
