import { entriesOf } from '@ajuste/book';
import { describe, expect, test } from 'vitest';
import {
  accountDay,
  accountPage,
  carry,
  catalogRow,
  CHECKPOINT,
  collect,
  entryPage,
  flat,
  kept,
  refusal,
  RUN,
  summary,
  write,
} from './samples';

/** By code point. A locale, or UTF-16, would order them otherwise. */
const NAMES = ['007', '10', '9', 'B', 'Z\t\\N\n"\'{,}', '\\N', '_', 'a', 'a b', 'ab', 'á', '\uFF21', '😀'];
const CORRECTION = { date: '2025-02-04', effective_date: '2025-02-03' };

async function fill(writer) {
  await writer.addCatalogRow(catalogRow(1, 'TradeExecuted/2025-02-04'), Uint32Array.of(1));
  await writer.addAccounts(accountPage([accountDay('120', '1')]));
  await writer.addEntries(entryPage('120', 1, [['1', carry()]]));
  await writer.addSession(summary(RUN.date));
  await writer.setCheckpoint(CHECKPOINT);
}

/** How many rows each read finds of what `fill` writes. */
async function counts(reader) {
  const found = [
    await reader.catalog(''),
    await reader.keyHashes('TradeExecuted/2025-02-04'),
    await flat(reader.accounts(RUN, {})),
    await flat(reader.entries(RUN, {})),
    await reader.sessions(),
    [await reader.checkpoint()].filter(Boolean),
  ];
  return found.map((rows) => rows.length);
}
const [EMPTY, FILLED] = [Array(6).fill(0), Array(6).fill(1)];

/** What every projection store must do. `newStore()` gives a function that opens one and the same, empty at first. */
export function projectionsSuite(newStore) {
  const openOne = () => kept(newStore()());
  const openTwo = async () => {
    const open = newStore();
    return [await kept(open()), await kept(open())];
  };

  describe('reads', () => {
    test('the catalog by prefix, taken literally, and by position', async () => {
      const store = await openOne();
      const rows = [
        catalogRow(1, 'TradeExecuted/2025-02-04', { count: 9999, from: '2025-02-03', to: '2025-02-04' }),
        catalogRow(2, 'RatePublished/2025-02'),
        catalogRow(3, 'TradeExecuted/2025-02-03', { replaces: [10_001, 2 ** 40] }),
        catalogRow(10, 'TradeExecuted/2025-02-04'),
      ];
      const hashes = Uint32Array.of(9, 0, 0xffffffff, 0x5c0a095c).subarray(1);
      await write(store, async (writer) => {
        for (const row of rows) await writer.addCatalogRow(row, row.position === 1 ? hashes : new Uint32Array());
      });

      expect(await store.catalog('')).toEqual(rows);
      expect(await store.catalog('TradeExecuted/')).toEqual([rows[0], rows[2], rows[3]]);
      expect(await store.catalog('TradeExecuted/', 3)).toEqual([rows[3]]);
      for (const prefix of ['trade', '%', 'Trade_', '*']) expect(await store.catalog(prefix)).toEqual([]);
      const last = { position: 10, hashes: new Uint32Array() };
      expect(await store.keyHashes('TradeExecuted/2025-02-04')).toEqual([{ position: 1, hashes }, last]);
      expect(await store.keyHashes('TradeExecuted/2025-02-04', 1)).toEqual([last]);
      expect(await store.keyHashes('TradeExecuted/')).toEqual([]);
    });

    test('sessions by range', async () => {
      const store = await openOne();
      const all = ['2025-01-31', '2025-02-03', '2025-02-04', '2025-02-05'].map((date) => summary(date));
      await write(store, async (writer) => {
        for (const one of all) await writer.addSession(one);
      });

      expect(JSON.stringify(await store.sessions())).toBe(JSON.stringify(all));
      expect(await store.sessions({ from: '2025-02-03', to: '2025-02-04' })).toEqual(all.slice(1, 3));
      expect(await store.sessions({ from: '2025-02-01' })).toEqual(all.slice(1));
      expect(await store.sessions({ to: '2025-02-04', last: 2 })).toEqual(all.slice(1, 3));
      expect(await store.sessions({ last: 9 })).toEqual(all);
      expect(await store.sessions({ from: '2025-02-06' })).toEqual([]);
    });

    test('every field of an entry and an account, with each digit and trailing zero', async () => {
      const store = await openOne();
      const booking = {
        ...carry(),
        slot: 'buy.1.basic',
        kind: 'fee',
        quantity: -9_000_000_000,
        price: '123456789012345.123456789012340',
        reference_price: '0.00',
        amount: -1234567890123456789010n,
        trade_id: '\\N\t😀',
        day_trade_quantity: 0,
        fee: 'basic',
        undoes: '2025-02-03',
        note: 'late',
      };
      const holdings = [
        { ticker: 'DAPK35', quantity: 0 },
        { ticker: 'DI1F29', quantity: 9_000_000_000 },
      ];
      const days = [
        accountDay('120', '1', {
          holdings,
          facts: [2 ** 40, 7],
          cash: { clearing_house: 10n ** 22n + 1n, broker: 0n },
        }),
        accountDay('120', '2', { holdings: [] }),
      ];
      await write(store, async (writer) => {
        await writer.addEntries(entryPage('120', 2 ** 33, [['1', booking]], CORRECTION));
        await writer.addAccounts(accountPage(days, CORRECTION));
      });

      expect(await flat(store.entries(CORRECTION, {}))).toStrictEqual([
        {
          entry_id: '20250204-undo20250203.120.1.DI1F29.buy.1.basic',
          ...CORRECTION,
          pay_date: '2025-02-05',
          member: '120',
          account: '1',
          ticker: 'DI1F29',
          kind: 'fee',
          quantity: -9_000_000_000,
          price: '123456789012345.123456789012340',
          reference_price: '0.00',
          amount: '-12345678901234567890.10',
          counterparty: 'broker',
          trade_id: '\\N\t😀',
          day_trade_quantity: 0,
          fee: 'basic',
          reverses: '20250203.120.1.DI1F29.buy.1.basic',
          sequence: 2 ** 33,
          note: 'late',
        },
      ]);
      expect(await flat(store.accounts(CORRECTION, {}))).toStrictEqual(days);
      expect([await flat(store.entries(RUN, {})), await flat(store.accounts(RUN, {}))]).toEqual([[], []]);
    });

    test('any names, by code point, in each scope and from each place', async () => {
      const store = await openOne();
      const days = NAMES.flatMap((member) => NAMES.map((account) => accountDay(member, account)));
      const lines = NAMES.flatMap((account) => ['DAPK35', 'DI1F29'].map((ticker) => [account, carry(ticker)]));
      // Pages of three lines, so that accounts span them.
      const pages = NAMES.flatMap((member) =>
        lines.flatMap((_, at) => (at % 3 ? [] : [entryPage(member, at + 1, lines.slice(at, at + 3))])),
      );
      await write(store, async (writer) => {
        for (const page of pages) await writer.addEntries(page);
        for (let at = 0; at < days.length; at += NAMES.length) {
          await writer.addAccounts(accountPage(days.slice(at, at + 5)));
          await writer.addAccounts(accountPage(days.slice(at + 5, at + NAMES.length)));
        }
      });

      const entries = pages.flatMap((page) => entriesOf(page));
      const within = (scope) => (row) => Object.entries(scope).every(([name, value]) => row[name] === value);
      const scopes = [...NAMES, 'absent', 'a\0'].flatMap((name) => [
        { member: name },
        { account: name },
        { member: 'á', account: name },
      ]);
      for (const scope of [{}, ...scopes]) {
        for (const start of [0, 136, 141]) {
          const { member, account } = days[start];
          const found = await flat(store.accounts(RUN, scope, start ? { member, account } : undefined));
          expect(found).toEqual(days.slice(start).filter(within(scope)));
        }
        for (const [narrow, start] of [
          [scope, 0],
          [scope, 26],
          [{ ...scope, ticker: 'DI1F29' }, 265],
        ]) {
          const found = await flat(store.entries(RUN, narrow, entries[start - 1]));
          expect(found).toEqual(entries.slice(start).filter(within(narrow)));
        }
      }
      const between = await flat(store.accounts(RUN, {}, { member: 'a a', account: 'zzz' }));
      expect(between).toEqual(days.slice(8 * NAMES.length));
    });

    test('a long run in chunks that are small and never empty, while it writes another', async () => {
      const store = await openOne();
      const accounts = Array.from({ length: 6000 }, (_, index) => String(10_000 + index));
      const seen = [];
      await write(store, async (writer) => {
        for (const member of ['1', '2']) {
          for (let at = 0; at < accounts.length; at += 500) {
            const some = accounts.slice(at, at + 500);
            await writer.addAccounts(
              accountPage(
                some.map((name) => accountDay(member, name)),
                CORRECTION,
              ),
            );
            // The second member has all its entries in one account.
            const lines = some.map((name) => [member === '1' ? name : 'one', carry()]);
            await writer.addEntries(entryPage(member, at + 1, lines, CORRECTION));
          }
        }
        for await (const days of writer.accounts(CORRECTION, { member: '2' })) {
          seen.push(...days.map(({ account }) => account));
          await writer.addAccounts(accountPage(days));
        }
      });

      expect(seen).toEqual(accounts);
      expect((await flat(store.accounts(RUN, {}))).map(({ account }) => account)).toEqual(accounts);
      const sequences = accounts.map((_, index) => index + 1);
      for (const [scope, after, expected] of [
        [{}, undefined, [...sequences, ...sequences]],
        [{}, { member: '1', sequence: 5000 }, [...sequences.slice(5000), ...sequences]],
        [{ member: '1' }, { member: '1', sequence: 2000 }, sequences.slice(2000)],
        [{ account: 'one' }, undefined, sequences],
        [{ member: '2', account: 'one' }, undefined, sequences],
        [{ ticker: 'DAPK35' }, undefined, []],
      ]) {
        const chunks = await collect(store.entries(CORRECTION, scope, after));
        expect(chunks.filter(({ length }) => length === 0 || length > 5000)).toEqual([]);
        expect(chunks.flat().map(({ sequence }) => sequence)).toEqual(expected);
      }
    });
  });

  describe('a transaction', () => {
    test('is seen by itself at once, and by others whole at the commit', async () => {
      const [store, other] = await openTwo();
      expect(await counts(other)).toEqual(EMPTY);
      await write(store, async (writer) => {
        await fill(writer);
        expect([await counts(writer), await counts(store), await counts(other)]).toEqual([FILLED, EMPTY, EMPTY]);
      });
      expect([await counts(store), await counts(other)]).toEqual([FILLED, FILLED]);

      await write(other, (writer) => writer.setCheckpoint({ ...CHECKPOINT, position: 8 }));
      expect(await store.checkpoint()).toEqual({ ...CHECKPOINT, position: 8 });
    });

    test('leaves nothing when rolled back, and a late rollback spares the next one', async () => {
      const store = await openOne();
      const unlock = await store.lock('a test', 0);
      const first = await store.begin();
      await fill(first);
      await counts(first);
      await first.rollback();
      expect(await counts(store)).toEqual(EMPTY);

      const second = await store.begin();
      await fill(second);
      await counts(second);
      await first.rollback();
      await second.commit();
      await unlock();
      expect(await counts(store)).toEqual(FILLED);
    });

    test('that is fresh starts empty, while readers go on with the old rows', async () => {
      const [store, other] = await openTwo();
      await write(store, fill);
      const givenUp = write(store, () => Promise.reject(new Error('given up')), { fresh: true });
      await expect(givenUp).rejects.toThrow('given up');
      expect(await counts(other)).toEqual(FILLED);

      const rebuild = async (writer) => {
        expect([await counts(writer), await counts(store), await counts(other)]).toEqual([EMPTY, FILLED, FILLED]);
        await writer.addSession(summary(RUN.date, { rules: 2 }));
        expect(await other.sessions()).toEqual([summary(RUN.date)]);
      };
      await write(store, rebuild, { fresh: true });
      for (const reader of [store, other]) {
        expect(await reader.sessions()).toEqual([summary(RUN.date, { rules: 2 })]);
        expect(await counts(reader)).toEqual([0, 0, 0, 0, 1, 0]);
      }
    });
  });

  describe('the lock', () => {
    test('has one holder, who is named to the others', async () => {
      const [store, other] = await openTwo();
      const unlock = await store.lock('the close of Tuesday', 0);
      for (const second of [other, store]) {
        const busy = refusal('busy', expect.stringContaining('the close of Tuesday'));
        await expect(second.lock('an import', 60)).rejects.toMatchObject(busy);
      }
      await unlock();
      await write(other, fill);
    });

    test('passes to each who waits, one at a time', async () => {
      const stores = await openTwo();
      const increment = async (writer) => {
        const position = ((await writer.checkpoint())?.position ?? 0) + 1;
        await writer.setCheckpoint({ ...CHECKPOINT, position });
      };
      await Promise.all(Array.from({ length: 6 }, (_, index) => write(stores[index % 2], increment)));
      expect((await stores[0].checkpoint()).position).toBe(6);
    });

    test('and the rows of one book are nothing to another', async () => {
      const [store, other] = [await openOne(), await openOne()];
      await write(store, () => write(other, fill));
      expect([await counts(store), await counts(other)]).toEqual([EMPTY, FILLED]);
    });
  });
}
