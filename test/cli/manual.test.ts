import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { followPage } from '../support/manual';

const ROOT = new URL('../../', import.meta.url);
const read = (path) => readFileSync(new URL(path, ROOT), 'utf8');

const pages = ['', 'docs/']
  .flatMap((folder) => readdirSync(new URL(folder || '.', ROOT)).map((name) => folder + name))
  .filter((path) => path.endsWith('.md') && read(path).includes('```console\n'));

test('the page on the daily run is among those that are run', () => {
  expect(pages).toContain('docs/daily-run.md');
});

test.each(pages)('the commands of %s print what it shows', (path) => {
  expect(followPage(read(path))).toBeGreaterThan(0);
});

test.each([
  ['other output', '$ echo one\ntwo'],
  ['a line left out', '$ echo one; echo two\none'],
  ['a failure that it does not mention', '$ false'],
  ['a failure that does not happen', '$ true # exits with 1'],
])('a page with %s fails', (_, block) => {
  expect(() => followPage(`\`\`\`console\n${block}\n\`\`\`\n`)).toThrow();
});
