export { Job } from "./job/job.ts";
export { Owner } from "./owner/owner.ts";
export { Study } from "./study/study.ts";
