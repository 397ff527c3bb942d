import { addDays, addMonths, calendarOf, daysIn, monthOf, previous } from '../model/calendar';
import { Blocked, keyOf, readHistory } from '../model/history';
import { recompute } from '../model/ledger';
import { termsOf } from '../model/terms';
import { codeOf, followsIpca, isOption, tickerOf } from '../model/tickers';
import { drawDealings, drawExercises, drawTransfers } from './dealings';
import { drawEndings, drawHolidays, drawPolicy, drawRebase, drawTermsChanges } from './notices';
import { quotesOf } from './quotes';
import { drawTariffs } from './tariffs';

const STARTS = [
  '2005-02-18', // the launch of IAP and DAP
  '2005-03-21', // Good Friday and a quarter's expiry
  '2005-05-05', // the end of the launch discount, and a 15th on a Sunday
  '2005-12-20',
  '2006-07-27', // the first listed expiry of IAP and DAP
  '2015-08-24', // the end of the 2005 terms
  '2015-08-28',
  '2020-12-17',
  '2021-02-03', // Carnival on the 15th
  '2021-06-24', // 9 July: a business day with no session
  '2023-12-13', // 20 November becomes known as a holiday
  '2024-11-06',
  '2025-03-24',
  '2025-09-24',
  '2025-12-17',
  '2026-05-26', // Corpus Christi
];

/** Names that differ only by case, by a leading zero or where a join would put its separator. */
const HOLDERS = [
  { member: '120', account: '7' },
  { member: '120', account: '007' },
  { member: '120', account: 'São "J", a/b' },
  { member: '12', account: '07' },
  { member: 'xp', account: '7' },
  { member: 'XP', account: '7' },
];

function drawTicker(random, start) {
  const code = random.pick(['DI1', 'DDI', 'DAP', 'DAP', 'IAP', 'DIL', 'option', 'option']);
  const nearest = addMonths(monthOf(start), followsIpca(code) && start.slice(8) < '12' ? 0 : 1);
  const month = addMonths(nearest, random.chance(0.7) ? 0 : random.pick([1, 6, 14]));
  if (code !== 'option') return tickerOf(code, month);
  const series = tickerOf(random.pick(['D11', 'D12', 'D13', 'D14']), month);
  return `${series}${random.pick('CP')}00${random.pick(['0900', '1200', '1525'])}`;
}

/** The rates and prices that a back office would load each day for these tickers, needed or not. */
function dailyQuotes(random, { sessions, terms }, futures) {
  const days = daysIn(addDays(sessions[0], -5), addDays(sessions.at(-1), 1), terms.calendar.hasRates);
  const has = (code) => futures.some((ticker) => codeOf(ticker) === code);
  const rates = (index, dates) => dates.map((date) => ({ type: 'RatePublished', index, date }));
  const lastsUntil = (ticker) => sessions.filter((day) => day < terms.expiry(ticker));
  const months = [-3, -2, -1, 0].map((offset) => addMonths(monthOf(sessions[0]), offset));
  // On its 2005 terms DAP reads the IAP that expires next.
  const frontIap = (date) => tickerOf('IAP', addMonths(monthOf(date), date.slice(8) < '15' ? 0 : 1));
  const fronted = sessions.filter(
    (day) => has('DAP') && terms.has2005Terms('DAP', day) && !futures.includes(frontIap(day)),
  );
  return [
    ...fronted.map((date) => ({ type: 'PriceSettled', ticker: frontIap(date), date })),
    ...rates('DI', days),
    ...rates('PTAX', has('DDI') ? days : []),
    ...rates('IPCA', futures.some(followsIpca) ? months : []),
    ...rates('IPCA_PROJECTION', has('DAP') ? random.some(days, 0.15) : []),
    ...rates('PRT', has('DAP') ? random.some(days, 0.04) : []),
    ...futures.flatMap((ticker) => lastsUntil(ticker).map((date) => ({ type: 'PriceSettled', ticker, date }))),
  ];
}

/** Adds to `facts` whatever the model lacks to reach `last`, and gives its result. */
function complete(facts, quotes, last) {
  for (;;) {
    try {
      return recompute(facts, last);
    } catch (error) {
      if (!(error instanceof Blocked && error.missing)) throw error;
      facts.push(quotes.quote(error.fact));
    }
  }
}

/** Transfers and exercises, which depend on what is held by then. */
function addPositionFacts(random, scene, facts, policy) {
  const { sessions, tickers, holders, terms, quotes, balanced } = scene;
  const endsOn = (day) => (ticker) => terms.life(ticker).end === day;
  const heldOn = (day) => complete(facts, quotes, day).positions.get(day);
  for (const day of sessions.slice(1)) {
    const eve = previous(day, terms.calendar.isSession);
    const options = tickers.filter(isOption).filter(endsOn(day));
    const before = options.length > 0 ? heldOn(eve) : [];
    for (const option of options) {
      const positions = before.filter(({ ticker }) => ticker === option);
      facts.push(...drawExercises(random, day, positions, { balanced, policy }));
    }
    if (!random.chance(tickers.some(endsOn(day)) ? 0.25 : 0.07)) continue;
    const expiring = (ticker) => !isOption(ticker) && endsOn(day)(ticker) && !terms.life(ticker).closeOut;
    const justOpened = facts.filter(({ type, date }) => type === 'PositionOpened' && date === day);
    const movable = [...heldOn(eve).filter(({ ticker }) => expiring(ticker)), ...heldOn(day)].filter(
      ({ ticker }) => !justOpened.some((opening) => opening.ticker === ticker),
    );
    if (movable.length > 0) facts.push(...drawTransfers(random, holders, day, random.pick(movable)));
  }
}

/**
 * A small made-up book that closes from its first session to its last, with no fact to spare or correct.
 * A `balanced` one holds both sides of everything.
 */
export function drawBook(random, { balanced }) {
  const start = addDays(random.pick(STARTS), random.int(0, 4));
  const days = daysIn(start, addDays(start, 50), calendarOf().isSession).slice(0, random.int(11, 19));
  const tickers = [...new Set(random.times(2, 4, () => drawTicker(random, start)))];
  const rebase = tickers.some(followsIpca) && random.chance(0.2) ? drawRebase(random, days) : undefined;
  const quotes = quotesOf(random, start, rebase);
  const listed = tickers
    .filter((ticker) => codeOf(ticker) === 'D14')
    .map((ticker) => quotes.quote({ type: 'OptionSeriesListed', ticker: random.pick([ticker, ticker.slice(0, 6)]) }));
  const facts = [...drawHolidays(random, days), ...(rebase ? [rebase] : []), ...new Set(listed)];
  const holders = random.shuffled(HOLDERS).slice(0, random.int(2, 4));
  const scene = { tickers, holders, quotes, balanced, terms: termsOf(readHistory(facts)) };
  scene.sessions = days.filter(scene.terms.calendar.isSession);

  const underlyings = tickers.filter((one) => isOption(one) || codeOf(one) === 'DIL').map(scene.terms.underlying);
  tickers.push(...new Set(random.some(underlyings, 0.3).filter((ticker) => !tickers.includes(ticker))));
  facts.push(...drawEndings(random, scene, underlyings), ...drawTermsChanges(random, scene));
  scene.terms = termsOf(readHistory(facts));

  const policy = tickers.some(isOption) && random.chance(0.75) ? drawPolicy(random, start, balanced) : undefined;
  const futures = [...new Set([...tickers.filter((ticker) => !isOption(ticker)), ...underlyings])];
  facts.push(...(policy ? [policy] : []), ...drawTariffs(random, scene));
  facts.push(...dailyQuotes(random, scene, futures).map(quotes.quote));
  facts.push(...tickers.flatMap((ticker) => drawDealings(random, scene, ticker)));
  addPositionFacts(random, scene, facts, policy);
  complete(facts, quotes, scene.sessions.at(-1));
  if (new Set(facts.map(keyOf)).size < facts.length) throw new Error('Two facts were drawn with one key');
  return { ...scene, facts };
}
