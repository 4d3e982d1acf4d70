import type { Use } from "./roster.ts";

/**
 * The slots that one study may hold. Studies together get half of the quota, in equal shares, which leaves the other
 * half to the owner's own jobs. `studies` counts the other studies only.
 */
export function studyAllowance(quota: number, jobs: Use, studies: Use): number {
  const pool = Math.ceil(quota / 2);
  const share = Math.ceil(pool / (studies.running + 1));
  return Math.max(0, Math.min(share, pool - studies.slots, quota - jobs.slots - studies.slots));
}
