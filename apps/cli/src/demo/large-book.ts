import type { Day } from '@ajuste/calendar';
import type { MadeUpSession } from './files';
import { calendar, draw, isTraded, quoteOf } from './market';

// Made up: seven weeks of three members who trade with each other, with something for every page of the dashboard.

const FIRST_SESSION: Day = '2024-12-02';
/** Its trades come in, and its rates and prices are left for the user to upload. */
export const OPEN_SESSION: Day = '2025-01-22';
const TRADES_A_DAY = 12;

const maturities = (code: string, months: string): string[] => months.split(' ').map((month) => code + month);

export const TICKERS = [
  ...maturities('DI1', 'F25 G25 H25 J25 N25 V25 F26 J26 N26 F27 N27 F28 F29 F30 F31 F33 F35'),
  ...maturities('DDI', 'F25 G25 J25 N25 F26 N26 F27 F28 F29 F31'),
  ...maturities('DAP', 'F25 G25 K25 Q26 K27 Q28 K29 Q30 Q32 K35'),
  ...maturities('DIL', 'F25 J25'),
  ...maturities('IAP', 'F25 H25'),
];

const ACCOUNTS = {
  ALFA: ['1001', '1002', '1003', 'HOUSE'],
  BETA: ['2001', '2002', '2003'],
  GAMA: ['3001', '3002'],
};
const HOLDERS = Object.entries(ACCOUNTS).flatMap(([member, accounts]) =>
  accounts.map((account) => ({ member, account })),
);

const CALL = 'D12F25C001300';

function pick<Item>(key: string, items: readonly Item[]): Item {
  return items[draw(key, items.length)] as Item;
}

function bothSides(
  id: string,
  date: Day,
  buyer: string,
  seller: string,
  deal: readonly [string, number, string],
): string[] {
  const [ticker, quantity, price] = deal;
  return [
    `${id},${date},${buyer},${ticker},buy,${quantity},${price}`,
    `${id},${date},${seller},${ticker},sell,${quantity},${price}`,
  ];
}

function drawnTrades(date: Day): string[] {
  const holders = HOLDERS.map(({ member, account }) => `${member},${account}`);
  const tickers = TICKERS.filter((ticker) => isTraded(ticker, date));
  return Array.from({ length: TRADES_A_DAY }, (_, index) => {
    const key = `${date} ${index}`;
    const ticker = pick(`${key} ticker`, tickers);
    const buyer = pick(`${key} buyer`, holders);
    const others = holders.filter((holder) => holder !== buyer);
    const price = quoteOf(ticker, date, draw(`${key} price`, 9) - 4);
    const quantity = 5 * (1 + draw(`${key} quantity`, 20));
    return bothSides(String(1010 + 10 * index), date, buyer, pick(`${key} seller`, others), [ticker, quantity, price]);
  }).flat();
}

const MISTYPED = { date: '2025-01-14', ticker: 'DI1F29', price: quoteOf('DI1F29', '2025-01-14', -6) };

/** The options to be exercised, the trade to be corrected, and two that raise alerts: off the tick, and over a limit. */
const SCRIPTED: Readonly<Record<Day, readonly [buyer: string, seller: string, deal: [string, number, string]]>> = {
  '2024-12-04': ['BETA,2001', 'ALFA,HOUSE', [CALL, 40, '310.00']],
  '2025-01-08': ['GAMA,3001', 'ALFA,1002', ['D13N25P001400', 25, '185.50']],
  [MISTYPED.date]: ['ALFA,1001', 'GAMA,3002', [MISTYPED.ticker, 500, MISTYPED.price]],
  '2025-01-20': ['BETA,2002', 'GAMA,3001', ['DI1F27', 30, `${quoteOf('DI1F27', '2025-01-20').slice(0, -1)}2`]],
  '2025-01-21': ['GAMA,3002', 'ALFA,HOUSE', ['DI1F26', 1500, quoteOf('DI1F26', '2025-01-21', 1)]],
};

const from = FIRST_SESSION;
const flatFee = (per_contract: string): object[] => [
  { fee: 'exchange', per_contract },
  { fee: 'basic', per_contract: '1.20', day_trade_per_contract: '0.60' },
];
const MARGINS = { DI1: '900', DDI: '2400', DAP: '1500', DIL: '700', IAP: '1800', D12: '400', D13: '650' };

const SETTINGS = [
  { type: 'FeeScheduleSet', contract: 'DI1', from, schedule: flatFee('0.45') },
  { type: 'FeeScheduleSet', contract: 'DDI', from, schedule: flatFee('0.80') },
  { type: 'FeeScheduleSet', contract: 'IAP', from: calendar.nextSession(from), schedule: 'specification' },
  { type: 'AccountClassified', member: 'ALFA', account: 'HOUSE', from, classes: ['full_member'] },
  { type: 'AccountClassified', member: 'BETA', account: '2001', from, classes: ['hedger', 'institutional'] },
  { type: 'LimitSet', contract: 'DI1', from, position_contracts: 1000 },
  ...Object.entries(MARGINS).map(([contract, per_contract]) => ({ type: 'MarginSet', contract, from, per_contract })),
  ...HOLDERS.map((holder) => ({
    type: 'CollateralPosted',
    date: from,
    ...holder,
    collateral_id: 'first',
    kind: 'cash',
    amount: holder.account === '3002' ? '3200000' : '7000000',
  })),
];

function corrected(side: string, member: string, account: string): object {
  const trade = { trade_id: '2000', ...MISTYPED, member, account, side, quantity: 50 };
  return { type: 'TradeExecuted', ...trade, revise: true, reason: 'The quantity was 50, not 500' };
}

const exercise = { date: '2025-01-02', ticker: CALL, quantity: 40 };

const NOTICES: Readonly<Record<Day, readonly object[]>> = {
  [FIRST_SESSION]: SETTINGS,
  [exercise.date]: [
    { type: 'OptionExercised', member: 'BETA', account: '2001', ...exercise },
    { type: 'OptionAssigned', member: 'ALFA', account: 'HOUSE', ...exercise },
  ],
  '2025-01-16': [corrected('buy', 'ALFA', '1001'), corrected('sell', 'GAMA', '3002')],
};

export function sessions(): MadeUpSession[] {
  const all: MadeUpSession[] = [];
  for (let date = FIRST_SESSION; date <= OPEN_SESSION; date = calendar.nextSession(date)) {
    const scripted = SCRIPTED[date];
    const trades = [...drawnTrades(date), ...(scripted ? bothSides('2000', date, ...scripted) : [])];
    all.push({ date, trades, notices: NOTICES[date] });
  }
  return all;
}
