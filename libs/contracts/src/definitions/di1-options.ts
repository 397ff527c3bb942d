import { FIRST_DAY } from '@ajuste/calendar';
import type { OptionContract } from '../contract';
import { firstSession, sessionBefore } from '../conventions';
import { quarterStarts } from '../months';
import { di1 } from './di1';

/** Types 1, 2 and 3. For types 4 to 9 the exchange names the future of each series. */
const MONTHS_TO_UNDERLYING = [3, 6, 12];

export const di1Options: readonly OptionContract[] = [1, 2, 3, 4, 5, 6, 7, 8, 9].map((type) => ({
  kind: 'option',
  code: `D1${type}`,
  name: `European option on DI1, type ${type}`,
  on: di1,
  monthsToUnderlying: MONTHS_TO_UNDERLYING[type - 1],
  quoted: { name: 'a premium in reais', min: '0', max: '100000' },
  inverted: false,
  editions: [
    {
      edition: 'current',
      from: FIRST_DAY,
      pointValue: '1',
      tick: () => '0.01',
      lists: quarterStarts,
      lastTradingDay: sessionBefore,
    },
  ],
  expiry: firstSession,
}));
