import { parse } from 'csv-parse/sync';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { csvRows } from './csv';
import { decode } from './decode';

async function rowsOf(chunks) {
  const rows = [];
  for await (const batch of csvRows(chunks, ',')) rows.push(...batch);
  return rows;
}

const inChunks = (whole, size) =>
  Array.from({ length: Math.ceil(whole.length / size) }, (_, index) => whole.slice(index * size, (index + 1) * size));

test('splits as csv-parse does, wherever the chunks end', async () => {
  const cell = fc.string({ unit: fc.constantFrom('a', 'é', '😀', ' ', ',', '"', '\n', '\r'), maxLength: 4 });
  const row = fc.tuple(fc.array(cell, { minLength: 1, maxLength: 4 }), fc.constantFrom('\n', '\r\n', '\r', '\n\n'));
  const quote = (text) => (/[",\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text);
  await fc.assert(
    fc.asyncProperty(fc.array(row), fc.integer({ min: 1, max: 9 }), fc.boolean(), async (rows, size, ended) => {
      const whole = `h\n${rows.map(([cells, end]) => cells.map(quote).join(',') + end).join('')}`;
      const text = ended ? whole : whole.replace(/[\r\n]+$/, '');
      const expected = parse(text, { relax_column_count: true, record_delimiter: ['\r\n', '\n', '\r'] });
      const found = await rowsOf(decode(inChunks(Buffer.from(text), size)));
      expect(found.map(({ cells }) => cells)).toEqual(expected.filter((cells) => cells.join('').trim() !== ''));
      expect(found).toEqual(await rowsOf([text]));
    }),
    { seed: 5, numRuns: 500 },
  );
});

test('numbers a row by the line on which it starts', async () => {
  expect(await rowsOf(['a\r\n\r\n "b\r\nc" ,5" disk\rd'])).toEqual([
    { line: 1, cells: ['a'] },
    { line: 3, cells: ['b\r\nc', '5" disk'] },
    { line: 5, cells: ['d'] },
  ]);
});

test('refuses a quote that only a later row closes', async () => {
  await expect(rowsOf(['a\n"b,1\n"c",2\n'])).rejects.toMatchObject({ line: 2, message: /after a closing quote/ });
});
