import type { Verification } from '@ajuste/book';
import { withExistingBook } from '../book';
import { FAILED } from '../failure';
import type { BookOptions, ReportOptions } from '../options';
import { withProgress } from '../progress';
import { columnsOf, printProseOrRows } from '../report';
import { counted } from '../terminal';

const COLUMNS = columnsOf({
  ok: 'text',
  records: 'count',
  facts: 'count',
  sessions: 'count',
  entries: 'count',
  digest: 'text',
  difference: 'text',
});

const ADVICE = {
  log: 'The log is not as it was written. Keep this copy as evidence, and restore an export into another folder.',
  projections: 'Projections are derived from the log: "ajuste rebuild" makes them again.',
  digest: 'Either that digest is of another book, or this log has been rewritten or cut since.',
};

function verificationLines({ facts, sessions, entries, digest, difference }: Verification, kept?: string): string[] {
  if (difference) {
    const { where, session, record, cause } = difference;
    const place = [session && `session ${session}`, record !== null && `record ${record}`].filter(Boolean).join(', ');
    return [`Verification failed${place && ` at ${place}`}: ${cause}`, ADVICE[where]];
  }
  return [
    `Verified ${counted(facts, 'fact')}, ${counted(sessions, 'session')} and ${counted(entries, 'entry', 'entries')}.`,
    ...(kept ? ['The chain passes through the digest given.'] : []),
    `Latest digest: ${digest}`,
  ];
}

export function verifyBook(options: BookOptions & ReportOptions & { readonly digest?: string }): Promise<void> {
  const { digest } = options;
  return withExistingBook(options, async (book) => {
    const verification = await withProgress('Verifying', (onProgress) => book.verify({ digest, onProgress }));
    await printProseOrRows(options, verificationLines(verification, digest), COLUMNS, [verification]);
    if (!verification.ok) process.exitCode = FAILED;
  });
}
