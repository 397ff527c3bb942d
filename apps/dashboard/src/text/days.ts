const DAY_MS = 86_400_000;

/** In UTC, where every day is as long as the next. What is not a day is left for the server to refuse. */
export function addDays(day: string, days: number): string {
  const time = Date.parse(day);
  return Number.isNaN(time) ? day : new Date(time + days * DAY_MS).toISOString().slice(0, 10);
}
