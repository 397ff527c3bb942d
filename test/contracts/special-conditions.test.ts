import { describe, expect, test } from 'vitest';
import { all } from '../support/book';
import { buy, closedOn, deskWith, opening, prices, rates, sell, transfer } from './desk';
import { DAP, DAP_2005, DDI, DI1, DIL, IAP, IAP_2005, without } from './last-days';

// Each account is long 10 in price from the first day. An expected carry is its reference price and its amount.
// See last-days.ts for the market and for where the figures come from.

const FUTURES = [
  {
    name: 'DI1',
    ...DI1,
    ordinary: ['99950.16 -0.60', '99974.71 0.90', '100000.34 -3.40'],
    overHoliday: { withDi: '99974.77 0.30', withoutDi: '99950.16 246.40' },
    closedOutAtFirstPrice: '99974.71 -482.10',
    withDiOfNine: '99984.28 -94.80',
    doubled: ['2', '99974.71 1.80'],
    expiryDeclaredHoliday: '100000.00 100000.34 -3.40',
  },
  {
    name: 'DDI',
    ...DDI,
    ordinary: ['99908.66 -2662.00', '99905.05 13276.40', '100012.84 -349.20'],
    overHoliday: { withDi: '100003.36 10613.50', withoutDi: '99908.66 13187.90' },
    closedOutAtFirstPrice: '99905.05 36438.10',
    withDiOfNine: '99914.62 13017.20',
    doubled: ['1', '99905.05 26552.80'],
    expiryDeclaredHoliday: '100000.00 100012.84 -349.20',
  },
  {
    name: 'DAP',
    ...DAP,
    ordinary: ['100002.92 872.80', '100031.46 -60.30', '99998.08 28.50'],
    overHoliday: { withDi: '99972.65 813.10', withoutDi: '99948.05 1178.50' },
    closedOutAtFirstPrice: '100031.46 796.60',
    withDiOfNine: '100041.05 -202.70',
    doubled: ['0.0005', '100031.46 -120.60'],
    expiryDeclaredHoliday: '100000.00 99998.08 28.50',
  },
  {
    name: 'DAP of 2005',
    ...DAP_2005,
    ordinary: ['99902.97 166.00', '99942.04 207.00', '99999.66 4.30'],
    overHoliday: { withDi: '99950.27 100.90', withoutDi: '99895.73 803.90' },
    closedOutAtFirstPrice: '99942.04 -897.80',
    withDiOfNine: '99921.65 469.90',
    doubled: ['0.001', '99942.04 414.10'],
    expiryDeclaredHoliday: '100000.00 99991.10 114.70',
  },
  {
    name: 'IAP',
    ...IAP,
    ordinary: ['5941.500 406.20', '5943.125 -93.70', '5942.750 365.00'],
    overHoliday: { withDi: '5941.500 312.50', withoutDi: '5941.500 312.50' },
    closedOutAtFirstPrice: '5943.125 -406.20',
    doubled: ['50', '5943.125 -187.50'],
    expiryDeclaredHoliday: '5944.210 5942.750 365.00',
  },
  {
    name: 'IAP of 2005',
    ...IAP_2005,
    ordinary: ['2578.500 300.00', '2579.100 75.00', '2579.250 15.00'],
    overHoliday: { withDi: '2578.500 375.00', withoutDi: '2578.500 375.00' },
    closedOutAtFirstPrice: '2579.100 -300.00',
    doubled: ['100', '2579.100 150.00'],
    expiryDeclaredHoliday: '2579.280 2579.250 15.00',
  },
  {
    name: 'DI Longo',
    ...DIL,
    ordinary: ['95990.00 223.50', '96012.35 -442.50', '95968.10 -278.50'],
    overHoliday: { withDi: '95990.00 -219.00', withoutDi: '95990.00 -219.00' },
    closedOutAtFirstPrice: '96012.35 -223.50',
    doubled: ['2', '96012.35 -885.00'],
    expiryDeclaredHoliday: '95975.60 95968.10 75.00',
    delivered: true,
  },
];

const holiday = (date, di_published) => ({ type: 'ExtraordinaryHoliday', date, di_published });
const amountOf = (carry) => carry.split(' ')[1];

describe.each(FUTURES)('$name', (future) => {
  const { ticker, first, second, third, expiry, after, later, settled, final, facts, ordinary } = future;
  const held = opening(first, ticker, 10);
  const carry = (date, price, rest) => `${date} ${ticker} carry_adjustment 10 ${price} ${rest}`;
  const liquidation = (date, price) => `${date} ${ticker} liquidation -10 ${price} 0.00`;
  const end = (date) => (future.delivered ? `${date} ${ticker} delivery -10 0.00` : liquidation(date, final));

  test('an extraordinary holiday with DI has no session, and its factor applies', async () => {
    const desk = await closedOn(third, held, without(facts, second, 'PriceSettled'), holiday(second, true));
    expect(await desk.ledger()).toEqual([carry(third, settled[2], future.overHoliday.withDi)]);
  });

  test('an extraordinary holiday without DI earns no interest, and needs no rate of that day', async () => {
    const market = facts.filter(({ date, index }) => date !== second || index === 'IPCA_PROJECTION');
    const desk = await closedOn(third, held, market, holiday(second, false));
    expect(await desk.ledger()).toEqual([carry(third, settled[2], future.overHoliday.withoutDi)]);
  });

  test.each([true, false])(
    'an extraordinary holiday on the expiry settles a session later, with no later rate (DI published: %s)',
    async (withDi) => {
      const market = facts.filter(({ date, type, index }) => {
        return date !== expiry || (type === 'RatePublished' && (withDi || index === 'IPCA_PROJECTION'));
      });
      const desk = await closedOn(after, held, market, holiday(expiry, withDi));
      // DI Longo takes its DI1's price on the session that is held: (95975.60 - 95968.10) x 10.
      const last = future.delivered ? carry(after, '95975.60', '95968.10 75.00') : carry(after, final, ordinary[2]);
      expect(await desk.ledger({ ticker, from: expiry })).toEqual([last, end(after)]);
      expect(await desk.ledger({ ticker, from: expiry }, ['effective_date', 'pay_date'])).toEqual([
        `${after} ${later}`,
        `${after} ${later}`,
      ]);
    },
  );

  test('a holiday declared for the expiry moves the expiry', async () => {
    const declared = { type: 'HolidayDeclared', date: expiry, calendar: 'national', known_from: third };
    const market = facts.filter(({ date, index }) => date !== expiry || index === 'IPCA_PROJECTION');
    const desk = await closedOn(after, held, market, declared);
    const [last, ended] = await desk.ledger({ ticker, from: expiry });
    expect(last).toBe(`${after} ${ticker} carry_adjustment 10 ${future.expiryDeclaredHoliday}`);
    expect(ended).toBe(end(after));
  });

  test("a postponed settlement waits unadjusted, then gets the original day's adjustment", async () => {
    const desk = await closedOn(after, held, facts, { type: 'SettlementPostponed', ticker, until: later });
    expect(await desk.ledger({ from: expiry })).toEqual([]);
    expect(await desk.positions()).toEqual([`A ${ticker} 10`]);

    await desk.close(later);
    expect(await desk.ledger({ ticker, from: expiry })).toEqual([carry(later, final, ordinary[2]), end(later)]);
    expect(await desk.positions({ ticker })).toEqual([]);
  });

  test('a close-out at an arbitrated price adjusts to it and liquidates', async () => {
    const closeOut = { type: 'ContractClosedOut', ticker, date: third, price: settled[0] };
    const desk = await closedOn(after, held, facts, closeOut);
    expect(await desk.ledger({ from: third })).toEqual([
      carry(third, settled[0], future.closedOutAtFirstPrice),
      liquidation(third, settled[0]),
    ]);
    expect(await desk.positions()).toEqual([]);
  });

  test('a close-out at the last price adjusts nothing and needs no rate', async () => {
    const closeOut = { type: 'ContractClosedOut', ticker, date: second };
    const desk = await closedOn(after, held, prices(ticker, { [first]: settled[0] }), closeOut);
    expect(await desk.ledger()).toEqual([liquidation(second, settled[0])]);
  });

  test('a settlement that was postponed can still be closed out at the last price', async () => {
    const postponed = { type: 'SettlementPostponed', ticker, until: later };
    const desk = await closedOn(expiry, held, facts, postponed);
    await desk.record({ type: 'ContractClosedOut', ticker, date: after });
    await desk.close(later);
    expect(await desk.ledger({ from: expiry })).toEqual([liquidation(after, settled[2])]);
  });

  test('an arbitrated price is an ordinary one, whose reason is kept', async () => {
    const isIt = (fact) => fact.ticker === ticker && fact.date === second;
    const market = facts.map((fact) => (isIt(fact) ? { ...fact, reason: 'arbitrated by B3' } : fact));
    const desk = await closedOn(second, held, market);
    expect(await desk.ledger()).toEqual([carry(second, settled[1], ordinary[0])]);
    const { inputs } = await desk.book.explain((await desk.entries())[0].entry_id);
    expect(inputs.map(({ fact }) => fact?.reason)).toContain('arbitrated by B3');
  });

  if (future.withDiOfNine) {
    test('an arbitrated rate stands in for the DI that was not published', async () => {
      const desk = await deskWith(
        held,
        facts.filter(({ date, index }) => date !== second || index !== 'DI'),
      );
      expect(await desk.tryClose(third)).toMatchObject({ date: third, missing: [{ input: 'DI', date: second }] });
      await desk.record({ type: 'RatePublished', date: second, index: 'DI', value: '9', reason: 'arbitrated by B3' });
      await desk.close(third);
      expect(await desk.ledger({ date: third })).toEqual([carry(third, settled[2], future.withDiOfNine)]);
    });
  }

  test('a change of the point holds from its date', async () => {
    const [point_value, doubled] = future.doubled;
    const change = { type: 'TermsChanged', contract: ticker.slice(0, 3), from: third, point_value };
    const desk = await closedOn(third, held, facts, change);
    expect(await desk.ledger()).toEqual([carry(second, settled[1], ordinary[0]), carry(third, settled[2], doubled)]);
  });

  if (!facts.some(({ index }) => index === 'IPCA')) return;

  // In the new base every index number is half of what it was.
  const halved = (figure) => String((Number(figure.replace('.', '')) * 5) / 10 ** (figure.split('.')[1].length + 1));
  const lastIpca = facts.findLast(({ index }) => index === 'IPCA');

  test('a rebased IPCA moves no money', async () => {
    const rebased = { type: 'IndexRebased', date: third, first_month: lastIpca.date, old_value: '2', new_value: '1' };
    const market = facts.map((fact) => {
      if (fact === lastIpca) return { ...fact, value: halved(fact.value) };
      return fact.ticker?.startsWith('IAP') && fact.date >= third ? { ...fact, price: halved(fact.price) } : fact;
    });
    const desk = await closedOn(expiry, held, market, rebased);
    expect(await desk.ledger({ kind: 'carry_adjustment' }, ['amount'])).toEqual(ordinary.map(amountOf));
  });

  test('an IPCA revised after the expiry changes nothing that has expired', async () => {
    const desk = await closedOn(expiry, held, facts);
    const revisions = facts.filter(({ index }) => index === 'IPCA');
    await desk.record(revisions.map((fact) => ({ ...fact, value: '6000', revise: true, reason: 'revised by IBGE' })));
    await desk.close(after);
    expect(await desk.ledger({}, ['amount'])).toEqual([...ordinary.map(amountOf), '0.00']);
  });
});

describe('a late or revised IPCA', () => {
  const september = IAP.facts.find(({ date }) => date === '2021-09');
  const held = opening(IAP.third, 'IAPV21', 1000);

  // One contract gains 36.50. Two business days at 50% a year are 36.50 x (1.5^(2/252) - 1) = 0.1176..., cut to 0.11.
  test('IAP waits for a late IPCA, and may be paid an opportunity cost', async () => {
    const desk = await deskWith(held, without(IAP.facts, '2021-09'));
    expect((await desk.tryClose(IAP.expiry)).missing).toMatchObject([{ input: 'IPCA', date: '2021-09' }]);

    await desk.record({ type: 'SettlementPostponed', ticker: 'IAPV21', until: IAP.later, opportunity_rate: '50' });
    await desk.close(IAP.after);
    await desk.record(september);
    await desk.close(IAP.later);
    expect(await desk.ledger()).toEqual([
      '2021-10-19 IAPV21 carry_adjustment 1000 5944.210 5942.750 36500.00',
      '2021-10-19 IAPV21 opportunity_cost 1000 110.00',
      '2021-10-19 IAPV21 liquidation -1000 5944.210 0.00',
    ]);
  });

  test('the opportunity cost stays with the account that had the adjustment, if it then transfers the position', async () => {
    const postponed = { type: 'SettlementPostponed', ticker: 'IAPV21', until: IAP.later, opportunity_rate: '50' };
    const desk = await closedOn(IAP.later, held, IAP.facts, postponed, transfer(IAP.later, 'IAPV21', 1000, 'A', 'B'));
    expect(await desk.ledger({ kind: 'opportunity_cost' }, ['account', 'quantity', 'amount'])).toEqual([
      'A 1000 110.00',
    ]);
  });

  test('no other contract has an opportunity cost', async () => {
    const desk = await deskWith(DAP.facts);
    const postponed = { type: 'SettlementPostponed', ticker: 'DAPV21', until: DAP.later, opportunity_rate: '6' };
    expect(await desk.offer(postponed)).toMatchObject([
      { result: 'invalid', problems: [{ field: 'opportunity_rate' }] },
    ]);
  });

  // (5945.00 - 5942.750) x 25 x 1000
  test('a revision recorded before the close of the expiry counts', async () => {
    const desk = await closedOn(IAP.third, held, IAP.facts);
    await desk.record({ ...september, value: '5945.00', revise: true, reason: 'revised by IBGE' });
    await desk.close(IAP.expiry);
    expect(await desk.ledger({ kind: 'carry_adjustment' }, ['price', 'amount'])).toEqual(['5945.000 56250.00']);
  });
});

describe('day counts', () => {
  const pusWith = async (notice) => {
    const market = [prices('DI1F23', { [DI1.first]: '89700', [DI1.second]: '89750' }), rates('DI', { [DI1.first]: 6 })];
    const trades = [DI1.first, DI1.second].map((day) => buy(day, 'DI1F23', 1, '9.000'));
    const desk = await closedOn(DI1.second, market, trades, notice);
    return desk.ledger({ kind: 'trade_adjustment' }, ['reference_price']);
  };
  const declared = (calendar) => ({ type: 'HolidayDeclared', date: '2022-03-10', calendar, known_from: DI1.second });

  // 317 days on the first day. The next has 316, or 315 without the new holiday.
  test('a new national holiday shortens the count of the trades made once it is known', async () => {
    expect(await pusWith(declared('national'))).toEqual(['89726.32', '89787.71']);
  });

  test('a closure of B3 alone and an extraordinary holiday leave the count', async () => {
    expect(await pusWith(declared('b3'))).toEqual(['89726.32', '89757.01']);
    expect(await pusWith(holiday('2022-03-10', false))).toEqual(['89726.32', '89757.01']);
  });
});

test('two extraordinary holidays in a row still give the adjustment of the original expiry', async () => {
  const holidays = [DDI.expiry, DDI.after].map((date) => holiday(date, false));
  const desk = await closedOn(DDI.later, DDI.facts, opening(DDI.third, 'DDIV21', 10), holidays);
  expect(await desk.ledger({}, ['date', 'amount'])).toEqual(['2021-10-05 -349.20', '2021-10-05 0.00']);
});

test('a settlement postponed for months needs nothing published in between', async () => {
  const postponed = { type: 'SettlementPostponed', ticker: 'DAPV21', until: '2022-01-15' };
  const desk = await closedOn('2022-01-17', DAP.facts, opening(DAP.third, 'DAPV21', 10), postponed);
  expect(await desk.ledger({}, ['date', 'amount'])).toEqual(['2022-01-17 28.50', '2022-01-17 0.00']);
});

test('cash due on a day that becomes a holiday is shown on the next session', async () => {
  const desk = await closedOn(DI1.first, without(DI1.facts, DI1.second), sell(DI1.first, 'DI1V21', 10, '6.300'));
  await desk.record(holiday(DI1.second, false));
  expect(await desk.ledger({}, ['pay_date'])).toEqual([DI1.second]);
  expect(await all(desk.book.statement({}))).toMatchObject([{ pay_date: DI1.third, amount: '-7.90' }]);
});

// 96001.00 - 95940.25 = 60.75 a contract, since the DI1 is taken at the price of the original day.
test("a postponed DI Longo is delivered at the original day's price, and the DI1 is adjusted from there", async () => {
  const postponed = { type: 'SettlementPostponed', ticker: 'DILV21', until: DIL.later };
  const desk = await closedOn(DIL.later, opening(DIL.third, 'DILV21', 10), DIL.facts, postponed);
  expect(await desk.ledger({ ticker: 'DI1J22' })).toEqual([
    '2021-10-05 DI1J22 trade_adjustment 10 96001.00 95940.25 607.50',
  ]);
});

test('the start of the current terms can be moved', async () => {
  const desk = await closedOn(
    '2015-06-02',
    opening('2015-05-29', 'IAPQ16', 1),
    prices('IAPQ16', { '2015-05-29': '4600', '2015-06-01': '4601', '2015-06-02': '4602' }),
    { type: 'TermsChanged', contract: 'IAP', from: '2015-06-02', edition: 'current' },
  );
  expect(await desk.ledger({}, ['date', 'amount'])).toEqual(['2015-06-01 50.00', '2015-06-02 25.00']);
});

test('a primary registration is booked like a trade, and marked', async () => {
  const registered = sell(DAP.first, 'DAPV21', 10, '-7.000', { primary_registration: true });
  const desk = await closedOn(DAP.first, DAP.facts, registered);
  expect(await desk.ledger({}, ['kind', 'quantity', 'amount', 'note'])).toEqual([
    'trade_adjustment 10 -19.70 primary registration',
  ]);
});

// An option, as the holiday moves no figure of its next session: nothing else has that session worked out again.
test('a position closed on a holiday that is withdrawn leaves the sessions after it', async () => {
  const [notice, call] = [holiday(DI1.second, true), 'D12F22C000800'];
  const desk = await closedOn(DI1.third, opening(DI1.first, call, 10), notice);
  expect(await desk.positions()).toEqual([`A ${call} 10`]);
  await desk.record({ ...notice, status: 'cancelled', reason: 'B3 did open' }, sell(DI1.second, call, 10, '250'));
  await desk.close(DI1.expiry);
  expect(await desk.positions({ date: DI1.third })).toEqual([]);
  expect(await desk.positions()).toEqual([]);
});
