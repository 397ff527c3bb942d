import { definitionOf, FACT_TYPES } from '@ajuste/positions';
import { expect, test } from 'vitest';
import { Format } from '../text/format';
import { revised } from './revision';
import { TYPES } from './vocabulary';

const pt = new Format('pt-BR');
const price = { date: '2025-02-03', ticker: 'DI1F29', price: '59073.95', rate: '14.5' };

test.each(FACT_TYPES)('all of %s but its key can be revised', (type) => {
  const { fields, key } = definitionOf(type);
  expect(TYPES[type].slice(1).sort()).toEqual(
    Object.keys(fields)
      .filter((field) => !key.includes(field))
      .sort(),
  );
});

test('only what was typed changes, and an emptied field goes', () => {
  expect(revised(price, { price: '59.074,10', rate: ' ' }, pt)).toEqual({
    fact: { date: '2025-02-03', ticker: 'DI1F29', price: '59074.10' },
    unreadable: [],
  });
});

test('a figure in the other language, or a broken list, is pointed out', () => {
  expect(revised(price, { rate: '14.500', classes: '["hedger"' }, pt).unreadable).toEqual(['rate', 'classes']);
});
