import fc from 'fast-check';
import { expect, test } from 'vitest';
import { runsOf } from '../../libs/kafka/src/intake';
import { bookOn } from '../support/book';
import { MONDAY, trade } from './sample';

const quantity = fc.integer({ min: 1, max: 3 });
const KEY = { type: 'TradeExecuted', date: MONDAY, ticker: 'DI1F22', side: 'sell' };
const version = fc.oneof(
  quantity.map((quantity) => trade('', { quantity })),
  quantity.map((quantity) => trade('', { quantity, revise: true, reason: 'mistyped' })),
  quantity.map((quantity) => trade('', { quantity, status: 'cancelled' })),
  fc.constant({ ...KEY, status: 'cancelled', reason: 'never traded' }),
);

test('a run that comes again after a crash adds nothing to the log, whatever it does to one fact', async () => {
  const book = bookOn();
  const submit = async (run) =>
    (await book.submit([{ by: 'test', source: 'test', facts: run.map(({ fact }) => fact) }]))[0];
  let trade_id = 0;
  await fc.assert(
    fc.asyncProperty(fc.array(version, { minLength: 2, maxLength: 6 }), async (versions) => {
      trade_id++;
      const values = versions.map((fact) => Buffer.from(JSON.stringify({ ...fact, trade_id: String(trade_id) })));
      for (const run of runsOf(values.map((value) => ({ value })))) {
        expect((await submit(run)).map(({ result }) => result)).not.toContain('invalid');
        expect((await submit(run)).map(({ result }) => result)).not.toContain('new');
      }
    }),
    { seed: 6, numRuns: 200 },
  );
});
