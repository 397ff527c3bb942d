import { readFacts } from '@ajuste/formats';
import { describe, expect, test } from 'vitest';
import { close } from '../support/book';
import { copyOf, inspect, interrupted, LAST_SESSION, on, scenario, soundLedger, writesOf } from './scenario';

const made = scenario();

/**
 * A transaction that did not commit leaves nothing, so the moments that differ are those on each side of a commit or of
 * a change of schema. With EVERY_WRITE set, the command is killed after each of its writes instead.
 */
function moments(writes) {
  const matters = (index) =>
    /^(log|projections)\.sqlite (COMMIT|CREATE|DROP)/.test(writes[index]) || writes[index + 1] === 'log.sqlite COMMIT';
  const chosen = [0, writes.length >> 1, writes.length - 2];
  return [...writes.keys()].filter((index) => process.env.EVERY_WRITE || matters(index) || chosen.includes(index));
}

async function killAtEachMoment(stage, args, { afterKill, afterRerun }) {
  const writes = writesOf(made.copy(stage), args);
  expect(moments(writes).length).toBeGreaterThan(3);
  for (const index of moments(writes)) {
    const moment = `killed after write ${index}, ${writes[index]}`;
    const data = made.copy(stage);
    expect((await interrupted(data, args, index, 'SIGKILL').done).signal, moment).toBe('SIGKILL');

    // A look would mend the book, so it is a copy that is looked at.
    await afterKill(copyOf(data), moment);
    // With no time to wait, a stale lock would be refused.
    expect(on(data, ...args, '--wait', '0'), moment).toMatchObject({ status: 0 });
    await afterRerun?.(data, moment);
    expect(await soundLedger(data), moment).toEqual(made.ledger);
  }
}

const factsIn = (data) => inspect(data, async (book) => (await book.verify()).facts);

describe("SIGKILL at any moment, then the same command again, gives a clean run's ledger", { timeout: 900_000 }, () => {
  test('import', async () => {
    const [before, after] = [await factsIn(made.copy('early')), await factsIn(made.copy('imported'))];
    await killAtEachMoment('early', ['import', ...made.laterFiles], {
      afterKill: async (data, moment) => expect([before, after], moment).toContain(await factsIn(data)),
      async afterRerun(data, moment) {
        expect(await factsIn(data), moment).toBe(after);
        await inspect(data, (book) => close(book, LAST_SESSION));
      },
    });
  });

  test("a book's first import", async () => {
    await killAtEachMoment(undefined, ['import', ...made.earlyFiles], {
      afterKill: async (data, moment) => expect([0, 42], moment).toContain(await factsIn(data)),
      afterRerun: (data) =>
        inspect(data, async (book) => {
          await close(book, '2025-01-02');
          await book.record(
            made.laterFiles.map((file) => readFacts(file)),
            { by: 'tester' },
          );
          await close(book, LAST_SESSION);
        }),
    });
  });

  test('close', async () => {
    await killAtEachMoment('imported', ['close', LAST_SESSION], {
      async afterKill(data, moment) {
        const ledger = await soundLedger(data);
        expect(ledger, moment).toEqual(made.ledger.filter(({ date }) => date <= ledger.at(-1).date));
      },
    });
  });

  test('rebuild', async () => {
    await killAtEachMoment('closed', ['rebuild'], {
      afterKill: async (data, moment) => expect(await soundLedger(data), moment).toEqual(made.ledger),
    });
  });

  test('restore', async () => {
    await killAtEachMoment(undefined, ['restore', made.exported], {
      afterKill: async (data, moment) => expect([[], made.ledger], moment).toContainEqual(await soundLedger(data)),
    });
  });
});
