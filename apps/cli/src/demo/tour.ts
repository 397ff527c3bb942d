import { print } from '../terminal';
import { writeSessions } from './files';
import { SESSIONS, TICKERS } from './small-book';

/** Runs one of the program's own commands in the current folder. */
export type Run = (...args: string[]) => Promise<void>;

export async function tour(run: Run, keptIn: string | undefined): Promise<void> {
  const files = writeSessions(SESSIONS, TICKERS);
  const step = async (command: string, ...comment: string[]): Promise<void> => {
    print('', comment, `$ ajuste ${command}`);
    const expand = (word: string): string[] => (word.endsWith('/*') && files.get(word.slice(0, -2))) || [word];
    await run(...command.split(' ').flatMap(expand));
  };

  print('Ajuste demo. Every member, trade, rate and price here is made up, and no book of yours is touched.');
  print('', '== Part 1: DI1, DDI and DAP, across a holiday and an expiry ==');
  await step(
    'run 2024-12-27/*',
    "One command takes a day's trades, rates and settlement prices, closes the session and prints the cash due.",
  );
  await step(
    'run 2024-12-30/* 2025-01-02/*',
    'Two more sessions. B3 is shut on 31 December and 1 January, so the cash of the 30th is paid on 2 January.',
  );
  await step(
    'ledger --member ALFA --date 2025-01-02',
    'DI1F25 expires on 2 January: it is adjusted to 100,000 and liquidated.',
  );
  await step('positions --member ALFA', 'Positions are kept in PU, so a buyer of the rate is short.');
  await step('statement --member ALFA --by account', 'A positive amount is received.');
  await step(
    'explain 20250102.ALFA.1001.DI1F27.carry',
    'Every amount can be explained. This one has two days of interest: 31 December has a DI rate but no session.',
  );

  print('', '== Part 2: DI Longo, IAP and an exercise ==');
  await step(
    'ledger --member BETA --date 2025-01-02',
    'On the same day DI Longo delivers into DI1N25, a call on that future is exercised, and IAP is adjusted.',
  );
  await step('positions --member BETA');

  print('', '== What to try next ==', '');
  print(
    keptIn === undefined
      ? [
          '  ajuste demo --keep trial    keep this book, with the files of three more sessions, in ./trial',
          '  ajuste demo --serve         open a larger made-up book in the dashboard',
          '  ajuste help run             start on your own files',
          '',
          'In a clone of the repository, write "node dist/cli.js" for "ajuste".',
        ]
      : [
          `The book and its files are kept in ${keptIn}. In that folder:`,
          '  ajuste status               what the next close lacks',
          '  ajuste run 2025-01-03/*     the next session',
          '  ajuste verify               replay the log and check every entry',
        ],
  );
}
