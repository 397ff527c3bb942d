import { prices, rates } from './desk';

// The last days of a series of each future. The IPCA is IBGE's; all else is made up, and DI changes every day so
// that reading the wrong day shows. The figures that the tests expect were worked out from the specifications'
// formulas with Python's decimal module, apart from this code.

const IPCA_2021 = rates('IPCA', { '2021-08': '5876.05', '2021-09': '5944.21' });
const IPCA_2006 = rates('IPCA', { '2006-06': '2574.39', '2006-07': '2579.28' });

const TURN_OF_THE_MONTH = ['2021-09-28', '2021-09-29', '2021-09-30', '2021-10-01', '2021-10-04', '2021-10-05'];
/** 12 October is a holiday. */
const MID_MONTH = ['2021-10-11', '2021-10-13', '2021-10-14', '2021-10-15', '2021-10-18', '2021-10-19'];
const AUGUST_2006 = ['2006-08-10', '2006-08-11', '2006-08-14', '2006-08-15', '2006-08-16', '2006-08-17'];

const over = (days, values) => Object.fromEntries(values.map((value, index) => [days[index], value]));
const DI_2021 = ['6.15', '6.40', '6.65', '6.90', '7.15'];

function series(ticker, days, settled, final, market) {
  const [first, second, third, expiry, after, later] = days;
  const facts = [...prices(ticker, over(days, settled)), ...market.flat()];
  return { ticker, first, second, third, expiry, after, later, settled, final, facts };
}

const DI_TURN = rates('DI', over(TURN_OF_THE_MONTH, DI_2021));
const IAPQ06 = ['2578.500', '2579.100', '2579.250'];

export const DI1 = series('DI1V21', TURN_OF_THE_MONTH, ['99926.50', '99950.10', '99974.80'], '100000.00', [DI_TURN]);

export const DDI = series('DDIV21', TURN_OF_THE_MONTH, ['101250.30', '99810.45', '100395.20'], '100000.00', [
  DI_TURN,
  rates('PTAX', { '2021-09-27': '5.3480', ...over(TURN_OF_THE_MONTH, ['5.4211', '5.4173', '5.4394', '5.3911']) }),
]);

export const DIL = series('DILV21', TURN_OF_THE_MONTH, ['95990.00', '96012.35', '95968.10'], '95940.25', [
  DI_TURN,
  prices('DI1J22', { '2021-10-01': '95940.25', '2021-10-04': '95975.60', '2021-10-05': '96001.00' }),
]);

export const DAP = series('DAPV21', MID_MONTH, ['100085.10', '100061.75', '100027.40'], '100000.00', [
  rates('DI', over(MID_MONTH, DI_2021)),
  IPCA_2021,
  rates('IPCA_PROJECTION', { '2021-09-15': '0.99', '2021-10-08': '1.10', '2021-10-13': '1.16', '2021-10-15': '0.70' }),
]);

export const IAP = series('IAPV21', MID_MONTH, ['5941.500', '5943.125', '5942.750'], '5944.210', [IPCA_2021]);

export const DAP_2005 = series('DAPQ06', AUGUST_2006, ['99872.40', '99915.85', '99958.10'], '100000.00', [
  rates('DI', over(AUGUST_2006, ['14.50', '14.75', '15.00', '15.25', '15.50'])),
  IPCA_2006,
  prices('IAPQ06', { '2006-08-09': '2578.000', ...over(AUGUST_2006, IAPQ06) }),
]);

export const IAP_2005 = series('IAPQ06', AUGUST_2006, IAPQ06, '2579.280', [IPCA_2006]);

/** The facts without those of one day: all of them, or only its prices. */
export const without = (facts, date, type?) =>
  facts.filter((fact) => fact.date !== date || (type !== undefined && fact.type !== type));
