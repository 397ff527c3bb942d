import { readFileSync } from 'node:fs';
import { definitionOf, FACT_TYPES } from '@ajuste/positions';
import { expect, test } from 'vitest';
import { factsOf } from './files';

const manual = readFileSync(new URL('../../docs/files.md', import.meta.url), 'utf8');

test.for(FACT_TYPES)('the manual gives the key and the fields of %s', (type) => {
  const { key, fields } = definitionOf(type);
  const row = manual.split('\n').find((line) => line.startsWith(`| \`${type}\``));
  const [, , inKey, others] = row.split('|');
  for (const name of Object.keys(fields)) expect(key.includes(name) ? inKey : others).toContain(`\`${name}\``);
});

test("the manual's JSON can be imported", async () => {
  expect(await factsOf(/```json\n([^`]*)/.exec(manual)[1])).toHaveLength(2);
});
