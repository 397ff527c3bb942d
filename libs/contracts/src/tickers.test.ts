import { expect, test } from 'vitest';
import { findContract, findSeries, seriesOf, wrongUnit } from './tickers';

test.each([
  ['DI1F27', 'DI1', '2027-01'],
  ['DDIZ99', 'DDI', '2099-12'],
  ['DAPK25', 'DAP', '2025-05'],
  ['IAPQ06', 'IAP', '2006-08'],
  ['DILJ05', 'DIL', '2005-04'],
  ['DILJ99', 'DIL', '2099-04'],
])("a future's ticker gives its contract and month: %s", (ticker, code, month) => {
  expect(seriesOf(ticker)).toMatchObject({ kind: 'future', ticker, contract: { code }, month });
});

test.each([
  ['D11J26P001450', '2026-04', 'put', '14.50', 3],
  ['D12F21C000200', '2021-01', 'call', '2.00', 6],
  ['D13N15P001250', '2015-07', 'put', '12.50', 12],
  ['D19F27C001025', '2027-01', 'call', '10.25', undefined],
])("an option's ticker gives its type, month, right and strike: %s", (ticker, month, right, strike, months) => {
  const option = seriesOf(ticker);
  expect(option).toMatchObject({ kind: 'option', month, right, strike });
  expect(option.contract.monthsToUnderlying).toBe(months);
});

test.each([
  'DOLF27',
  'DI1A27',
  'DILN99',
  'DI1F2',
  'DI1F2027',
  'DI1F27C001400',
  'D12F27',
  'D10F27C001400',
  'D12F27C1400',
  '',
])('"%s" is no ticker of ours', (ticker) => {
  expect(findSeries(ticker)).toBeUndefined();
  expect(() => seriesOf(ticker)).toThrow(/is not a ticker of a contract that Ajuste keeps/);
});

test.each([
  ['DDI', 'quoted', '-406'],
  ['DDI', 'quoted', '624'],
  ['DAP', 'quoted', '-13'],
  ['DAP', 'quoted', '27'],
  ['DI1', 'priced', '7806'],
  ['DDI', 'priced', '105725'],
])('a real extreme passes: %s %s at %s', (code, unit, value) => {
  expect(wrongUnit(value, findContract(code)[unit])).toBeUndefined();
});

test.each([
  ['DI1', 'quoted', '58528.63'],
  ['DI1', 'quoted', '0.148'],
  ['DI1', 'priced', '14.8'],
  ['DDI', 'quoted', '97537.84'],
  ['IAP', 'quoted', '0.87'],
])('a figure in the wrong unit does not: %s %s at %s', (code, unit, value) => {
  expect(wrongUnit(value, findContract(code)[unit])).toMatch(/check the unit/);
});
