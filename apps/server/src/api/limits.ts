/** The bounds on what one caller may ask. docs/api.md states them. */
export const LIMITS = {
  jsonMib: 8,
  factsPerBatch: 10_000,
  filesPerUpload: 100,
  defaultPage: 1000,
  maxPage: 10_000,
  streamsPerCaller: 16,
  /** These two are defaults, which `serve` has flags for. */
  uploadMib: 256,
  requestsPerMinute: 60_000,
} as const;
