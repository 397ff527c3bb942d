import { addDays, addMonths, daysIn } from '../model/calendar';
import { KEYS } from '../model/history';
import { expiryMonth, followsIpca, isOption } from '../model/tickers';
import { drawTime } from './dealings';
import { drawPolicy } from './notices';
import { drawClasses, drawSchedule } from './tariffs';

const MARKET = ['RatePublished', 'PriceSettled'];

/** A message with a reason is a decision. Only the same reason again makes it a repeat of that one. */
const reasonOf = (random) => `made up ${random.int(1, 1e9)}`;

export const revision = (random, fact) => ({ ...fact, revise: true, reason: reasonOf(random) });

export function withdrawal(random, fact) {
  const key = KEYS[fact.type].map((field) => [field, fact[field]]);
  return { type: fact.type, ...Object.fromEntries(key), status: 'cancelled', reason: reasonOf(random) };
}

/** A fact with the same key that says something else. It may well be one that cannot be booked. */
function mistaken(random, { quotes, holders, sessions, balanced }, fact) {
  const { type, date, ticker, index } = fact;
  const quantity = () => ({ quantity: fact.quantity + Math.sign(fact.quantity) * random.int(1, 3) });
  const changes = {
    TradeExecuted: () =>
      random.pick([
        quantity(),
        random.pick(holders),
        { price: quotes.tradePrice(ticker, date), time: drawTime(random) },
      ]),
    PositionOpened: () => random.pick([quantity(), { date: random.pick(sessions.slice(0, 4)) }]),
    TradeAllocated: () => random.pick([quantity(), { to_account: 'suspense' }]),
    PositionTransferred: () => random.pick([quantity(), { to_account: 'suspense' }]),
    OptionExercised: quantity,
    OptionAssigned: quantity,
    AccountClassified: () => ({ classes: drawClasses(random) }),
    RatePublished: () => ({ published: undefined, ...quotes.misquote({ type, date, index }) }),
    PriceSettled: () => ({ price: quotes.settlementPrice(ticker, date), rate: undefined }),
    ExtraordinaryHoliday: () => ({ di_published: !fact.di_published }),
    HolidayDeclared: () => ({ known_from: addDays(fact.known_from, -5) }),
    ContractClosedOut: () =>
      random.pick([
        { date: random.pick(sessions) },
        { price: fact.price ? undefined : quotes.settlementPrice(ticker, date) },
      ]),
    TermsChanged: () => (fact.point_value ? { point_value: '0.002' } : {}),
    SettlementPostponed: () => (fact.opportunity_rate ? { opportunity_rate: '90' } : {}),
    IndexRebased: () => ({ old_value: '2499.99' }),
    OptionSeriesListed: () => quotes.misquote({ type, ticker }),
    OptionPolicySet: () => drawPolicy(random, fact.from, balanced),
    FeeScheduleSet: () => drawSchedule(random, fact.contract, fact.from),
  };
  return { ...fact, ...changes[type]?.() };
}

/** A fact's messages, each with how many sessions after the fact's own it comes. */
function messagesOf(random, book, fact) {
  const delay = () => random.pick([0, 1, 1, 2, 3, 6, 12]);
  const [soon, later] = [delay(), delay()].sort((a, b) => a - b);
  const wrong = () => mistaken(random, book, fact);
  const cancelled =
    fact.type === 'TradeExecuted' && random.chance(0.7) ? { ...fact, status: 'cancelled' } : withdrawal(random, fact);
  const troubled = fact.index === 'IPCA' ? 0.6 : MARKET.includes(fact.type) ? 0.04 : fact.trade_id ? 0.2 : 0.4;
  if (!random.chance(troubled)) return [[0, fact]];
  return random.pick([
    () => [[later + 1, fact]],
    () => [[later + 1, fact]],
    () => [
      [0, fact],
      [soon, fact],
      [later, wrong()],
    ],
    () => [
      [0, wrong()],
      [soon, revision(random, fact)],
    ],
    () => [
      [0, fact],
      [later, revision(random, wrong())],
      [later + 1, fact],
    ],
    () => [
      [0, fact],
      [soon, revision(random, wrong())],
      [later + 1, revision(random, fact)],
    ],
    () => [
      [0, fact],
      [soon, cancelled],
      [later, fact],
    ],
    () => [
      [0, fact],
      [soon, cancelled],
      [later + 1, revision(random, fact)],
    ],
    () =>
      cancelled.quantity
        ? [
            [0, cancelled],
            [soon, fact],
          ]
        : [
            [0, fact],
            [later, cancelled],
          ],
  ])();
}

/** Facts that were never true: each is sent, and later withdrawn. */
function falseAlarms(random, { sessions, tickers, facts, terms, holders, quotes }) {
  const busy = new Set(facts.filter(({ type }) => !MARKET.includes(type)).map(({ date }) => date));
  const quiet = random.pick(sessions.slice(1, -1).filter((day) => !busy.has(day)));
  const [date, ticker] = [random.pick(sessions), random.pick(tickers)];
  const future = random.pick(tickers.filter((one) => !isOption(one)));
  const stray = { date, ticker, ...random.pick(holders), quantity: 2 };
  const alarms = [
    { type: 'ExtraordinaryHoliday', date: quiet ?? date, di_published: random.chance(0.5) },
    {
      type: 'HolidayDeclared',
      date: random.pick([quiet ?? date, date]),
      calendar: 'national',
      known_from: sessions[0],
    },
    { type: 'TradeExecuted', ...stray, trade_id: 'stray', side: 'buy', price: quotes.tradePrice(ticker, date) },
    { type: 'PositionOpened', ...stray },
    future && { type: 'SettlementPostponed', ticker: future, until: addDays(terms.expiry(future), 9) },
    future && { type: 'ContractClosedOut', ticker: future, date },
  ];
  return random.some(alarms.filter(Boolean), 0.1);
}

/** The first session that a fact is about. */
function dueDate({ terms }, fact) {
  if (fact.index === 'IPCA') return `${addMonths(fact.date, 1)}-05`;
  return fact.known_from ?? fact.date ?? fact.from ?? terms.expiry(fact.ticker);
}

/** How a book reaches the back office: for each close, the messages that come before it, in order. */
export function drawScript(random, book) {
  const { sessions } = book;
  const slots = sessions.map(() => []);
  const place = (fact, messages) => {
    const due = daysIn(sessions[0], dueDate(book, fact), (day) => sessions.includes(day)).length;
    for (const [delay, message] of messages) slots[Math.min(due + delay, slots.length - 1)].push(message);
  };
  // With the first days' dealings held back, they come dated before the book's first close.
  const heldBack = random.chance(0.15) ? sessions[2] : '';
  for (const fact of random.shuffled(book.facts)) {
    const wait = fact.ticker && !MARKET.includes(fact.type) && fact.date <= heldBack ? random.int(6, 9) : 0;
    place(
      fact,
      messagesOf(random, book, fact).map(([delay, message]) => [delay + wait, message]),
    );
  }
  for (const fact of falseAlarms(random, book))
    place(fact, [
      [0, fact],
      [random.int(1, 5), withdrawal(random, fact)],
    ]);

  // An IPCA revision counts up to the close that ends a series, so some come just before that close or just after.
  const ends = new Set();
  for (const ticker of book.tickers.filter(followsIpca)) {
    const { end } = book.terms.life(ticker);
    if (!sessions.slice(0, -1).includes(end)) continue;
    const ipca = {
      type: 'RatePublished',
      index: 'IPCA',
      date: addMonths(expiryMonth(ticker), random.pick([-1, -1, -2])),
    };
    slots[sessions.indexOf(end) + random.pick([0, 1, 1])].push(revision(random, book.quotes.misquote(ipca)));
    ends.add(end);
  }

  const script = [];
  let messages = [];
  sessions.forEach((close, index) => {
    messages.push(...slots[index]);
    if (close !== sessions.at(-1) && !ends.has(close) && random.chance(0.55)) return;
    script.push({ messages, close });
    messages = [];
  });
  return script;
}
