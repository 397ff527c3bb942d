import { execFileSync } from 'node:child_process';
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { readLines } from '@ajuste/formats';
import { expect, test } from 'vitest';
import { temporaryFolder } from '../support/folders';
import { problemsOf, readPath, saved, zipped } from './files';
import { priceReport, TRADES_HEADER } from './made-up';

const MB = 1024 * 1024;
const RATES = 'date,index,value\n2021-09-22,DI,5.15\n';
const inReport = (xml) => priceReport([]).replace('<BizGrp>', `<BizGrp>${xml}`);
const nested = async (depth) => (depth === 0 ? RATES : zipped({ inner: await nested(depth - 1) }));

/** Changes the size that a zip's directory declares for its entries. */
function declaring(zip, size) {
  for (let at = 0; (at = zip.indexOf('PK\x01\x02', at + 1, 'latin1')) > 0;) zip.writeUInt32LE(size, at + 24);
  return zip;
}

test.for([
  ['an empty file', () => ' \n', 'file: is empty'],
  ['a PDF', () => '%PDF-1.7', 'is a PDF'],
  ['a picture', () => Buffer.from('89504e470d0a1a0a0000000d', 'hex'), 'is not text'],
  ['prose', () => 'Access denied', 'no format that Ajuste knows'],
  ['a broken xls', () => Buffer.from('d0cf11e0a1b11ae1'.padEnd(2000, '0'), 'hex'), 'save it as xlsx'],
  [
    'an open quote',
    () => `${RATES}"${'a\n'.repeat(MB)}`,
    'line 3: the row is over 1048576 characters long, or opens a quote',
  ],
  ['a short open quote', () => `${RATES}"a\n`, 'line 3: opens a quote that is never closed'],
  ['a long line', () => 'a'.repeat(2 * MB), 'line 1: the row is over'],
  ['a long field', () => `${RATES}${'a'.repeat(70_000)}\n`, 'line 3: has a field of over 65536'],
  ['many columns', () => `${RATES}${'a,'.repeat(1001)}\n`, 'over 1000 columns'],
  ['a long number', () => `${RATES}2021-09-23,DI,5.${'1'.repeat(16)}`, 'at most 15 digits'],
  ['a huge exponent', () => `${RATES}2021-09-23,DI,1e999999999`, 'is not a number'],
  ['a long JSON line', () => `{"type":"${'a'.repeat(2 * MB)}`, 'line 1: the line is over'],
  ['deep JSON', () => `[{"a":${'['.repeat(100)}`, 'nested over 64 deep'],
  ['deep XML', () => inReport('<a>'.repeat(100)), 'nested over 64 deep'],
  ['a long XML text', () => inReport('a'.repeat(MB)), 'a text of over'],
  ['a long XML tag', () => inReport(`<a ${' '.repeat(2 * MB)}`), 'a tag or a comment of over'],
  ['XML entities', () => inReport('&a;').replace('\n', '<!DOCTYPE d [<!ENTITY a "b">]>'), 'entities are not expanded'],
  ['a deep page', () => `<html>tblDadosAjustes${'<div>'.repeat(6000)}`, 'nested over 5000 deep'],
  ['deep zips', () => nested(5), 'nested over 4 deep'],
  ['a cut zip', async () => (await nested(1)).subarray(0, -5), 'the zip is cut off'],
  ['a huge zip', async () => declaring(await zipped({ a: RATES, b: RATES }), 3000 * MB), 'unzips to over 4096 MB'],
  [
    'a zip that understates',
    async () => declaring(await zipped({ a: RATES.repeat(9) }), 99),
    'a size or a checksum is wrong',
  ],
])('%s is refused', async ([, content, cause]) => {
  expect(await problemsOf(await content())).toEqual([expect.stringContaining(cause)]);
});

test('zips may be nested up to the limit', async () => {
  expect(await problemsOf(await nested(4))).toEqual([]);
});

test('a thousand problems are listed, and no more', async () => {
  const problems = await problemsOf(`${TRADES_HEADER}\n${'1,2021-09-22,M,A,DI1F23,buy,0,7\n'.repeat(50_000)}`);
  expect(problems).toHaveLength(1001);
  expect(problems.at(-1)).toBe('file: has more problems: only the first 1000 are listed');
});

test('a missing file and a folder are named', async () => {
  const folder = temporaryFolder();
  expect((await readPath(join(folder, 'x'), { name: 'x' })).problems).toEqual(['x: there is no such file']);
  expect((await readPath(folder)).problems).toEqual([expect.stringContaining('is a folder')]);
});

test('a pipe is read like a file', async () => {
  const pipe = join(temporaryFolder(), 'pipe');
  execFileSync('mkfifo', [pipe]);
  const [{ facts }] = await Promise.all([readPath(pipe), writeFile(pipe, RATES)]);
  expect(facts).toMatchObject([{ value: '5.15' }]);
});

test("a log's lines come without their ends, and are bounded", async () => {
  const linesOf = async (content) => {
    const lines = [];
    for await (const line of readLines(saved(content))) lines.push(line);
    return lines;
  };
  expect(await linesOf('\ufeffa\r\n\nb\u2028\ufffd')).toEqual(['a', '', 'b\u2028\ufffd']);
  await expect(linesOf(`a\n${'b'.repeat(17 * MB)}`)).rejects.toThrow('line 2: the line is over');
});
