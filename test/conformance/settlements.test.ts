import { readPublished } from '@ajuste/formats';
import { beforeAll, expect, test } from 'vitest';
import { closedOn, opening, prices } from '../contracts/desk';
import { describeWithShared, sharedPath, sharedRows } from '../support/shared';
import { deskWithPublishedFigures, exceptions, keyOf } from './published';

describeWithShared("B3's settlement prices", () => {
  let book;
  beforeAll(async () => ({ book } = await deskWithPublishedFigures()));

  test('every figure that can be checked matches, but for the known exceptions', async () => {
    const checks = await book.reconcile(await readPublished(sharedPath('data/settlements.csv'), {}));
    const known = exceptions();

    const differing = checks.filter(({ status }) => status === 'differs');
    expect(new Set(differing.map(keyOf))).toEqual(known);
    expect(known.size).toBe(79);

    const matches = checks.filter((check) => check.status === 'match' && !known.has(keyOf(check)));
    const count = (name) => matches.filter(({ field }) => field === name).length;
    expect(['price', 'previous_price', 'adjustment_per_contract'].map(count)).toEqual([12_049, 44_372, 8_862]);

    const firstDays = checks.filter(({ field, published }) => field === 'previous_price' && Number(published) === 0);
    expect(firstDays.map(({ status }) => status)).toEqual(Array(82).fill('unchecked'));
  });

  // Two are a new maturity's second day, and two are the worst days of 2020.
  test('raise next to no alert', async () => {
    expect((await book.alerts({})).map((alert) => `${keyOf(alert)} ${alert.kind}`)).toEqual([
      '2020-01-23 DI1F35 price_jump',
      '2020-03-12 DI1F35 price_jump',
      '2020-04-24 DI1F35 price_jump',
      '2021-01-14 DI1F36 price_jump',
    ]);
  });

  // The session before is not in the file, but IAP's previous price is not corrected: it is that session's price.
  test("IAP's rows of 2015 give B3's variation, and its cash at 50 reais a point", async () => {
    const rows = sharedRows('data/settlements.csv').filter(({ ticker }) => ticker.startsWith('IAP'));
    const facts = rows.map(({ date, ticker, previous_price, price }) => [
      opening('2014-12-30', ticker, 1),
      prices(ticker, { '2014-12-30': previous_price, [date]: price }),
    ]);
    const desk = await closedOn('2015-01-02', facts);
    const given = rows.map((row) => Object.fromEntries(Object.entries(row).filter(([, cell]) => cell !== '')));
    const checks = await desk.book.reconcile({ kind: 'prices', rows: given });
    expect(checks.map(({ status }) => status)).toEqual(Array(9).fill('match'));
    expect(await desk.ledger({ ticker: 'IAPK15' }, ['amount'])).toEqual([rows[0].adjustment_per_contract]);
  });
});
