import { readdirSync, readFileSync } from 'node:fs';
import { parseFact } from '@ajuste/positions';
import { expect, test } from 'vitest';

const PAGES = new URL('../../docs/contracts/', import.meta.url);
const read = (path) => readFileSync(new URL(path, PAGES), 'utf8');
const table = read('clauses.md');

const files = new Map([...table.matchAll(/^\[([\w-]+)\]: (\S+)$/gm)].map(([, name, path]) => [name, path]));
const rowsIn = (text) => text.split('\n').filter((line) => /^\| \d/.test(line));

/** The titles of a file's tests and suites, up to where a table fills them in. */
function titlesIn(path) {
  const titles = read(path).matchAll(/(?:\btest|\bdescribe\w*|\))\(\s*(['"])(.+?)\1,/g);
  return [...titles].map(([, , title]) => title.replace(/(: | \(DI published: )%s.*/, ''));
}

test('every test that the table of clauses names exists', () => {
  const named = [...table.matchAll(/\[([^\]]+)\]\[([\w-]+)\]/g)];
  expect(named.length).toBeGreaterThan(100);
  const absent = named.filter(([, title, file]) => !files.has(file) || !titlesIn(files.get(file)).includes(title));
  expect(absent.map(([link]) => link)).toEqual([]);
});

test('every clause has a test or a reason to need none', () => {
  expect(rowsIn(table).filter((row) => !/\]\[[\w-]+\]|No code: \w|Not kept: \w/.test(row))).toEqual([]);
});

test.each([
  ['DI1, current', 6],
  ['DI1, early', 7],
  ['Options on DI1', 11],
  ['DDI', 14],
  ['DI Longo', 17],
  ['The 2005 circular on IAP', 10],
  ['The 2005 circular on DAP', 9],
  ['IAP, 2005', 18],
  ['DAP, 2005', 19],
])('the table has every clause of %s', (heading, clauses) => {
  const section = table.split('\n## ').find((text) => text.startsWith(`${heading}\n`));
  const numbers = new Set(rowsIn(section).map((row) => parseInt(row.slice(2), 10)));
  expect([...numbers]).toEqual(Array.from({ length: clauses }, (_, index) => index + 1));
});

test('every fact that the pages show is valid', () => {
  const examples = readdirSync(PAGES).flatMap((page) => read(page).match(/^\{ "type".*$/gm) ?? []);
  expect(examples.length).toBeGreaterThan(10);
  expect(examples.flatMap((line) => parseFact(JSON.parse(line)).problems ?? [])).toEqual([]);
});
