export const RUN_LIMITS = {
  /** The work units that one request may spend: about a nanosecond each. */
  requestWork: 4e9,
  maxEvaluations: 1e9,
  defaultEvaluationsPerDimension: 10_000,
  startPoints: 256,
  batchSize: 256,
  traceRows: 500,
  archiveSize: 15,
  minima: 100,
  defaultGapTolerance: 1e-4,
} as const;
