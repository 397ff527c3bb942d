import { standing } from './checks';
import { isWithdrawal, KEYS, keyOf, readHistory } from './model/history';
import { termsOf } from './model/terms';
import { codeOf, followsIpca, isCall, isOption } from './model/tickers';

/** What the run itself notes as it goes. */
const EVENTS = [
  ...['new', 'repeat', 'conflict', 'invalid'].map((result) => `fact answered ${result}`),
  'file refused',
  'close stopped by a missing input',
  'close stopped by an objection',
  'restart',
  'rebuild',
  'export and restore',
  ...['an import', 'a close', 'a rebuild', 'a restore'].map((name) => `fault in ${name}`),
  'fault that kills the process',
  'fault that the process outlives',
  'fault after a record',
  ...['append', 'addCatalogRow', 'addAccounts', 'addEntries', 'addSession', 'setCheckpoint', 'commit'].flatMap(
    (write) => [`fault before ${write}`, `fault after ${write}`],
  ),
];

const KINDS =
  'trade_adjustment carry_adjustment liquidation premium exercise assignment lapse delivery transfer fee opportunity_cost'.split(
    ' ',
  );
const FUTURES = ['DI1', 'DDI', 'DAP', 'IAP', 'DIL'];
const each = (names, make) => Object.fromEntries(names.flatMap(make));
const isCarry = ({ kind }) => kind === 'carry_adjustment';
const isEnd = ({ kind }) => kind === 'liquidation' || kind === 'delivery';
const sameOwner = (a, b) => a.member === b.member && a.account === b.account && a.ticker === b.ticker;

/** Each is true of a standing entry that some rule has shaped, so a notice that touched nothing does not count. */
const OF_AN_ENTRY = {
  ...each(KINDS, (kind) => [[`entry: ${kind}`, (entry) => entry.kind === kind]]),
  ...each(FUTURES, (code) => {
    const of = (holds) => (entry, book) =>
      codeOf(entry.ticker) === code && holds(entry, book.terms.life(entry.ticker), book);
    return [
      [`${code}: expiry`, of((entry, { closeOut }) => isEnd(entry) && !closeOut)],
      [`${code}: postponed expiry`, of((entry, { postponement }) => isEnd(entry) && postponement)],
      [
        `${code}: expiry on a holiday`,
        of((entry, { due }, { terms }) => isEnd(entry) && !terms.calendar.isSession(due)),
      ],
      [`${code}: close-out`, of((entry, { closeOut }) => isEnd(entry) && closeOut)],
      [
        `${code}: carry after a holiday without DI`,
        of((entry, _, { after }) => isCarry(entry) && after(entry, 'ExtraordinaryHoliday', (day) => !day.di_published)),
      ],
    ];
  }),
  ...each(['basic', 'exchange', 'registration', 'holding'], (fee) =>
    [true, false].map((specified) => [
      `fee: ${fee}, by ${specified ? 'the specification' : 'a table'}`,
      (entry, { facts }) =>
        entry.fee === fee &&
        facts
          .all('FeeScheduleSet')
          .every((set) => set.contract !== codeOf(entry.ticker) || (set.schedule === 'specification') === specified),
    ]),
  ),
  'fee: basic at expiry': ({ fee, trade_id }) => fee === 'basic' && !trade_id,
  'fee: in the launch months': (entry) =>
    entry.fee === 'exchange' && followsIpca(entry.ticker) && entry.effective_date < '2005-05-18',
  'fee: of an account with a discount': (entry, { facts }) =>
    entry.fee &&
    facts
      .all('AccountClassified')
      .some(
        (fact) =>
          sameOwner({ ...entry, ...fact }, entry) &&
          fact.from <= entry.effective_date &&
          fact.classes.includes('full_member'),
      ),
  'day trade': (entry) => entry.day_trade_quantity > 0,
  'allocated trade': (entry, { facts }) =>
    facts
      .all('TradeAllocated')
      .some(
        (part) =>
          part.date === entry.effective_date &&
          part.trade_id === entry.trade_id &&
          sameOwner({ member: part.to_member, account: part.to_account, ticker: part.ticker }, entry),
      ),
  'carry of an opening position': (entry, { facts }) =>
    isCarry(entry) && facts.all('PositionOpened').some((fact) => sameOwner(fact, entry)),
  'carry on the 2005 terms': (entry, { terms }) =>
    isCarry(entry) && terms.has2005Terms(entry.ticker, entry.effective_date),
  'carry after a holiday with DI': (entry, { after }) =>
    isCarry(entry) && after(entry, 'ExtraordinaryHoliday', (day) => day.di_published),
  'carry after a declared holiday': (entry, { after }) => isCarry(entry) && after(entry, 'HolidayDeclared'),
  'carry after a rebased IPCA': (entry, { after }) =>
    isCarry(entry) && followsIpca(entry.ticker) && after(entry, 'IndexRebased'),
  'carry after a given PRT': (entry, { after }) =>
    isCarry(entry) && codeOf(entry.ticker) === 'DAP' && after(entry, 'RatePublished', ({ index }) => index === 'PRT'),
  ...each(['point_value', 'edition'], (term) => [
    [
      `carry after a new ${term}`,
      (entry, { facts }) =>
        isCarry(entry) &&
        facts
          .all('TermsChanged')
          .some(
            (change) => change[term] && change.contract === codeOf(entry.ticker) && change.from <= entry.effective_date,
          ),
    ],
  ]),
  'close-out at a given price': (entry, { terms }) => isEnd(entry) && terms.life(entry.ticker).closeOut?.price,
  'exercise of a put': ({ kind, ticker }) => kind === 'exercise' && !isCall(ticker),
  'exercise into a listed future': ({ kind, ticker }) => kind === 'exercise' && codeOf(ticker) === 'D14',
  'automatic exercise': (entry, { facts }) =>
    entry.kind === 'exercise' && !facts.all('OptionExercised').some((fact) => sameOwner(fact, entry)),
  'pro rata assignment': (entry, { facts }) =>
    entry.kind === 'assignment' && !facts.all('OptionAssigned').some((fact) => sameOwner(fact, entry)),
  'transfer of an option': ({ kind, ticker }) => kind === 'transfer' && isOption(ticker),
};

const OF_THE_LEDGER = {
  ...each(KINDS, (kind) => [
    [`reversal: ${kind}`, (entries) => entries.some((entry) => entry.reverses && entry.kind === kind)],
  ]),
  'entry dated before the first close': (entries, closes) => entries.some((entry) => entry.effective_date < closes[0]),
};

const IPCA_REVISIONS = ['IPCA revised before an expiry', 'IPCA revised after an expiry'];
const CHANGEABLE = Object.keys(KEYS).filter((type) => !/Collateral|Margin|Limit/.test(type));

export const FEATURES = [
  ...Object.keys(OF_AN_ENTRY),
  ...Object.keys(OF_THE_LEDGER),
  ...IPCA_REVISIONS,
  ...CHANGEABLE.map((type) => `${type} changed after a close`),
  'cancellation before its trade',
  ...EVENTS,
];

function* changesIn(history, ends) {
  const seen = new Set();
  let lastClose;
  for (const event of history) {
    if (event.closed) lastClose = event.closed;
    if (event.closed) continue;
    const changes = seen.has(keyOf(event));
    seen.add(keyOf(event));
    if (!changes && isWithdrawal(event) && event.type === 'TradeExecuted') yield 'cancellation before its trade';
    if (!changes || !lastClose) continue;
    yield `${event.type} changed after a close`;
    if (event.index === 'IPCA') yield* ends.map((end) => IPCA_REVISIONS[end <= lastClose ? 1 : 0]);
  }
}

/** The features that a finished run has reached, going by what was booked. */
export function featuresOf(history, entries) {
  const facts = readHistory(history);
  const after = (entry, type, fits = () => true) =>
    facts.all(type).some((fact) => fact.date < entry.effective_date && fits(fact));
  const book = { facts, terms: termsOf(facts), after };
  const stand = standing(entries);
  const closes = history.flatMap(({ closed }) => closed ?? []);
  const ends = stand.filter((entry) => isEnd(entry) && followsIpca(entry.ticker)).map((entry) => entry.effective_date);
  return [
    ...Object.keys(OF_AN_ENTRY).filter((name) => stand.some((entry) => OF_AN_ENTRY[name](entry, book))),
    ...Object.keys(OF_THE_LEDGER).filter((name) => OF_THE_LEDGER[name](entries, closes)),
    ...changesIn(history, ends),
  ];
}
