import { addMonths, FIRST_DAY, monthOf } from '@ajuste/calendar';
import type { FutureContract, Terms, Valuation } from '../contract';
import { CURRENT_TERMS_FROM, fifteenthOrNextSession, fixedPoint, INDEX_POINTS, sessionBefore } from '../conventions';
import type { Decimal } from '../decimal';
import { everyMonth } from '../months';
import { correctedPreviousPrice } from '../valuation';
import { COLLATERAL, feeIndex, LAUNCH, POSITION_LIMIT } from './circular-2005';

const terms2005: Terms = {
  edition: '2005',
  from: FIRST_DAY,
  pointValue: '50',
  tick: () => '0.001',
  lists: everyMonth,
  lastTradingDay: (expiry, calendar) => calendar.scheduledSessionOnOrBefore(`${addMonths(monthOf(expiry), -1)}-15`),
};

const current: Terms = {
  ...terms2005,
  edition: 'current',
  from: CURRENT_TERMS_FROM,
  pointValue: '25',
  lastTradingDay: sessionBefore,
};

function pointValue(valuation: Valuation): Decimal {
  const scale = valuation.market.baseScale(valuation.date);
  const point = fixedPoint(valuation);
  return scale.eq(1) ? point : valuation.sheet.step('point value', 'point x old / new', point.times(scale));
}

/** A month's IPCA in the base in which the day's prices are. */
function ipcaAsPrice({ market, date }: Valuation, month: string): Decimal {
  return market.ipca(month).div(market.baseScale(date));
}

export const iap: FutureContract = {
  kind: 'future',
  code: 'IAP',
  name: 'IPCA future',
  quoted: INDEX_POINTS,
  priced: INDEX_POINTS,
  inverted: false,
  editions: [terms2005, current],
  expiry: fifteenthOrNextSession,
  followsIndexBase: true,
  pointValue,
  finalPrice: (valuation) => ipcaAsPrice(valuation, addMonths(valuation.series.month, -1)),
  allowsOpportunityCost: true,
  collateral: COLLATERAL,
  limits: { priceBand: () => ({ percent: '2' }), position: POSITION_LIMIT },

  fees: {
    launch: LAUNCH,
    basicBase(valuation) {
      const latest = ipcaAsPrice(valuation, valuation.market.latestIpcaMonth(valuation.date));
      const base = correctedPreviousPrice(valuation).minus(latest).abs().times(pointValue(valuation));
      return valuation.sheet.step('base of the basic fee', 'abs(previous price - latest IPCA) x point', base);
    },
    exchange: {
      perContract(valuation) {
        const fee = feeIndex(valuation).times(fixedPoint(valuation)).times('0.00001');
        return valuation.sheet.step('normal exchange fee', '0.001% x IPCA x point', fee);
      },
    },
    holding: (valuation) =>
      valuation.sheet.step('holding fee', '0.0000036 x IPCA', feeIndex(valuation).times('0.0000036')),
  },
};
