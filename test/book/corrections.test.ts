import { RULES } from '@ajuste/positions';
import { describe, expect, test } from 'vitest';
import { all, bookOn, close, record, transientStores } from '../support/book';
import { brief, MON, MARKET, TUE, opening, price, FRI, TICKER, trade, WED, THU } from './made-up';

const revising = { revise: true, reason: 'B3 corrected it' };

async function closedToFriday(facts, stores = transientStores()) {
  const book = bookOn(stores);
  await record(book, [...MARKET, ...facts]);
  await close(book, FRI);
  return book;
}

async function correctionsOnMonday(book) {
  await close(book, MON);
  expect((await book.verify()).difference).toBeNull();
  return (await all(book.ledger({ date: MON }))).filter(({ effective_date }) => effective_date < MON);
}

const causesOf = async (book, { entry_id }) =>
  (await book.explain(entry_id)).causes.map(({ type, file }) => `${type} ${file}`);

describe('the next close books', () => {
  test('a late trade, and reverses only the carry that it changes', async () => {
    const book = await closedToFriday([opening(1), opening(1, { account: 'B' })]);
    const before = await all(book.ledger());
    const dryRun = await record(book, [trade()], { dryRun: true });
    expect(dryRun).toMatchObject({
      late: 1,
      movements: [{ member: 'M', account: 'A', entries: 3, amount: '1000.00' }],
    });

    await record(book, [trade()], { file: 'late.csv' });
    const booked = await correctionsOnMonday(book);
    expect(booked.map(brief)).toEqual([
      `for ${THU} A sell.1 10 600.00`,
      `undo ${FRI} A carry -1 -40.00`,
      `for ${FRI} A carry 11 440.00`,
    ]);
    expect(await all(book.ledger({ to: FRI }))).toEqual(before);
    for (const entry of booked) expect(await causesOf(book, entry)).toEqual(['TradeExecuted late.csv']);
    expect((await book.explain(booked[1].reverses)).reversed_by).toBe(booked[1].entry_id);
  });

  test('a revised price on both sessions that read it, naming it and not the other late facts', async () => {
    const book = await closedToFriday([opening(2)]);
    await record(book, [price(WED, '80035.00')], { file: 'fix.csv', ...revising });
    await record(book, [trade({ account: 'other' })], { file: 'unrelated.csv' });
    const booked = (await correctionsOnMonday(book)).filter(({ account }) => account === 'A');
    expect(booked.map(brief)).toEqual([
      `undo ${WED} A carry -2 -40.00`,
      `for ${WED} A carry 2 50.00`,
      `undo ${THU} A carry -2 -60.00`,
      `for ${THU} A carry 2 50.00`,
    ]);
    for (const entry of booked) expect(await causesOf(book, entry)).toEqual(['PriceSettled fix.csv']);
  });

  test('a cancelled trade for the account that it was given up to', async () => {
    const { date, ticker, trade_id, side } = trade();
    const giveUp = {
      type: 'TradeAllocated',
      date,
      ticker,
      trade_id,
      side,
      allocation_id: 'g',
      quantity: 10,
      to_member: 'N',
      to_account: 'Z',
    };
    const book = await closedToFriday([trade(), giveUp]);
    await record(book, [trade({ status: 'cancelled' })], { file: 'bust.csv' });
    const booked = await correctionsOnMonday(book);
    expect(booked.map(brief)).toEqual([`undo ${THU} Z sell.1.g -10 -600.00`, `undo ${FRI} Z carry -10 -400.00`]);
    for (const entry of booked) expect(await causesOf(book, entry)).toEqual(['TradeExecuted bust.csv']);
  });

  test("an opening position from before the book's first close", async () => {
    const book = await closedToFriday([trade({ account: 'B' })]);
    await record(book, [opening(1)]);
    expect((await correctionsOnMonday(book)).map(brief)).toEqual([
      `for ${WED} A carry 1 20.00`,
      `for ${THU} A carry 1 30.00`,
      `for ${FRI} A carry 1 40.00`,
    ]);
    expect(await all(book.positions({ date: TUE }))).toMatchObject([{ account: 'A', quantity: 1, price: '80010.00' }]);
    expect(await all(book.positions({ date: TUE, as_of: FRI }))).toEqual([]);
  });

  test('a revision that reaches a thousand accounts', async () => {
    const accounts = Array.from({ length: 1000 }, (_, number) =>
      opening(number + 1, { account: `A${number}`, member: `M${number % 3}` }),
    );
    const book = await closedToFriday(accounts);
    await record(book, [price(FRI, '80101.00')], revising);
    const booked = await correctionsOnMonday(book);
    expect(booked).toHaveLength(2000);
    // One real more for each of 1 + 2 + ... + 1000 contracts.
    expect(booked.reduce((sum, { amount }) => sum + BigInt(amount.replace('.', '')), 0n)).toBe(50_050_000n);
  });
});

test("a correction to one account reads that account's rows and no other's", async () => {
  const stores = transientStores();
  const book = await closedToFriday([opening(1), opening(1, { account: 'B' })], stores);
  const scopes = [];
  for (const method of ['accounts', 'entries']) {
    const read = stores.projections[method].bind(stores.projections);
    stores.projections[method] = (run, scope, ...rest) => (scopes.push(scope), read(run, scope, ...rest));
  }
  await record(book, [trade()], { dryRun: true });
  expect(new Set(scopes.map(({ member, account }) => `${member} ${account}`))).toEqual(new Set(['M A']));
});

test("history tells a position's facts and entries in the order of the log", async () => {
  const book = await closedToFriday([trade(), trade({ trade_id: '2', account: 'B' })]);
  await record(book, [trade({ status: 'cancelled', reason: 'booked twice' })], { by: 'ops' });
  await close(book, MON);
  const story = await book.history({ member: 'M', account: 'A', ticker: TICKER });
  expect(
    story.map(({ fact, entry }) =>
      entry ? brief(entry) : `${fact.by}: ${fact.fact.status ?? fact.type}, ${fact.reason}`,
    ),
  ).toEqual([
    'tester: TradeExecuted, null',
    `${THU} A sell.1 10 600.00`,
    `${FRI} A carry 10 400.00`,
    'ops: cancelled, booked twice',
    `undo ${THU} A sell.1 -10 -600.00`,
    `undo ${FRI} A carry -10 -400.00`,
  ]);
});

describe('a new version of the rules', () => {
  // A made-up fix, by which every carry is a cent more.
  const [first] = RULES;
  const second = {
    ...first,
    version: 2,
    settleAccount(...inputs) {
      const { holdings, postings } = first.settleAccount(...inputs);
      return {
        holdings,
        postings: postings.map((posting) =>
          posting.slot === 'carry' ? { ...posting, amount: posting.amount + 1n } : posting,
        ),
      };
    },
  };

  test('leaves old closes verifiable, and books its difference as a correction', async () => {
    const stores = transientStores();
    await closedToFriday([trade()], stores);
    const upgraded = bookOn(stores, { rules: [first, second] });
    expect((await upgraded.verify()).ok).toBe(true);
    const booked = await correctionsOnMonday(upgraded);
    expect(booked.map(brief)).toEqual([`undo ${FRI} A carry -10 -400.00`, `for ${FRI} A carry 10 400.01`]);
    expect((await upgraded.explain(booked[0].entry_id)).formula).toContain('version 2 of the rules');
  });

  test('is refused by a release that does not have it', async () => {
    const stores = transientStores();
    const upgraded = bookOn(stores, { rules: [first, second] });
    await record(upgraded, [...MARKET, trade()]);
    await close(upgraded, FRI);
    await expect(close(bookOn(stores), MON)).rejects.toMatchObject({ code: 'incompatible' });
    await expect(bookOn(stores).verify()).rejects.toMatchObject({ code: 'incompatible' });
  });
});

test('positions warn while a late fact that would change them waits for the next close', async () => {
  const [stores, warnings] = [transientStores(), []];
  await closedToFriday([opening(1)], stores);
  const book = bookOn(stores, { onWarning: (warning) => warnings.push(warning) });
  await record(book, [trade()]);
  await all(book.positions({ date: WED }));
  await all(book.positions({ as_of: FRI }));
  expect(warnings).toEqual([]);
  expect(await all(book.positions())).toMatchObject([{ quantity: 1 }]);
  expect(warnings).toEqual([expect.stringContaining('next close')]);
});
