import { FIRST_DAY } from '@ajuste/calendar';
import type { FutureContract, Terms } from '../contract';
import {
  atFaceValue,
  compounded252,
  CURRENT_TERMS_FROM,
  diFactor,
  firstSession,
  fixedPoint,
  NOMINAL_RATE,
  PU,
  sessionBefore,
} from '../conventions';
import { everyMonth, quarterStarts } from '../months';

const early: Terms = {
  edition: 'early',
  from: FIRST_DAY,
  pointValue: '1',
  tick: () => '0.001',
  lists: (month, monthsAway) => monthsAway <= 4 || quarterStarts(month),
  lastTradingDay: sessionBefore,
};

// Neither specification is dated. The switch only moves alerts, so it shares the date of DAP's and IAP's.
const current: Terms = {
  ...early,
  edition: 'current',
  from: CURRENT_TERMS_FROM,
  tick: (monthsAway) => (monthsAway <= 3 ? '0.001' : monthsAway <= 60 ? '0.005' : '0.01'),
  lists: everyMonth,
};

export const di1: FutureContract = {
  kind: 'future',
  code: 'DI1',
  name: 'One-day interbank deposit future',
  quoted: NOMINAL_RATE,
  priced: PU,
  inverted: true,
  editions: [early, current],
  expiry: firstSession,
  convention: compounded252,
  carryFactor: diFactor,
  pointValue: fixedPoint,
  finalPrice: atFaceValue,
};
