import { daysBetween, FIRST_DAY, type Day } from '@ajuste/calendar';
import type { FutureContract, Valuation } from '../contract';
import { atFaceValue, diFactor, FACE_VALUE, firstSession, fixedPoint, PU, sessionBefore } from '../conventions';
import { ONE } from '../decimal';
import { everyMonth } from '../months';

/** 360 days, times 100 for a rate in percent. */
const YEAR_PERCENT = 36_000;

/** The business day before. An extraordinary holiday without rates is passed over. */
function dayBefore({ calendar, market }: Valuation, day: Day): Day {
  let before = calendar.previousBusinessDay(day);
  while (market.isWithoutDi(before)) before = calendar.previousBusinessDay(before);
  return before;
}

export const ddi: FutureContract = {
  kind: 'future',
  code: 'DDI',
  name: 'Onshore dollar interest rate (cupom cambial) future',
  // A day from expiry, a move of the dollar is annualised: DDI has settled at -406% and at 624%.
  quoted: { name: 'a linear rate in % a year', min: '-3000', max: '3000' },
  priced: PU,
  inverted: true,
  editions: [
    {
      edition: 'current',
      from: FIRST_DAY,
      pointValue: '0.5',
      tick: () => '0.001',
      lists: everyMonth,
      lastTradingDay: sessionBefore,
    },
  ],
  expiry: firstSession,

  convention: {
    formula: '100000 / (1 + rate/100 x n/360)',
    daysName: 'calendar days to expiry',
    days: (series, date, calendar) => daysBetween(date, firstSession(series.month, calendar)),
    pu: (rate, days) => FACE_VALUE.times(YEAR_PERCENT).div(rate.times(days).plus(YEAR_PERCENT)),
    rate: (pu, days) => FACE_VALUE.minus(pu).times(YEAR_PERCENT).div(pu.times(days)),
  },

  carryFactor(valuation, day) {
    const { market, sheet } = valuation;
    if (market.isWithoutDi(day)) return ONE;
    const before = dayBefore(valuation, day);
    const interest = diFactor(valuation, day);
    const move = market.ptax(day).div(market.ptax(before));
    const dollar = sheet.step(`dollar factor(${day})`, `PTAX(${day}) / PTAX(${before})`, move, 't7');
    return sheet.step(`F(${day})`, `f(${day}) / dollar factor(${day})`, interest.div(dollar), 't7');
  },

  pointValue(valuation) {
    const before = dayBefore(valuation, valuation.date);
    const reais = fixedPoint(valuation).times(valuation.market.ptax(before));
    return valuation.sheet.step('point value', `point x PTAX(${before})`, reais);
  },

  finalPrice: atFaceValue,
};
