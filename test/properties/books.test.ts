import { describe, expect, onTestFinished, test } from 'vitest';
import { checkEntries, lineOf } from '../simulation/checks';
import { drawBook } from '../simulation/draw/book';
import { KEYS } from '../simulation/model/history';
import { recompute } from '../simulation/model/ledger';
import { num } from '../simulation/model/numbers';
import { randomOf } from '../simulation/random';
import { all, bookOn, close, exportedLines, record, streamOf } from '../support/book';

/** A range that has every type of fact in it. */
const SEEDS = Array.from({ length: 30 }, (_, index) => index + 23);

const BOOKS = SEEDS.map((seed) => ({ seed, ...drawBook(randomOf(seed), { balanced: true }) }));

function emptyBook() {
  const book = bookOn();
  onTestFinished(() => book.dispose());
  return book;
}

async function closedBook(files, closes) {
  const book = emptyBook();
  for (const facts of files) await record(book, facts);
  for (const day of closes) await close(book, day);
  return book;
}

/** The totals that are not zero. */
function totals(rows, keyOf, field) {
  const sums = new Map();
  for (const row of rows) sums.set(keyOf(row), num(row[field]).plus(sums.get(keyOf(row)) ?? 0));
  return Object.fromEntries([...sums].filter(([, sum]) => !sum.isZero()).map(([key, sum]) => [key, sum.toFixed()]));
}

/** Cuts facts into files, in order. */
function inFiles(random, facts) {
  const files = [[]];
  for (const fact of facts) (random.chance(0.06) ? (files[files.length] = []) : files.at(-1)).push(fact);
  return files.filter((file) => file.length > 0);
}

/**
 * Any order, but for what the log's order decides. Trades of one time are matched as day trades in that order, so
 * trades and allocations keep theirs; and a notice must come before the facts that only it makes possible.
 */
function reordered(random, facts) {
  const [trades, allocations] = ['TradeExecuted', 'TradeAllocated'].map((type) =>
    facts.filter((fact) => fact.type === type),
  );
  const queues = { TradeExecuted: trades, TradeAllocated: allocations };
  const movesADate = ({ type }) => /Holiday|Postponed|TermsChanged/.test(type);
  const rest = random.shuffled(facts.filter((fact) => !movesADate(fact)));
  return [...facts.filter(movesADate), ...rest.map((fact) => queues[fact.type]?.shift() ?? fact)];
}

test('the drawn books have every type of fact among them', () => {
  const types = new Set(BOOKS.flatMap(({ facts }) => facts.map(({ type }) => type)));
  expect([...types].sort()).toEqual(Object.keys(KEYS).sort());
});

describe.each(BOOKS)('the book of seed $seed, which holds both sides', ({ seed, facts, sessions }) => {
  const last = sessions.at(-1);
  let ledger;
  /** Of one import and one close. */
  const plainLedger = () => (ledger ??= closedBook([facts], [last]).then((book) => all(book.ledger())));

  test('equals the model, and nets to zero in each ticker each day, fees aside', async () => {
    const entries = await plainLedger();
    checkEntries(entries, recompute(facts, last));
    const between = entries.filter(({ kind }) => kind !== 'fee');
    const byDayAndTicker = ({ date, ticker }) => `${date} ${ticker}`;
    expect(between.some(({ amount }) => amount !== '0.00')).toBe(true);
    expect(totals(between, byDayAndTicker, 'amount')).toEqual({});
    expect(totals(between, byDayAndTicker, 'quantity')).toEqual({});
  });

  test('is the same whatever the order and grouping of its imports', async () => {
    const random = randomOf(-seed);
    const book = await closedBook(inFiles(random, reordered(random, facts)), [last]);
    const lines = (entries) => entries.map(lineOf).sort();
    expect(lines(await all(book.ledger()))).toEqual(lines(await plainLedger()));
  });

  test('has the same cash, fees aside, whatever the order of its trades', async () => {
    const book = await closedBook([randomOf(-seed).shuffled(facts)], [last]);
    const cash = (entries) =>
      totals(
        entries.filter(({ kind }) => kind !== 'fee'),
        ({ date, member, account, ticker, kind }) => [date, member, account, ticker, kind].join(' '),
        'amount',
      );
    expect(cash(await all(book.ledger()))).toEqual(cash(await plainLedger()));
  });

  test('has the same entries closed day by day, rebuilt, and restored from its export', async () => {
    const book = await closedBook([facts], sessions);
    expect(await all(book.ledger())).toEqual(await plainLedger());
    await book.rebuild();
    expect(await all(book.ledger())).toEqual(await plainLedger());
    const copy = emptyBook();
    await copy.restore(streamOf(await exportedLines(book)), 'export.jsonl');
    expect(await all(copy.ledger())).toEqual(await plainLedger());
  });
});
