import { expect, it } from "vitest";
import { studyAllowance } from "../../../src/jobs/owner/quota.ts";

it.each([
  ["half of the quota when alone", 32, 0, 0, 0, 16],
  ["the one slot there is", 1, 0, 0, 0, 1],
  ["what the owner's jobs leave", 32, 30, 0, 0, 2],
  ["an equal share, which another study has yet to give up", 32, 0, 1, 13, 3],
  ["no more than an equal share", 32, 0, 3, 0, 4],
  ["nothing after the quota was lowered", 4, 9, 1, 9, 0],
])("a study is allowed %s", (_, quota, jobs, otherStudies, theirSlots, allowed) => {
  const studies = { running: otherStudies, slots: theirSlots };
  expect(studyAllowance(quota, { running: jobs, slots: jobs }, studies)).toBe(allowed);
});
