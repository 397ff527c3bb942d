import type { Verification } from '@ajuste/book';
import { refuseNoBook, withBook } from '../book';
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

const IF_ALTERED = 'Keep this copy as evidence, and restore an export into another folder.';

function verificationLines({ facts, sessions, entries, digest, difference }: Verification, kept?: string): string[] {
  if (difference) {
    const { where, session, cause } = difference;
    const finding = `Verification failed${session === null ? '' : ` at the session of ${session}`}: ${cause}`;
    return where === 'log' ? [finding, IF_ALTERED] : [finding];
  }
  return [
    `Verified ${counted(facts, 'fact')}, ${counted(sessions, 'session')} and ${counted(entries, 'entry', 'entries')}.`,
    ...(kept ? ['The chain passes through the digest given.'] : []),
    `Latest digest: ${digest}`,
  ];
}

export function verifyBook(options: BookOptions & ReportOptions & { readonly digest?: string }): Promise<void> {
  const { digest } = options;
  return withBook(options, async (book) => {
    const verification = await withProgress('Verifying', (onProgress) => book.verify({ digest, onProgress }));
    if (verification.ok) refuseNoBook(options, verification);
    await printProseOrRows(options, verificationLines(verification, digest), COLUMNS, [verification]);
    if (!verification.ok) process.exitCode = FAILED;
  });
}
