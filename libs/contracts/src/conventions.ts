import { addDays, type Calendar, type Day, type Month } from '@ajuste/calendar';
import type { RateConvention, Unit, Valuation } from './contract';
import { compound, decimal, ONE, power, type Decimal } from './decimal';

/** The PU of a contract on its expiry. */
export const FACE_VALUE = decimal(100_000);
/** The first session on which B3's files show today's DAP and IAP terms. */
export const CURRENT_TERMS_FROM: Day = '2015-09-04';

export const PU = { name: 'a PU', min: '1000', max: '150000', places: 2 } as const;
/** DI has never been under 1.9% a year, and a daily rate or a fraction has never reached 0.5. */
export const NOMINAL_RATE: Unit = { name: 'a rate in % a year', min: '0.5', max: '200' };
export const INDEX_POINTS = { name: 'an index number', min: '30', max: '1000000', places: 3 } as const;

export const compounded252: RateConvention = {
  formula: '100000 / (1 + rate/100)^(n/252)',
  daysName: 'business days to expiry',
  days: (series, date, calendar) => calendar.businessDays(date, series.contract.expiry(series.month, calendar)),
  pu: (rate, days) => FACE_VALUE.div(compound(rate, days, 252)),
  rate: (pu, days) => power(FACE_VALUE.div(pu), 252, days).minus(1).times(100),
};

export function firstSession(month: Month, calendar: Calendar): Day {
  return calendar.scheduledSessionOnOrAfter(`${month}-01`);
}

export function fifteenthOrNextSession(month: Month, calendar: Calendar): Day {
  return calendar.scheduledSessionOnOrAfter(`${month}-15`);
}

export function sessionBefore(day: Day, calendar: Calendar): Day {
  return calendar.scheduledSessionOnOrBefore(addDays(day, -1));
}

export function atFaceValue({ sheet }: Valuation): Decimal {
  return sheet.given('final price', FACE_VALUE.toFixed(2));
}

export function fixedPoint({ market, series, date }: Valuation): Decimal {
  return market.point(series.contract, date);
}

/** f(d): one business day of DI. */
export function diFactor({ market, sheet }: Valuation, day: Day): Decimal {
  if (market.isWithoutDi(day)) return sheet.step(`f(${day})`, '1, as no DI was published', ONE);
  return sheet.step(`f(${day})`, `(1 + DI(${day})/100)^(1/252)`, compound(market.di(day), 1, 252), 't7');
}
