import fc from 'fast-check';
import { expect, test } from 'vitest';
import { z } from 'zod';
import { readPage } from './paging';

const view = { member: (named) => named };

test('pages give each first row once and in order, with equal keys, while rows are added anywhere', async () => {
  const keys = fc.array(fc.nat(6), { maxLength: 25 });
  await fc.assert(
    fc.asyncProperty(keys, keys, fc.integer({ min: 1, max: 5 }), async (first, later, limit) => {
      const original = first.sort().map((key, id) => ({ key, id }));
      const rows = [...original];
      const report = {
        rows: () => rows.sort((a, b) => a.key - b.key).map((row) => [row]),
        keyOf: ({ key }) => [key],
        key: z.tuple([z.int()]),
      };
      const given = [];
      let cursor;
      do {
        const page = await readPage('rows', report, view, { limit, cursor });
        given.push(...page.items);
        cursor = page.next_cursor ?? undefined;
        if (later.length > 0) rows.push({ key: later.pop() });
      } while (cursor);
      expect(given.filter(({ id }) => id !== undefined)).toEqual(original);
      expect(new Set(given).size).toBe(given.length);
    }),
    { seed: 1 },
  );
});
