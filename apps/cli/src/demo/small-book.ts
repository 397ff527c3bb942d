import type { Day } from '@ajuste/calendar';
import type { MadeUpSession } from './files';

// Made up. The manual's examples run on these files, so a change here shows in its tests.

export const TICKERS = ['DI1F25', 'DI1N25', 'DI1F27', 'DI1F29', 'DDIF26', 'DAPK27', 'DILF25', 'IAPG25'];

const CALL = 'D12F25C001300';

function session(date: Day, trades: Readonly<Record<number, string>>, notices?: object[]): MadeUpSession {
  return { date, trades: Object.entries(trades).map(([id, rest]) => `${id},${date},${rest}`), notices };
}

/** The tour closes the first three. The others are left for the user. */
export const SESSIONS: readonly MadeUpSession[] = [
  session('2024-12-27', {
    101: 'ALFA,1001,DI1F25,buy,100,12.250',
    102: 'ALFA,1001,DI1F27,sell,20,14.900',
    103: 'ALFA,1002,DDIF26,buy,10,6.310',
    104: 'ALFA,1002,DAPK27,sell,30,7.650',
    105: 'BETA,2001,DILF25,buy,5,13.950',
    106: 'BETA,2001,IAPG25,buy,2,7146.000',
    107: `BETA,2001,${CALL},buy,10,310.00`,
  }),
  session('2024-12-30', { 201: 'ALFA,1001,DI1F27,buy,5,14.850' }),
  session('2025-01-02', {}, [
    { type: 'OptionExercised', date: '2025-01-02', member: 'BETA', account: '2001', ticker: CALL, quantity: 10 },
  ]),
  session('2025-01-03', { 301: 'ALFA,1001,DI1F29,buy,50,15.150', 302: 'BETA,2001,DI1N25,sell,5,13.850' }),
  session('2025-01-06', { 401: 'ALFA,1002,DDIF26,sell,4,6.350' }),
  session('2025-01-07', { 501: 'ALFA,1001,DI1F27,buy,5,14.800' }),
];
