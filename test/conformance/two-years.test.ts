import { expect, test } from 'vitest';
import { sell } from '../contracts/desk';
import { describeWithShared, sharedRows } from '../support/shared';
import { deskWithPublishedFigures, exceptions, keyOf } from './published';

const [FIRST, LAST] = ['2020-01-02', '2021-11-29'];

/** B3 sometimes prints cash with more decimals, or fewer. */
const inCents = (cash) => BigInt(`${cash}${cash.includes('.') ? '' : '.'}00`.replace(/\.(\d\d).*/, '$1'));

describeWithShared("two years of B3's sessions", () => {
  test('one contract of every series is carried to the cent, through every expiry', async () => {
    const rows = sharedRows('data/settlements.csv').filter(({ date }) => FIRST <= date && date <= LAST);
    const [firstRows, lastRows] = [rows.toReversed(), rows].map((all) => new Map(all.map((row) => [row.ticker, row])));
    // A series that expires on the first session can no longer be traded.
    const traded = [...firstRows.values()].filter((row) => row !== lastRows.get(row.ticker) || row.date > FIRST);

    const desk = await deskWithPublishedFigures();
    await desk.record(traded.map(({ date, ticker }) => sell(date, ticker, 1, '5')));
    await desk.close(LAST);
    expect(await desk.book.sessions()).toHaveLength(474);

    const carried = new Map((await desk.entries({ kind: 'carry_adjustment' })).map((entry) => [keyOf(entry), entry]));
    const known = exceptions();
    const expected = rows.filter((row) => row !== firstRows.get(row.ticker));
    expect(new Set(carried.keys())).toEqual(new Set(expected.map(keyOf)));

    const checkable = expected.filter((row) => !known.has(keyOf(row)));
    const withCash = checkable.filter((row) => row.adjustment_per_contract !== '');
    const entryOf = (row) => carried.get(keyOf(row));
    expect(checkable.filter((row) => entryOf(row).price !== row.price)).toEqual([]);
    expect(checkable.filter((row) => entryOf(row).reference_price !== row.previous_price)).toEqual([]);
    expect(withCash.filter((row) => inCents(entryOf(row).amount) !== inCents(row.adjustment_per_contract))).toEqual([]);
    expect([checkable.length, withCash.length]).toEqual([42_781, 6_622]);

    const ends = traded.map(({ ticker }) => lastRows.get(ticker));
    const liquidated = (await desk.entries({ kind: 'liquidation' })).map(keyOf);
    expect(liquidated.sort()).toEqual(
      ends
        .filter(({ date }) => date < LAST)
        .map(keyOf)
        .sort(),
    );
    expect(await desk.positions()).toHaveLength(ends.filter(({ date }) => date === LAST).length);
  });
});
