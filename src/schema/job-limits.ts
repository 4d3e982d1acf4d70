export const JOB_LIMITS = {
  /** After the last change to a job or study. */
  retentionDays: 30,
  waitSeconds: 30,
  pageSize: 100,
  idempotencyKeyLength: 255,
  studyProblems: 100,
  studyRuns: 10_000,
  /** Each run of a study stores its own copy of its problem. */
  studyBytes: 1e9,
} as const;
