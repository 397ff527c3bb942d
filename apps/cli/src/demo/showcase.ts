import { resolve } from 'node:path';
import type { Progress } from '@ajuste/book';
import { readFacts } from '@ajuste/formats';
import { openBook } from '@ajuste/library';
import { DEFAULT_DATA } from '../options';
import { withProgress } from '../progress';
import { print } from '../terminal';
import { writeSessions } from './files';
import { OPEN_SESSION, sessions, TICKERS } from './large-book';
import type { Run } from './tour';

const by = 'demo';

async function fillBook(onProgress: (progress: Progress) => void): Promise<void> {
  const files = [...writeSessions(sessions(), TICKERS)];
  const book = await openBook({ data: DEFAULT_DATA });
  try {
    for (const [done, [date, paths]] of files.entries()) {
      onProgress({ unit: 'sessions', done, total: files.length });
      const isOpen = date === OPEN_SESSION;
      const sources = paths.filter((path) => !isOpen || path.endsWith('trades.csv')).map((path) => readFacts(path));
      await book.record(sources, { by });
      const { stopped } = isOpen ? {} : await book.closeSessions(date, { by });
      if (stopped) throw new Error(`The made-up book cannot be closed: ${JSON.stringify(stopped)}`);
    }
  } finally {
    await book.dispose();
  }
}

/** Serves the larger made-up book from the current folder until the user stops it. */
export async function showcase(run: Run, port: number | undefined): Promise<void> {
  print('Ajuste demo. Making a book of seven weeks, in which every member, trade, rate and price is made up.');
  await withProgress('Closing', fillBook);
  print(`${OPEN_SESSION} still lacks its rates and prices. To close it, upload them from ${resolve(OPEN_SESSION)}`);
  for (const role of ['operator', 'auditor', 'member --member ALFA']) {
    print('', `$ ajuste token create --role ${role}`);
    await run('token', 'create', '--role', ...role.split(' '));
  }
  print('', 'Sign in with one of these tokens. Ctrl+C stops the server.');
  await run('serve', '--log-level', 'warn', ...(port === undefined ? [] : ['--port', String(port)]));
}
