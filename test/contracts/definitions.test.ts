import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { CONTRACTS } from '@ajuste/contracts';
import { expect, test } from 'vitest';

const ROOT = fileURLToPath(new URL('../../', import.meta.url));
const NAME = new RegExp(`(?<![a-z])(${CONTRACTS.map(({ code }) => code).join('|')}|DI.?Longo)(?![a-z])`, 'i');

/** Comments may give a ticker as an example. */
const codeOf = (source) => source.replace(/\/\*[^]*?\*\/|\/\/.*/g, '');

function filesNamingAContract(folder) {
  const files = readdirSync(join(ROOT, folder), { recursive: true }).filter((file) => /(?<!\.test)\.ts$/.test(file));
  expect(files).not.toEqual([]);
  return files.filter((file) => NAME.test(codeOf(readFileSync(join(ROOT, folder, file), 'utf8'))));
}

test.each([
  'libs/positions/src/aggregate',
  'libs/positions/src/market',
  'libs/positions/src/risk',
  'libs/book/src',
  'libs/sqlite/src',
  'libs/log/src',
  'libs/projections/src',
])("no contract's name appears in %s", (folder) => {
  expect(filesNamingAContract(folder)).toEqual([]);
});

test('the same search finds the names in the definitions', () => {
  expect(filesNamingAContract('libs/contracts/src/definitions')).toEqual(
    expect.arrayContaining(['dap.ts', 'ddi.ts', 'di-longo.ts', 'di1.ts', 'iap.ts']),
  );
});
