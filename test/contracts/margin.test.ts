import { describe, expect, test } from 'vitest';
import { classified, closedOn, deskWith, exercise, lineOf, opening, prices, sell, withdrawn } from './desk';
import { DI1 } from './last-days';

// A line is: account, required, posted, ineligible, call.

const FRIDAY = '2021-09-24';
const MONDAY = '2021-09-27';
let postings = 0;

const margin = (subject, per_contract, from = '2021-01-04') => ({
  type: 'MarginSet',
  [subject.length === 3 ? 'contract' : 'ticker']: subject,
  from,
  per_contract,
});
const collateral = (kind, amount, more?) => ({
  type: 'CollateralPosted',
  date: FRIDAY,
  member: 'M',
  account: 'A',
  collateral_id: `c${++postings}`,
  kind,
  amount,
  ...more,
});
const held = (ticker, quantity, account = 'A') => opening(FRIDAY, ticker, quantity, { account });

const linesOf = async (desk, query = {}) =>
  (await desk.book.margin(query)).map((row) => lineOf(row, ['account', 'required', 'posted', 'ineligible', 'call']));
const marginOf = async (...facts) => linesOf(await closedOn(FRIDAY, facts));
const alertsOf = async (desk, query = {}) =>
  (await desk.book.alerts(query)).map((alert) => lineOf(alert, ['account', 'ticker', 'kind', 'message']));

describe('what is required', () => {
  test('is an amount for each contract, long or short, due on the next session', async () => {
    const desk = await closedOn(FRIDAY, margin('DI1', '100.50'), held('DI1F23', 3), held('DI1F25', -7));
    expect(await desk.book.margin({})).toEqual([
      {
        date: FRIDAY,
        due_date: MONDAY,
        member: 'M',
        account: 'A',
        required: '1005.00',
        posted: '0.00',
        ineligible: '0.00',
        call: '1005.00',
      },
    ]);
  });

  test("is the latest amount in force, a ticker's before its contract's", async () => {
    const amounts = [
      margin('DI1', '200', FRIDAY),
      margin('DI1', '100'),
      margin('DI1', '900', MONDAY),
      margin('DI1F25', '30'),
    ];
    expect(await marginOf(amounts, held('DI1F23', 1), held('DI1F25', 1))).toEqual(['A 230.00 0.00 0.00 230.00']);
  });

  // 3 x 100.01 x 80% = 240.024
  test('is 20% less for a hedger in DI Longo, and in nothing else', async () => {
    const positions = [held('DILF22', 3), held('IAPF22', 1), held('DILF22', 3, 'B')];
    const amounts = [margin('DIL', '100.01'), margin('IAP', '1000')];
    expect(await marginOf(amounts, classified(FRIDAY, ['hedger']), positions)).toEqual([
      'A 1240.02 0.00 0.00 1240.02',
      'B 300.03 0.00 0.00 300.03',
    ]);
  });

  test('falls on the writer of an option and not on its holder', async () => {
    const positions = [held('D12F22C000800', 5), held('D12F22C000800', -5, 'B')];
    expect(await marginOf(margin('D12', '10'), positions)).toEqual(['B 50.00 0.00 0.00 50.00']);
  });

  test('a future born of an option needs margin', async () => {
    const [call, market] = ['D12V21C000800', prices('DI1J22', { [DI1.expiry]: '95940.25' })];
    const facts = [margin('DI1', '100'), opening(DI1.third, call, 5), exercise(DI1.expiry, call, 3), market];
    expect(await linesOf(await closedOn(DI1.expiry, facts))).toEqual(['A 300.00 0.00 0.00 300.00']);
  });

  test('follows the positions from day to day, and ends with them', async () => {
    const trades = [sell(DI1.first, 'DI1V21', 10, '6.3'), sell(DI1.second, 'DI1V21', 5, '6.3')];
    const desk = await closedOn(DI1.expiry, DI1.facts, margin('DI1', '100'), trades);
    expect(await linesOf(desk, { date: DI1.first })).toEqual(['A 1000.00 0.00 0.00 1000.00']);
    expect(await linesOf(desk, { date: DI1.second })).toEqual(['A 1500.00 0.00 0.00 1500.00']);
    expect(await linesOf(desk)).toEqual([]);
  });

  test('is not taken as zero in silence where no amount is set', async () => {
    const desk = await closedOn(FRIDAY, held('DDIF23', 4));
    expect([await linesOf(desk), await alertsOf(desk)]).toEqual([[], []]);

    await desk.record(margin('DI1', '100'));
    expect(await linesOf(desk)).toEqual([]);
    expect(await alertsOf(desk)).toEqual([expect.stringMatching(/^A DDIF23 margin_not_set .* position of 4 /)]);
  });
});

describe('collateral', () => {
  const KINDS = 'cash gold federal_bond fif_quota private_bond letter_of_guarantee share equity_fund_quota'.split(' ');
  const allBut = (left) => KINDS.filter((kind) => kind !== left);

  test.each([
    ['IAPF22', ['cash', 'gold'], allBut('fif_quota')],
    ['DAPK25', ['cash', 'gold'], allBut('fif_quota')],
    ['DILF22', ['cash', 'gold', 'federal_bond', 'fif_quota'], KINDS],
    ['DI1F23', KINDS, KINDS],
  ])('counts if the specification accepts its kind: %s', async (ticker, outright, ifAuthorised) => {
    const covered = async (authorised) => {
      const accounts = KINDS.map((kind) => [
        held(ticker, 1, kind),
        collateral(kind, '10', { account: kind, authorised }),
      ]);
      const rows = await (await closedOn(FRIDAY, margin(ticker, '10'), accounts)).book.margin({});
      return new Set(rows.filter(({ call }) => call === '0.00').map(({ account }) => account));
    };
    expect(await covered(false)).toEqual(new Set(outright));
    expect(await covered(true)).toEqual(new Set(ifAuthorised));
  });

  test.each([
    ['1500', '0', 'A 2000.00 1000.00 500.00 1000.00'],
    ['600', '1200', 'A 2000.00 1800.00 0.00 200.00'],
    ['1500', '1000', 'A 2000.00 2500.00 0.00 0.00'],
  ])('covers only the contracts that take it: %s in quotas and %s in cash', async (quotas, cash, line) => {
    const owed = [margin('DI1', '1000'), margin('IAP', '1000'), held('DI1F23', 1), held('IAPF22', 1)];
    expect(await marginOf(owed, collateral('fif_quota', quotas), collateral('cash', cash))).toEqual([line]);
  });

  test('meets a call if it is posted by the due date, until it is released or withdrawn', async () => {
    const desk = await closedOn(FRIDAY, margin('DI1', '1000'), held('DI1F23', 1), collateral('cash', '400'));
    expect(await alertsOf(desk)).toEqual([
      'A margin_shortfall 600.00 is due on 2021-09-27: the margin is 1000.00 and the collateral 400.00',
    ]);

    const inTime = collateral('gold', '600', { date: MONDAY });
    await desk.record(inTime, collateral('cash', '5000', { date: '2021-09-28' }));
    expect([await linesOf(desk), await alertsOf(desk)]).toEqual([['A 1000.00 1000.00 0.00 0.00'], []]);

    await desk.record(collateral('cash', '-0.01'));
    expect(await linesOf(desk)).toEqual(['A 1000.00 999.99 0.00 0.01']);
    await desk.record(withdrawn(inTime));
    expect(await linesOf(desk)).toEqual(['A 1000.00 399.99 0.00 600.01']);
  });

  test('that was authorised stops counting when released, with or without the mark', async () => {
    const bonds = [collateral('federal_bond', '1000', { authorised: true }), collateral('federal_bond', '-700')];
    expect(await marginOf(margin('IAP', '1000'), held('IAPF22', 1), bonds)).toEqual(['A 1000.00 300.00 0.00 700.00']);
  });

  test('released beyond what was posted counts against the account, and raises an alert', async () => {
    const mixedUp = [collateral('cash', '1000'), collateral('share', '-300')];
    const desk = await closedOn(FRIDAY, margin('IAP', '1000'), held('IAPF22', 1), mixedUp);
    expect(await linesOf(desk)).toEqual(['A 1000.00 700.00 0.00 300.00']);
    expect(await alertsOf(desk)).toContain('A collateral_overdrawn 300.00 more of share was released than was posted');
  });
});

test('accounts come in order, with those that only posted, and filters pick whole accounts', async () => {
  const desk = await closedOn(
    FRIDAY,
    margin('DI1', '10'),
    [held('DI1F23', 1, 'B'), held('DI1F25', 1, 'B'), held('DI1F25', 1, 'D')],
    opening(FRIDAY, 'DI1F23', 1, { member: 'N' }),
    ['E', 'C', 'A', 'B'].map((account) => collateral('cash', '5', { account })),
  );
  const accounts = async (query) => (await desk.book.margin(query)).map(({ member, account }) => member + account);
  expect(await accounts({})).toEqual(['MA', 'MB', 'MC', 'MD', 'ME', 'NA']);
  expect(await accounts({ member: 'N' })).toEqual(['NA']);
  expect(await accounts({ account: 'A' })).toEqual(['MA', 'NA']);
  expect(await linesOf(desk, { member: 'M', ticker: 'DI1F23' })).toEqual(['B 20.00 5.00 0.00 15.00']);
});

test('a book with no close has no margin, and a day that is not closed is refused', async () => {
  const desk = await deskWith(margin('DI1', '10'), held('DI1F23', 1));
  expect(await linesOf(desk)).toEqual([]);
  await desk.close(FRIDAY);
  await expect(desk.book.margin({ date: MONDAY })).rejects.toThrow(/2021-09-24/);
});
