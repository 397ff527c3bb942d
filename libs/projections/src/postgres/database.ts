import pg from 'pg';
import copyStreams from 'pg-copy-streams';
import type { Address } from './address';
import { isConnectionLost, refusalOf } from './errors';

const MAX_CONNECTIONS = 10;
const CONNECT_TIMEOUT_MS = 10_000;
const KEEP_ALIVE_SECONDS = 10;

export type Query = <Row>(sql: string, values?: readonly unknown[]) => Promise<Row[]>;

const types = new pg.TypeOverrides();
// The driver would make a date local midnight. Each bigint here is a count or an id below 2^53; numeric stays text.
types.setTypeParser(pg.types.builtins.DATE, String);
types.setTypeParser(pg.types.builtins.INT8, Number);

const sessionSettings = (schema: string): string => `
  SET search_path = ${schema}, pg_temp;
  SET DateStyle = ISO;
  -- Reads page through a primary key. A session just loaded has no statistics, and would be sorted for each page.
  SET enable_sort = off;
  SET jit = off;
  -- So that the server frees the lock of a machine that has vanished.
  SET tcp_keepalives_idle = ${KEEP_ALIVE_SECONDS};
  SET tcp_keepalives_interval = ${KEEP_ALIVE_SECONDS};
  SET tcp_keepalives_count = 3;`;

/** One connection, held for a lock and its transactions. It runs statements one at a time, in the order asked. */
export class Session {
  readonly #client: pg.PoolClient;
  readonly #address: Address;
  #queue: Promise<unknown> = Promise.resolve();
  /** Why the connection can no longer be used. */
  #end: Error | undefined;
  #released = false;

  constructor(client: pg.PoolClient, address: Address) {
    this.#client = client;
    this.#address = address;
    client.on('error', this.#onError);
  }

  get lost(): boolean {
    return this.#end !== undefined;
  }

  readonly query: Query = <Row>(sql: string, values: readonly unknown[] = []) =>
    this.#inTurn(async () => (await this.#client.query(sql, [...values])).rows as Row[]);

  /** `rows` is in the text format of COPY. */
  copy(target: string, rows: string): Promise<void> {
    return this.#inTurn(async () => {
      const sink = this.#client.query(copyStreams.from(`COPY ${target} FROM STDIN`));
      // A COPY that has failed never finishes closing, so the error is taken as it comes.
      await new Promise((resolve, reject) => sink.on('finish', resolve).on('error', reject).end(rows));
    });
  }

  /** Gives the connection back once `sql` has undone its state. If that fails it closes it, which undoes all. */
  async release(sql?: string): Promise<void> {
    if (this.#released) return;
    this.#released = true;
    if (sql) await this.query(sql).catch(this.#onError);
    this.#client.off('error', this.#onError).release(this.#end);
    this.#end ??= new Error('the lock has been freed');
  }

  readonly #onError = (error: Error): void => {
    this.#end ??= error;
  };

  #inTurn<Result>(statement: () => Promise<Result>): Promise<Result> {
    const result = this.#queue
      .then(() => (this.#end ? Promise.reject(this.#end) : statement()))
      .catch((error: Error) => {
        if (isConnectionLost(error)) this.#onError(error);
        throw refusalOf(error, this.#address);
      });
    this.#queue = result.catch(() => undefined);
    return result;
  }
}

/** A pool of connections that see one book's schema, and whose failures are refusals. */
export class Database {
  readonly #address: Address;
  readonly #pool: pg.Pool;

  constructor(address: Address) {
    this.#address = address;
    this.#pool = new pg.Pool({
      connectionString: address.connectionString,
      fallback_application_name: 'ajuste',
      max: MAX_CONNECTIONS,
      connectionTimeoutMillis: CONNECT_TIMEOUT_MS,
      keepAlive: true,
      keepAliveInitialDelayMillis: KEEP_ALIVE_SECONDS * 1000,
      allowExitOnIdle: true,
      types,
      // eslint-disable-next-line @typescript-eslint/no-misused-promises -- the pool awaits it, whatever its type says
      onConnect: (client) => client.on('error', () => undefined).query(sessionSettings(address.schema)),
    });
    // The pool drops an idle connection that fails, and the next call makes another.
    this.#pool.on('error', () => undefined);
  }

  /** For reads. */
  readonly query: Query = async <Row>(sql: string, values?: readonly unknown[]) => {
    const { session, rows } = await this.session<Row>(sql, values);
    await session.release();
    return rows;
  };

  /** Takes a connection and runs its first statement, passing over those that the server closed while they were idle. */
  async session<Row>(sql: string, values?: readonly unknown[]): Promise<{ session: Session; rows: Row[] }> {
    for (let tries = 0; ; tries++) {
      const session = new Session(await this.#connect(), this.#address);
      try {
        return { session, rows: await session.query<Row>(sql, values) };
      } catch (error) {
        const stale = session.lost && tries < MAX_CONNECTIONS;
        await session.release();
        if (!stale) throw error;
      }
    }
  }

  async close(): Promise<void> {
    if (!this.#pool.ending) await this.#pool.end();
  }

  async #connect(): Promise<pg.PoolClient> {
    try {
      return await this.#pool.connect();
    } catch (error) {
      throw refusalOf(error, this.#address);
    }
  }
}
