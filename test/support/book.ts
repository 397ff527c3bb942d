import { Book } from '@ajuste/book';
import { openSqliteLog } from '@ajuste/log';
import { sourceOf as sourceOfFacts } from '@ajuste/positions';
import { openSqliteProjections } from '@ajuste/projections';

/** SQLite stores that stay in memory while they are small. They have no lock, so use them from one task at a time. */
export function transientStores() {
  return { log: openSqliteLog(), projections: openSqliteProjections() };
}

/** A book whose today is far enough ahead for any test's dates. */
export function bookOn(stores = transientStores(), options = {}) {
  return new Book(stores, {
    scratch: async () => transientStores(),
    now: () => new Date('2099-12-01T12:00:00Z'),
    ...options,
  });
}

/** Facts as they would be in a JSON Lines file. */
export const sourceOf = (rawFacts, name = 'facts.jsonl') => sourceOfFacts(name, rawFacts);

export function record(book, rawFacts, { file, ...options } = {}) {
  return book.record([sourceOf(rawFacts, file)], { by: 'tester', ...options });
}

/** Closes up to a date, and fails if the close stops short of it. */
export async function close(book, date) {
  const report = await book.closeSessions(date, { by: 'tester' });
  if (report.stopped) throw new Error(`The close stopped: ${JSON.stringify(report.stopped, null, 2)}`);
  return report;
}

/** All the rows of a report that comes in chunks. */
export async function all(chunks) {
  const rows = [];
  for await (const chunk of chunks) for (const row of chunk) rows.push(row);
  return rows;
}

export async function exportedLines(book) {
  let text = '';
  for await (const chunk of book.exportLog()) text += chunk;
  return text.trimEnd().split('\n');
}

export async function* streamOf(items) {
  yield* items;
}
