import { Parser } from '@asyncapi/parser';
import { expect, test } from 'vitest';
import { ASYNCAPI } from './asyncapi';

const text = `${JSON.stringify(ASYNCAPI, null, 2)}\n`;

// Members build on this file. If a change only adds to it, write it anew with `npx vitest run asyncapi --update`.
test('docs/asyncapi.json is what the schemas give', async () => {
  await expect(text).toMatchFileSnapshot('../../../docs/asyncapi.json');
});

test("AsyncAPI's own parser finds no fault in it, and reads the three topics", async () => {
  const { document, diagnostics } = await new Parser().parse(text);
  const ERROR = 0;
  const WARNING = 1;
  expect(diagnostics.filter(({ severity }) => severity === ERROR || severity === WARNING)).toEqual([]);
  expect([...document.channels()].map((channel) => channel.address())).toEqual([
    'ajuste.ledger.v1.{member}',
    'ajuste.facts.v1',
    'ajuste.facts.v1.rejected',
  ]);
});
