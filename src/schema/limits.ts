export const REQUEST_LIMITS = {
  /** Room for the largest data set at full precision, small beside an isolate's 128 MB. */
  bodyBytes: 8 * 1024 * 1024,
  /** Parsed JSON can take twenty times its text, so its parts are counted first. */
  bodyValues: 1_000_000,
  bodyContainers: 300_000,
  bodyDepth: 32,
  seedLength: 256,
  evaluatePoints: 100_000,
  /** The numbers in one answer of /v1/evaluate. */
  evaluateNumbers: 500_000,
  reportedFaults: 20,
} as const;
