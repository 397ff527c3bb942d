import { addMonths, FIRST_DAY, monthOf } from '@ajuste/calendar';
import type { Future, FutureContract, Valuation } from '../contract';
import { compounded252, FACE_VALUE, firstSession, fixedPoint, NOMINAL_RATE, PU, sessionBefore } from '../conventions';
import { futureOf, quarterStarts } from '../months';
import { correctedPreviousPrice, settlementPrice } from '../valuation';
import { di1 } from './di1';

const MAX_OPEN_MATURITIES = 12;

function itsDi1(series: Future): Future {
  return futureOf(di1, addMonths(series.month, 6));
}

/** The second DI1 to expire after the day. */
function secondDi1({ date, calendar }: Valuation): Future {
  const expired = firstSession(monthOf(date), calendar) <= date;
  return futureOf(di1, addMonths(monthOf(date), expired ? 2 : 1));
}

export const diLongo: FutureContract = {
  kind: 'future',
  code: 'DIL',
  name: 'Long-term interbank deposit (DI Longo) future',
  quoted: NOMINAL_RATE,
  priced: PU,
  inverted: true,
  editions: [
    {
      edition: 'current',
      from: FIRST_DAY,
      pointValue: '1',
      tick: () => '0.01',
      lists: (month, monthsAway) => quarterStarts(month) && monthsAway <= 3 * MAX_OPEN_MATURITIES,
      lastTradingDay: sessionBefore,
    },
  ],
  expiry: firstSession,

  convention: {
    ...compounded252,
    daysName: 'business days of the forward period',
    days: (series, _date, calendar) =>
      calendar.businessDays(firstSession(series.month, calendar), firstSession(itsDi1(series).month, calendar)),
  },

  pointValue: fixedPoint,

  finalPrice(valuation) {
    const { series, date, calendar } = valuation;
    const advice = `if B3 settled none, give the last price of ${series.ticker} or an arbitrated one, with a reason`;
    return settlementPrice(valuation, itsDi1(series), calendar.sessionOnOrAfter(date), advice);
  },

  deliversInto: itsDi1,
  hedgerMargin: '0.8',
  collateral: {
    accepted: ['cash', 'federal_bond', 'gold', 'fif_quota'],
    ifAuthorised: ['private_bond', 'letter_of_guarantee', 'share', 'equity_fund_quota'],
  },

  fees: {
    basicBase(valuation) {
      const second = valuation.market.valuation(secondDi1(valuation), valuation.date);
      const base = FACE_VALUE.minus(correctedPreviousPrice(second)).times(fixedPoint(second));
      const formula = `(100000 - corrected previous price of ${second.series.ticker}) x point`;
      return valuation.sheet.step('base of the basic fee', formula, base);
    },
    exchange: { shareOfBasic: '0.009' },
  },
};
