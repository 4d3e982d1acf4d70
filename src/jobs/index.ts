export { Compute } from "./compute/compute.ts";
export { Job } from "./job/job.ts";
export { Owner } from "./owner/owner.ts";
export { Repair } from "./repair.ts";
export { Study } from "./study/study.ts";
