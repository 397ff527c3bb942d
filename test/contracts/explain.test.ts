import { ENTRY_KINDS, FEES } from '@ajuste/positions';
import { expect, test } from 'vitest';
import { allocation, assignment, buy, classified, closedOn, exercise, opening, sell, transfer } from './desk';
import { DIL, IAP } from './last-days';

const CALL = 'D12V21C000800';
const fill = sell(DIL.first, 'DILV21', 10, '8.75');

const october1 = () =>
  closedOn(
    DIL.expiry,
    DIL.facts,
    fill,
    allocation(fill, '1', 3, 'B'),
    transfer(DIL.second, 'DILV21', 2, 'A', 'C'),
    buy(DIL.first, CALL, 10, '285.50'),
    opening(DIL.first, CALL, -2, { account: 'W' }),
    exercise(DIL.expiry, CALL, 6),
    assignment(DIL.expiry, CALL, 2, { account: 'W' }),
  );

const october19 = () =>
  closedOn(
    IAP.later,
    IAP.facts,
    { type: 'FeeScheduleSet', contract: 'IAP', from: IAP.first, schedule: 'specification' },
    { type: 'SettlementPostponed', ticker: 'IAPV21', until: IAP.later, opportunity_rate: '50' },
    classified(IAP.first, ['full_member']),
    buy(IAP.second, 'IAPV21', 10, '5943'),
  );

async function explained(desk) {
  return Promise.all((await desk.entries()).map(({ entry_id }) => desk.book.explain(entry_id)));
}

const find = (explanations, fields) =>
  explanations.find(({ entry }) => Object.entries(fields).every(([name, value]) => entry[name] === value));
const typesBehind = ({ inputs, facts }) =>
  [...inputs.flatMap(({ fact }) => fact ?? []), ...facts].map(({ type }) => type);
const valuesIn = ({ inputs, steps }) => [...inputs, ...steps].map(({ value }) => value);

test('every kind of entry and every fee has a formula, and steps that end in its amount', async () => {
  const all = [...(await explained(await october1())), ...(await explained(await october19()))];
  expect(new Set(all.map(({ entry }) => entry.kind))).toEqual(new Set(ENTRY_KINDS));
  expect(new Set(all.flatMap(({ entry }) => entry.fee ?? []))).toEqual(new Set(FEES));
  for (const { entry, formula, steps } of all) {
    expect(formula, entry.entry_id).toMatch(/\w/);
    if (entry.amount !== '0.00') expect(steps.at(-1).value, entry.entry_id).toBe(entry.amount);
  }
});

test('a trade, a premium and a movement lead back to their facts', async () => {
  const all = await explained(await october1());
  const behind = (fields) => new Set(typesBehind(find(all, fields)));
  expect(behind({ kind: 'trade_adjustment', account: 'B' })).toEqual(
    new Set(['TradeExecuted', 'TradeAllocated', 'PriceSettled']),
  );
  expect(behind({ kind: 'premium' })).toEqual(new Set(['TradeExecuted']));
  expect(behind({ kind: 'transfer' })).toEqual(new Set(['PositionTransferred']));
  expect(behind({ kind: 'exercise' })).toEqual(new Set(['OptionExercised']));
  expect(behind({ kind: 'assignment' })).toEqual(new Set(['OptionAssigned']));
  expect(behind({ kind: 'delivery' })).toEqual(new Set(['PriceSettled']));
});

test('a future born of an option shows the strike, its days and its PU', async () => {
  const born = find(await explained(await october1()), { note: `exercise of ${CALL}` });
  expect(valuesIn(born)).toEqual(expect.arrayContaining(['8.00', '125', '96254.44', '95940.25', '-314.19']));
  expect(born.steps.find(({ value }) => value === '96254.44')).toMatchObject({
    exact: expect.stringMatching(/^96254\.4[34]\d{3}/),
    rounding: expect.stringMatching(/half up/),
  });
});

test("a fee shows its base, its schedule and the account's class", async () => {
  const basic = find(await explained(await october19()), { fee: 'basic' });
  expect(valuesIn(basic)).toEqual(expect.arrayContaining(['5941.500', '5876.05', '1636.25', '49.0875', '368.16']));
  expect(new Set(typesBehind(basic))).toEqual(
    new Set(['FeeScheduleSet', 'PriceSettled', 'RatePublished', 'TradeExecuted', 'AccountClassified']),
  );
});

test('a postponed settlement shows the notice and the IPCA, with the file that each came from', async () => {
  const all = await explained(await october19());
  for (const kind of ['opportunity_cost', 'liquidation']) {
    const explanation = find(all, { kind });
    expect(typesBehind(explanation)).toContain('SettlementPostponed');
    expect(explanation.inputs).toContainEqual(
      expect.objectContaining({ value: '5944.21', fact: expect.objectContaining({ file: 'facts.jsonl' }) }),
    );
  }
});
