import { CONTRACTS } from '@ajuste/contracts';
import { expect, test } from 'vitest';
import { sidesOf } from './sides';

test('a buyer of rate is short PU', () => {
  expect(sidesOf('DI1F29', -10)).toEqual({ held: 'Short PU', rate: 'Bought in rate' });
  expect(sidesOf('DAPK25', 10)).toEqual({ held: 'Long PU', rate: 'Sold in rate' });
  expect(sidesOf('D11F26C001400', 10)).toEqual({ held: 'Bought' });
});

test('a contract has a side in rate just if the book inverts its trades', () => {
  const inRate = CONTRACTS.filter(({ code }) => sidesOf(code, 1).rate !== undefined);
  expect(inRate).toEqual(CONTRACTS.filter(({ inverted }) => inverted));
});
