import type { Book } from '@ajuste/book';
import { Refusal } from '@ajuste/calendar';
import { openBook } from '@ajuste/library';
import type { BookOptions } from './options';
import { tell } from './terminal';

export async function withBook<Result>(options: BookOptions, work: (book: Book) => Promise<Result>): Promise<Result> {
  const { data, logUrl, projectionsUrl, wait } = options;
  const book = await openBook({ data, logUrl, projectionsUrl, waitMs: wait * 1000, onWarning: tell });
  try {
    return await work(book);
  } finally {
    await book.dispose();
  }
}

/** A store's URL may hold a password, so it is never shown. */
function noBook({ data, logUrl }: BookOptions): string {
  const place = logUrl === undefined ? `at ${data}` : 'in that log';
  return `There is no book ${place}. The first import makes one; --data or AJUSTE_DATA names another folder.`;
}

/** For a report, which is then empty. */
export function readingBook(options: BookOptions, work: (book: Book) => Promise<void>): Promise<void> {
  return withBook(options, async (book) => {
    if ((await book.head()).records === 0) tell(noBook(options));
    await work(book);
  });
}

/** For work whose success on a mistyped folder would mislead. */
export function refuseNoBook(options: BookOptions, { records }: { readonly records: number }): void {
  if (records === 0) throw new Refusal(noBook(options), 'not_found');
}
