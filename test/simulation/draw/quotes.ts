import { addDays, addMonths, daysBetween } from '../model/calendar';
import { keyOf } from '../model/history';
import { codeOf, expiryMonth, isOption } from '../model/tickers';

const TYPICAL_RATES = { DI1: 12, DDI: 3, DAP: 6, DIL: 12 };

/** A made-up market that has an answer for any rate or price, and always the same one. */
export function quotesOf(random, start, rebase) {
  const answers = new Map();
  const level = (day, rebased) =>
    (2500 + daysBetween(start, day) / 3) * (rebased ? rebase.new_value / rebase.old_value : 1);
  const indexFor = (day, quotedOn, places) => random.around(level(day, rebase?.date <= quotedOn), 4, places);

  /** As traded. Few rates, so that the powers of one seed serve the next. */
  function tradePrice(ticker, date) {
    if (isOption(ticker)) return random.around(150, 149, 2);
    if (codeOf(ticker) === 'IAP') return indexFor(`${expiryMonth(ticker)}-01`, date, 3);
    return (
      TYPICAL_RATES[codeOf(ticker)] + random.pick([-0.5, 0, 0.125, 0.333, codeOf(ticker) === 'DDI' ? -7 : 1])
    ).toFixed(3);
  }

  function settlementPrice(ticker, date) {
    if (codeOf(ticker) === 'IAP') return tradePrice(ticker, date);
    const days = codeOf(ticker) === 'DIL' ? 182 : daysBetween(date, `${expiryMonth(ticker)}-15`);
    return random.around(100_000 / (1 + (TYPICAL_RATES[codeOf(ticker)] * days) / 36_500), 150, 2);
  }

  function rate({ index, date }) {
    if (index === 'DI') return { value: random.pick(['11.65', '11.9', '12.15', '12.153846']) };
    if (index === 'PTAX') return { value: random.around(4, 0.06, 4) };
    if (index === 'IPCA_PROJECTION') return { value: random.pick(['-0.21', '0', '0.44', '0.87']) };
    if (index === 'PRT') return { value: indexFor(date, date, 2) };
    const value = random.around(level(`${date}-28`, rebase?.first_month <= date), 4, 2);
    const published = addDays(`${addMonths(date, 1)}-07`, random.int(0, 10));
    return random.chance(0.5) ? { value } : { value, published };
  }

  function price({ ticker, date }) {
    const byRate = codeOf(ticker) !== 'IAP' && date < `${expiryMonth(ticker)}-01` && random.chance(0.05);
    return byRate ? { rate: tradePrice(ticker, date) } : { price: settlementPrice(ticker, date) };
  }

  function draw(key) {
    if (key.type === 'OptionSeriesListed') {
      return {
        ...key,
        underlying: `DI1F${Number(key.ticker.slice(4, 6)) + random.int(1, 2)}`.replace(/F(\d)$/, 'F0$1'),
      };
    }
    return { ...key, ...(key.type === 'PriceSettled' ? price(key) : rate(key)) };
  }

  return {
    tradePrice,
    settlementPrice,
    /** The fact with this key. */
    quote: (key) => answers.get(keyOf(key)) ?? answers.set(keyOf(key), draw(key)).get(keyOf(key)),
    /** Another fact with this key. */
    misquote: draw,
  };
}
