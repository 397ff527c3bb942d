import { readdirSync, readFileSync } from 'node:fs';
import { readPublished } from '@ajuste/formats';
import { expect, test } from 'vitest';
import { xlsSheets } from '../../libs/formats/src/input/xls';
import { describeWithShared, sharedPath, sharedRows } from '../support/shared';
import { readPath } from './files';

const INDEXES = { 'sgs_1.json': 'PTAX', 'sgs_12.json': 'DI', 'sgs_11_api.csv': 'DI' };

const plain = (value = '') =>
  String(value).replace(/^(-?\d+)\.(\d*?)0*$/, (_, whole, part) => (part ? `${whole}.${part}` : whole));
const asSet = (rows, names) => [...new Set(rows.map((row) => names.map((name) => plain(row[name])).join()))].sort();

describeWithShared('the samples of each publisher', () => {
  const samples = readdirSync(sharedPath('samples'), { recursive: true })
    .filter((path) => /\/.*\./.test(path) && !path.endsWith('.expected.csv'))
    .map((path) => {
      const expectedPath = `samples/${path.replace(/\.\w+$/, '.expected.csv')}`;
      const names = readFileSync(sharedPath(expectedPath), 'utf8').split('\n', 1)[0].split(',');
      const options = { index: INDEXES[path.split('/')[1]] };
      return { name: path, path: sharedPath(`samples/${path}`), names, expected: sharedRows(expectedPath), options };
    });
  const having = (name) => samples.filter(({ names }) => names.includes(name));

  async function expectFacts({ path, options }, expected, names) {
    const { facts, problems } = await readPath(path, options);
    expect(problems).toEqual([]);
    expect(asSet(facts, names)).toEqual(asSet(expected, names));
  }

  test('are all of a kind that is checked here', () => {
    expect(['previous_price', 'index', 'trade_id', 'closing', 'name'].flatMap(having)).toHaveLength(samples.length);
    expect(samples.length).toBeGreaterThanOrEqual(25);
  });

  test.for(having('previous_price'))('$name gives its prices', async (sample) => {
    const { kind, rows } = await readPublished(sample.path);
    expect(kind).toBe('prices');
    expect(rows).toHaveLength(sample.expected.length);
    expect(asSet(rows, sample.names)).toEqual(asSet(sample.expected, sample.names));
    await expectFacts(sample, sample.expected, ['date', 'ticker', 'price', 'rate']);
  });

  test.for(having('index'))('$name gives its rates', (sample) => expectFacts(sample, sample.expected, sample.names));

  test.for(having('trade_id'))('$name gives both sides of its trades', (sample) => {
    const expected = sample.expected.map((row) => ({
      ...row,
      member: row.member || 'unallocated',
      account: 'unallocated',
    }));
    return expectFacts(sample, expected, sample.names);
  });

  test.for(having('closing'))('$name gives its positions and their cash', async (sample) => {
    const key = ['date', 'member', 'account', 'ticker'];
    const { kind, rows } = await readPublished(sample.path);
    expect(kind).toBe('positions');
    const names = [...key, 'closing', 'adjustment'];
    expect(asSet(rows, names)).toEqual(asSet(sample.expected, names));
    await expectFacts(
      sample,
      sample.expected.map((row) => ({ ...row, quantity: row.closing })),
      [...key, 'quantity'],
    );
  });

  test.for(having('name'))('$name gives its holidays, which are ours', async ({ path, expected }) => {
    const bytes = readFileSync(path);
    const [sheet] = await xlsSheets({ size: bytes.length, chunks: () => [bytes] });
    const [rows] = await sheet.rows().toArray();
    const dated = rows.filter(({ cells }) => cells[0].type === 'date');
    const found = dated.map(({ cells }) => ({ date: cells[0].text, name: cells[2].trim() }));
    expect(asSet(found, ['date', 'name'])).toEqual(asSet(expected, ['date', 'name']));

    const days = new Set(expected.map(({ date }) => date)).size;
    const warnings = [`its ${days} holidays agree with the built-in calendar`];
    expect(await readPath(path)).toMatchObject({ facts: [], problems: [], warnings });
  });

  test('a table of prices gives reconcile what B3 printed beside them', async () => {
    const expected = sharedRows('data/settlements.csv');
    const { rows } = await readPublished(sharedPath('data/settlements.csv'));
    expect(asSet(rows, Object.keys(expected[0]))).toEqual(asSet(expected, Object.keys(expected[0])));
  });
});
