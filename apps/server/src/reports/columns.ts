import type { Column } from '@ajuste/formats';

/** For the reports that only the API has. */
export function columnsOf(types: Readonly<Record<string, Column['type']>>): Column[] {
  return Object.entries(types).map(([name, type]) => ({ name, type }));
}
