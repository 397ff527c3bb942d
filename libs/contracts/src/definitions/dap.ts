import { FIRST_DAY, monthOf, type Day } from '@ajuste/calendar';
import type { FutureContract, Terms, Valuation } from '../contract';
import {
  atFaceValue,
  compounded252,
  CURRENT_TERMS_FROM,
  diFactor,
  FACE_VALUE,
  fifteenthOrNextSession,
  fixedPoint,
  PU,
  sessionBefore,
} from '../conventions';
import { compound, decimal, type Decimal } from '../decimal';
import { everyMonth, onlyMonths } from '../months';
import { proRataIpca, proRataIpca2005 } from '../pro-rata-ipca';
import { correctedPreviousPrice } from '../valuation';
import { COLLATERAL, feeIndex, LAUNCH, POSITION_LIMIT } from './circular-2005';

const terms2005: Terms = {
  edition: '2005',
  from: FIRST_DAY,
  pointValue: '0.0005',
  tick: () => '0.001',
  lists: onlyMonths('GKQX'),
  lastTradingDay: (expiry, calendar) => sessionBefore(`${monthOf(expiry)}-01`, calendar),
};

const current: Terms = {
  edition: 'current',
  from: CURRENT_TERMS_FROM,
  pointValue: '0.00025',
  tick: () => '0.005',
  lists: everyMonth,
  lastTradingDay: sessionBefore,
};

const isOn2005Terms = (valuation: Valuation): boolean => valuation.terms.edition === terms2005.edition;

/** The inflation of one business day. Today's terms look a day ahead, and those of 2005 a day back. */
function inflationFactor(valuation: Valuation, day: Day): Decimal {
  const { calendar, sheet } = valuation;
  const [proRata, from, to] = isOn2005Terms(valuation)
    ? [proRataIpca2005, calendar.previousBusinessDay(day), day]
    : [proRataIpca, day, calendar.nextBusinessDay(day)];
  const before = proRata(valuation, from);
  return sheet.step(`inflation factor(${day})`, `PRT(${to}) / PRT(${from})`, proRata(valuation, to).div(before), 't7');
}

function pointValue(valuation: Valuation): Decimal {
  const { date, calendar, sheet } = valuation;
  const before = calendar.previousBusinessDay(date);
  const [index, name] = isOn2005Terms(valuation)
    ? [proRataIpca2005(valuation, before), `PRT(${before})`]
    : [proRataIpca(valuation, date, before), `PRT(${date}), as projected on ${before}`];
  return sheet.step('point value', `point x ${name}`, fixedPoint(valuation).times(index));
}

export const dap: FutureContract = {
  kind: 'future',
  code: 'DAP',
  name: 'IPCA coupon (real rate) future',
  // Near expiry DAP has settled at -13% and at 27%.
  quoted: { name: 'a real rate in % a year', min: '-90', max: '200' },
  priced: PU,
  inverted: true,
  editions: [terms2005, current],
  expiry: fifteenthOrNextSession,
  convention: compounded252,

  carryFactor(valuation, day) {
    const real = diFactor(valuation, day).div(inflationFactor(valuation, day));
    return valuation.sheet.step(`F(${day})`, `f(${day}) / inflation factor(${day})`, real, 't7');
  },

  pointValue,
  finalPrice: atFaceValue,
  collateral: COLLATERAL,
  limits: {
    priceBand: (rank) => (rank <= 6 ? { percent: '20', points: '3' } : { percent: '15', points: '2' }),
    position: POSITION_LIMIT,
  },

  fees: {
    launch: LAUNCH,
    basicBase(valuation) {
      const base = FACE_VALUE.minus(correctedPreviousPrice(valuation)).abs().times(pointValue(valuation));
      return valuation.sheet.step(
        'base of the basic fee',
        'abs(100000 - corrected previous price) x point value',
        base,
      );
    },
    exchange: {
      perContract(valuation) {
        const { series, date, calendar, sheet } = valuation;
        const days = Math.min(Math.max(compounded252.days(series, date, calendar), 1), 105);
        const points = FACE_VALUE.times(compound(decimal('0.0025'), days, 252).minus(1));
        const formula = `100000 x ((1 + 0.0025%)^(${days}/252) - 1) x point x IPCA`;
        return sheet.step(
          'normal exchange fee',
          formula,
          points.times(fixedPoint(valuation)).times(feeIndex(valuation)),
        );
      },
    },
    holding: (valuation) =>
      valuation.sheet.step('holding fee', '0.0000038 x IPCA', feeIndex(valuation).times('0.0000038')),
  },
};
