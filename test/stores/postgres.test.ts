import { inspect } from 'node:util';
import { describe, expect, test } from 'vitest';
import { openPostgresProjections } from '@ajuste/projections';
import { describeWithPostgres, sql } from '../support/postgres';
import { projectionsSuite } from './projections-suite';
import { carry, CHECKPOINT, entryPage, flat, kept, refusal, RUN, summary, write } from './samples';

const open = (url) => kept(openPostgresProjections(url));
const schemaOf = (url) => `ajuste_${new URL(url).searchParams.get('book')}`;
const changed = (url, parts) => Object.assign(new URL(url), parts).href;

async function fill(writer) {
  await writer.addEntries(entryPage('120', 1, [['1', carry()]]));
  await writer.addSession(summary(RUN.date));
  await writer.setCheckpoint(CHECKPOINT);
}

describeWithPostgres('the projections on PostgreSQL', (postgres) => {
  projectionsSuite(() => {
    const url = postgres.newBook();
    return () => openPostgresProjections(url);
  });

  async function filled() {
    const url = postgres.newBook();
    const store = await open(url);
    await write(store, fill);
    return { url, store };
  }

  describe('the schema', () => {
    test('is not made by a reader', async () => {
      const url = postgres.newBook();
      expect(await (await open(url)).checkpoint()).toBeUndefined();
      expect(await sql(url, 'SELECT to_regnamespace($1) AS found', [schemaOf(url)])).toEqual([{ found: null }]);
    });

    test('of a newer release is refused untouched, even by a process that knew the old one', async () => {
      const { url, store } = await filled();
      await store.sessions();
      await sql(url, 'INSERT INTO migrations (version) VALUES (2)');
      const newer = refusal('incompatible', expect.stringContaining('has version 2'));
      await expect(store.checkpoint()).rejects.toMatchObject(newer);
      await expect((await open(url)).sessions()).rejects.toMatchObject(newer);
      for (const fresh of [false, true]) await expect(write(store, fill, { fresh })).rejects.toMatchObject(newer);
      expect(await sql(url, 'SELECT amount FROM ledger')).toEqual([{ amount: '-3700.90' }]);
    });

    test.each(['DROP TABLE entries CASCADE', 'ALTER TABLE entries RENAME amount TO value', 'DROP TABLE migrations'])(
      'is made again by a fresh transaction after %s',
      async (damage) => {
        const { url, store } = await filled();
        await sql(url, damage);
        const damaged = refusal('damaged', expect.stringContaining('ajuste rebuild'));
        await expect(write(store, (writer) => flat(writer.entries(RUN, {})))).rejects.toMatchObject(damaged);
        await write(store, fill, { fresh: true });
        expect(await sql(url, 'SELECT amount FROM ledger')).toEqual([{ amount: '-3700.90' }]);
      },
    );

    test.each([
      ['UPDATE ledger SET amount = 0', 'entries'],
      ['DELETE FROM catalog', 'catalog'],
      ['TRUNCATE account_days', 'account_days'],
      ["INSERT INTO closes VALUES ('2025-02-05', '{}')", 'closes'],
      ['DELETE FROM checkpoint', 'checkpoint'],
    ])('is damaged by %s until a fresh transaction', async (statement, table) => {
      const { url, store } = await filled();
      await sql(url, statement);
      const damaged = refusal('damaged', expect.stringContaining(`changed the table ${table}`));
      await expect(store.checkpoint()).rejects.toMatchObject(damaged);
      await write(store, fill, { fresh: true });
      expect(await store.checkpoint()).toEqual(CHECKPOINT);
    });

    test('may be dropped under a running process', async () => {
      const { url, store } = await filled();
      await store.sessions();
      await sql(url, `DROP SCHEMA ${schemaOf(url)} CASCADE`);
      expect([await store.checkpoint(), await store.sessions()]).toEqual([undefined, []]);
      await write(store, fill);
      expect(await store.checkpoint()).toEqual(CHECKPOINT);
    });

    test("keeps users' views and grants through a fresh transaction", async () => {
      const { url, store } = await filled();
      await sql(url, 'CREATE VIEW total AS SELECT sum(amount) FROM ledger; GRANT SELECT ON ledger TO PUBLIC');
      await write(store, fill, { fresh: true });
      const rows = await sql(
        url,
        "SELECT sum, has_table_privilege('public', 'ledger', 'SELECT') AS granted FROM total",
      );
      expect(rows).toEqual([{ sum: '-3700.90', granted: 't' }]);
    });
  });

  test('a transaction in which a statement failed does not pass for committed', async () => {
    const { store } = await filled();
    const careless = async (writer) => {
      await writer.setCheckpoint({ ...CHECKPOINT, position: 8 });
      await writer.addSession(summary(RUN.date));
      await expect(writer.sessions()).rejects.toMatchObject(refusal('damaged'));
    };
    await expect(write(store, careless)).rejects.toThrow('current transaction is aborted');
    expect(await store.checkpoint()).toEqual(CHECKPOINT);
  });

  test('a writer that has lost its lock can neither commit nor begin again', async () => {
    const { url, store } = await filled();
    const unlock = await store.lock(schemaOf(url), 0);
    const stale = await store.begin();
    await stale.setCheckpoint({ ...CHECKPOINT, position: 8 });
    await sql(url, 'SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE application_name = $1', [
      schemaOf(url),
    ]);
    await write(await open(url), (writer) => writer.setCheckpoint({ ...CHECKPOINT, position: 9 }));

    await expect(stale.commit()).rejects.toMatchObject(refusal('unavailable'));
    await stale.rollback();
    await expect(store.begin()).rejects.toMatchObject(refusal('unavailable'));
    await unlock();
    expect((await store.checkpoint()).position).toBe(9);
  });

  test('many who wait for the lock leave connections for readers', async () => {
    const { store } = await filled();
    const unlock = await store.lock('a close', 0);
    const waiting = Array.from({ length: 15 }, async () => (await store.lock('an import', 60_000))());
    expect(await store.checkpoint()).toEqual(CHECKPOINT);
    await unlock();
    await Promise.all(waiting);
  });
});

describeWithPostgres(
  'a PostgreSQL that fails',
  (postgres) => {
    test.each([
      ['is shut down', 'SIGINT'],
      ['crashes', 'SIGQUIT'],
    ])('is unavailable if it %s during a load, and is used again once it is back', async (_, signal) => {
      const store = await open(postgres.newBook());
      await write(store, fill);
      const lines = Array.from({ length: 1000 }, () => ['1', carry()]);
      let stopping;
      const endless = async (writer) => {
        await writer.setCheckpoint({ ...CHECKPOINT, position: 8 });
        for (let page = 0; page < 10_000; page++) {
          if (page === 20) stopping = postgres.stop(signal);
          await writer.addEntries(entryPage('121', page * 1000 + 1, lines));
        }
      };
      const down = refusal('unavailable', expect.stringMatching(/^PostgreSQL at 127.0.0.1:\d+\/\w+ is unavailable/));
      await expect(write(store, endless)).rejects.toMatchObject(down);
      await stopping;
      await expect(store.checkpoint()).rejects.toMatchObject(down);
      await expect(store.lock('a test', 0)).rejects.toMatchObject(down);

      await postgres.start();
      expect([await store.checkpoint(), (await flat(store.entries(RUN, {}))).length]).toEqual([CHECKPOINT, 1]);
      await write(store, (writer) => writer.addEntries(entryPage('121', 1, lines)));
      expect(await flat(store.entries(RUN, {}))).toHaveLength(1001);
    });

    test('says why it turns a user away, without the password', async () => {
      const error = await (
        await open(changed(postgres.url, { password: 's3cret' }))
      )
        .checkpoint()
        .catch((error) => error);
      expect(error).toMatchObject(refusal('unavailable', expect.stringContaining('password authentication failed')));
      expect(inspect(error)).not.toContain('s3cret');
    });

    test('serves a plain role in a schema made for it, and does not look empty to one without rights', async () => {
      const url = postgres.newBook();
      await sql(url, "CREATE ROLE keeper LOGIN PASSWORD 'p@ss/'; CREATE ROLE stranger LOGIN PASSWORD 'p@ss/'");
      await sql(url, `CREATE SCHEMA ${schemaOf(url)} AUTHORIZATION keeper`);
      const as = (username) => open(changed(url, { username, password: 'p%40ss%2F' }));
      await write(await as('keeper'), fill);
      expect(await (await as('keeper')).checkpoint()).toEqual(CHECKPOINT);
      const denied = refusal('unavailable', expect.stringContaining('permission denied'));
      await expect((await as('stranger')).checkpoint()).rejects.toMatchObject(denied);
    });

    test('is refused if its encoding cannot hold every name', async () => {
      await sql(postgres.url, "CREATE DATABASE latin TEMPLATE template0 ENCODING 'LATIN1'");
      const store = await open(changed(postgres.url, { pathname: '/latin' }));
      await expect(write(store, fill)).rejects.toMatchObject(
        refusal('incompatible', expect.stringContaining('LATIN1')),
      );
    });

    test.each([
      ['mysql://ajuste:s3cret@HOST/db', /must look like/],
      ['postgres://ajuste:s3cret', /must look like/],
      ['postgres://ajuste:1/s3cret@HOST/db', /must look like/],
      ['postgres://ajuste:1#s3cret@HOST/db', /must look like/],
      ['postgres://ajuste:s3cret@HOST/db?book=a;b', /book must be/],
      ['postgres://ajuste:s3cret@HOST/db?book=a&book=b', /book twice/],
      ['postgres://ajuste:s3cret@HOST/db?boook=a', /unknown option/],
    ])('%s is refused without showing the password', async (url, message) => {
      const error = await openPostgresProjections(url.replace('HOST', new URL(postgres.url).host)).catch(
        (error) => error,
      );
      expect(error).toMatchObject(refusal('invalid', expect.stringMatching(message)));
      expect(inspect(error)).not.toContain('s3cret');
    });
  },
  { own: true },
);
