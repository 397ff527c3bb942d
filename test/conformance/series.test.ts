import { addMonths, Calendar } from '@ajuste/calendar';
import { futureOf, listingOn, puOfRate, seriesOf } from '@ajuste/contracts';
import { expect, test } from 'vitest';
import { describeWithShared, sharedRows } from '../support/shared';

const calendar = new Calendar();

describeWithShared("series against B3's lists", () => {
  const dates = sharedRows('data/contract-dates.csv');
  const options = sharedRows('data/options.csv');

  test('every expiry is the one that B3 listed', () => {
    const ours = dates.map(({ ticker }) => [ticker, listingOn(seriesOf(ticker), '2026-03-10', calendar).expiry]);
    expect(ours).toEqual(dates.map(({ ticker, expiry }) => [ticker, expiry]));
    expect(ours).toHaveLength(212);
  });

  test("every last trading day is B3's, but for the one IAP that B3 rolled forward", () => {
    const listed = dates.filter((row) => row.last_trading_day);
    const differing = listed.flatMap(({ ticker, last_trading_day: published }) => {
      const ours = listingOn(seriesOf(ticker), '2014-04-02', calendar).lastTradingDay;
      return ours === published ? [] : [{ ticker, published, ours }];
    });
    expect(listed).toHaveLength(89);
    // 2018-07-15 was a Sunday, and the specification rolls back.
    expect(differing).toEqual([{ ticker: 'IAPQ18', published: '2018-07-16', ours: '2018-07-13' }]);
  });

  test("every option's ticker gives B3's expiry and strike, in a listed month", () => {
    const ours = options.map(({ date, ticker }) => {
      const { expiry, listed } = listingOn(seriesOf(ticker), date, calendar);
      return { ticker, expiry, strike: seriesOf(ticker).strike, listed };
    });
    expect(ours).toEqual(options.map(({ ticker, expiry, strike }) => ({ ticker, expiry, strike, listed: true })));
    expect(ours).toHaveLength(251);
  });

  // A call less a put is worth the strike's PU less the future's, discounted. Between two strikes the future drops
  // out, and what is left is the discount to the option's expiry, which the wrong future would miss by far.
  test.each(['D11F15', 'D12F15', 'D12N15', 'D13F15', 'D13F16'])(
    "B3's premiums of %s put the strike's PU on the future that the type names",
    (series) => {
      const premiums = new Map(options.map(({ ticker, premium }) => [ticker, Number(premium)]));
      const pairs = options
        .filter(({ ticker }) => ticker.startsWith(`${series}C`) && premiums.has(ticker.replace('C', 'P')))
        .map(({ ticker, expiry }) => {
          const { contract, month, strike } = seriesOf(ticker);
          const future = futureOf(contract.on, addMonths(month, contract.monthsToUnderlying));
          const pu = puOfRate(future, expiry, calendar, strike).toNumber();
          return { expiry, pu, callLessPut: premiums.get(ticker) - premiums.get(ticker.replace('C', 'P')) };
        });
      const [low, high] = [pairs[0], pairs.at(-1)];
      const discount = (low.callLessPut - high.callLessPut) / (low.pu - high.pu);
      const rate = discount ** (-252 / calendar.businessDays('2014-12-12', low.expiry)) - 1;
      // DI stood at 11.59% that day, and the curve rose from there.
      expect(rate).toBeGreaterThan(0.11);
      expect(rate).toBeLessThan(0.135);
    },
  );
});
