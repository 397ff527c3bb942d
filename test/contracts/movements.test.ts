import { describe, expect, test } from 'vitest';
import { allocation, buy, closedOn, opening, sell, transfer, withdrawn } from './desk';
import { DI1 } from './last-days';

// One DI1V21 sold at 6.300 on the first day loses 0.79. One carried loses 0.06 on the second day and gains 0.09 on
// the third.

const { first, second, third, expiry, facts } = DI1;
const FIELDS = ['member', 'account', 'kind', 'quantity', 'amount'];

describe('an allocation', () => {
  const fill = sell(first, 'DI1V21', 10, '6.300');

  test('splits a fill among accounts, and gives part up to another member', async () => {
    const desk = await closedOn(first, facts, fill, allocation(fill, '1', 3, 'B'), allocation(fill, '2', 5, 'X', 'N'));
    expect(await desk.ledger({}, [...FIELDS, 'trade_id'])).toEqual([
      `M A trade_adjustment 2 -1.58 ${fill.trade_id}`,
      `M B trade_adjustment 3 -2.37 ${fill.trade_id}`,
      `N X trade_adjustment 5 -3.95 ${fill.trade_id}`,
    ]);
  });

  test('may come before its trade, and may take all of it', async () => {
    const desk = await closedOn(first, facts, allocation(fill, '1', 10, 'B'), fill);
    expect(await desk.ledger({}, FIELDS)).toEqual(['M B trade_adjustment 10 -7.90']);
    expect(await desk.positions()).toEqual(['B DI1V21 10']);
  });

  test('takes its day trade and its fees to the receiving account', async () => {
    const schedule = [{ fee: 'exchange', per_contract: '1', day_trade_per_contract: '0.25' }];
    const desk = await closedOn(
      first,
      facts,
      { type: 'FeeScheduleSet', contract: 'DI1', from: first, schedule },
      fill,
      allocation(fill, '1', 10, 'B'),
      buy(first, 'DI1V21', 4, '6.300'),
      buy(first, 'DI1V21', 3, '6.300', { account: 'B' }),
    );
    expect(await desk.ledger({ kind: 'fee' }, ['account', 'day_trade_quantity', 'amount'])).toEqual([
      'A 0 -4.00',
      'B 3 -7.75',
      'B 3 -0.75',
    ]);
  });

  test('goes with its trade when that is cancelled', async () => {
    const desk = await closedOn(first, facts, fill, allocation(fill, '1', 3, 'B'));
    expect(await desk.positions()).toEqual(['A DI1V21 7', 'B DI1V21 3']);
    await desk.record(withdrawn(fill));
    await desk.close(second);
    expect(await desk.positions()).toEqual([]);
  });
});

describe('a transfer', () => {
  test("moves contracts after the day's adjustment, and the receiver carries them from there", async () => {
    const moved = transfer(second, 'DI1V21', 4, 'A', 'X', { to_member: 'N' });
    const desk = await closedOn(third, facts, opening(first, 'DI1V21', 10), moved);
    expect(await desk.ledger({}, ['date', ...FIELDS])).toEqual([
      '2021-09-29 M A carry_adjustment 10 -0.60',
      '2021-09-29 M A transfer -4 0.00',
      '2021-09-29 N X transfer 4 0.00',
      '2021-09-30 M A carry_adjustment 6 0.54',
      '2021-09-30 N X carry_adjustment 4 0.36',
    ]);
  });

  test('may pass on a short position traded that day, in whatever order the facts come', async () => {
    const chain = [transfer(first, 'DI1V21', -3, 'B', 'C'), transfer(first, 'DI1V21', -5, 'A', 'B')];
    const desk = await closedOn(first, facts, chain, buy(first, 'DI1V21', 5, '6.300'));
    expect(await desk.positions()).toEqual(['B DI1V21 -2', 'C DI1V21 -3']);
  });

  test('on the expiry leaves the last adjustment to the giver and the liquidation to the receiver', async () => {
    const desk = await closedOn(expiry, facts, opening(third, 'DI1V21', 10), transfer(expiry, 'DI1V21', 10, 'A', 'B'));
    expect(await desk.ledger({}, FIELDS)).toEqual([
      'M A carry_adjustment 10 -3.40',
      'M A transfer -10 0.00',
      'M B transfer 10 0.00',
      'M B liquidation -10 0.00',
    ]);
  });

  test('moves options too', async () => {
    const call = 'D12F22C000800';
    const desk = await closedOn(second, opening(first, call, 5), transfer(second, call, 2, 'A', 'B'));
    expect(await desk.positions()).toEqual([`A ${call} 3`, `B ${call} 2`]);
  });
});
