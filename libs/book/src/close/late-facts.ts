import type { Day } from '@ajuste/calendar';
import { countsFrom, type FactOf } from '@ajuste/positions';
import type { Stored } from '../log/batch';
import { isStanding, type Journal } from '../log/journal';
import type { SessionSummary } from '../ports';

/** A fact that came after a close and concerns a session that was already closed. */
export interface LateFact {
  /** As it came: perhaps a withdrawal. */
  readonly version: Stored;
  /** What it states and what it takes out of force, each with the closed day from which it counts. */
  readonly effects: readonly { readonly fact: Stored<FactOf>; readonly from: Day }[];
}

/** The order of the log decides what is late; no clock does. */
export async function lateFacts(journal: Journal, last: SessionSummary): Promise<LateFact[]> {
  const late: LateFact[] = [];
  for (const { position, from, replaces } of await journal.rows('', last.position)) {
    if (replaces.length === 0 && (from === null || from > last.date)) continue;
    for (const version of (await journal.read(position)).facts()) {
      const replaced = version.replaces === undefined ? [] : [await journal.fact(version.replaces)];
      const effects = [version, ...replaced].filter(isStanding).flatMap((fact) => {
        const day = countsFrom(fact);
        return day !== undefined && day <= last.date ? [{ fact, from: day }] : [];
      });
      if (effects.length > 0) late.push({ version, effects });
    }
  }
  return late;
}
