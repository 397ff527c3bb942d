import { createHash } from 'node:crypto';
import { Refusal, type Day } from '@ajuste/calendar';
import { definitionOf, valuesOf, type Fact, type FactType } from '@ajuste/positions';
import { FORMAT_VERSION, type LogRecord } from '../ports';

/** Who recorded a batch, when, from where and why. */
export interface Origin {
  readonly at: string;
  readonly by: string;
  readonly file?: string;
  readonly reason?: string;
}

/** A series whose positions ended on a session. */
export interface ContractExpired {
  readonly type: 'ContractExpired';
  readonly date: Day;
  readonly ticker: string;
  readonly price?: string;
}

export interface SessionClosed {
  readonly type: 'SessionClosed';
  readonly date: Day;
  readonly pay_date: Day;
  /** The last record that the close knew, and its digest, which covers every fact up to there. */
  readonly covers: number;
  readonly facts_digest: string;
  readonly rules: number;
  readonly entry_count: number;
  readonly entries_digest: string;
  readonly positions_digest: string;
  /** The digest of the previous close's record. */
  readonly previous_close?: string;
}

export type RecordType = FactType | ContractExpired['type'] | SessionClosed['type'];

/** What the log adds to a fact. */
export interface Provenance {
  readonly fact_id: number;
  readonly line?: number;
  /** The id of the version that it revises or withdraws. */
  readonly replaces?: number;
}

export type Stored<Content = Fact> = Content & Provenance;

/** For each field, its value in each fact, or null. */
export type Columns = Readonly<Record<string, readonly unknown[]>>;

export interface Body {
  readonly columns: Columns;
  readonly count: number;
  readonly format: number;
  readonly origin: Origin;
  readonly position: number;
  /** The digest of the record before, or null for the first. */
  readonly previous: string | null;
  readonly type: RecordType;
}

const IDS_PER_RECORD = 10_000;

/** Record 12's fifth fact is 120005. */
export const factId = (position: number, index: number): number => position * IDS_PER_RECORD + index + 1;
export const positionOf = (id: number): number => Math.floor(id / IDS_PER_RECORD);
export const lastIdOf = (position: number): number => (position + 1) * IDS_PER_RECORD - 1;

export function sha256(text: string): string {
  return createHash('sha256').update(text).digest('hex');
}

/** Columns in order of name. One that no fact has is left out. */
export function encodeColumns(columns: Columns): string {
  const present = Object.entries(columns).filter(([, values]) => values.some((value) => value !== null));
  return JSON.stringify(Object.fromEntries(present.sort(([a], [b]) => (a < b ? -1 : 1))));
}

/** The canonical encoding: JSON with keys in order and no spaces, as RFC 8785 gives it. */
export function encodeRecord(columns: string, body: Omit<Body, 'columns'>): LogRecord {
  const { count, format, origin, position, previous, type } = body;
  const { at, by, file, reason } = origin;
  const rest = JSON.stringify({ count, format, origin: { at, by, file, reason }, position, previous, type });
  const text = `{"columns":${columns},${rest.slice(1)}`;
  return { position, type, body: text, digest: sha256(text) };
}

export function columnsOf(facts: readonly object[]): Columns {
  const rows = facts as readonly Record<string, unknown>[];
  const names = new Set(rows.flatMap((fact) => Object.keys(fact)));
  names.delete('type');
  return Object.fromEntries([...names].map((name) => [name, rows.map((fact) => fact[name] ?? null)]));
}

export function newerFormat(what: string, format: number): Refusal {
  const message = `${what} is in format ${format}, and this release reads up to format ${FORMAT_VERSION}: upgrade Ajuste`;
  return new Refusal(message, 'incompatible');
}

/** The log does not hold what was written to it, or a replay does not give what a close recorded. */
export class LogDamage extends Refusal {
  constructor(
    readonly position: number,
    readonly finding: string,
    readonly session?: Day,
  ) {
    super(
      `Record ${position} of the log ${finding}. Run \`ajuste verify\`, and restore the book from a copy.`,
      'damaged',
    );
  }
}

/** The facts of one record. They stay in columns until asked for. */
export class Batch {
  readonly #columns: readonly (readonly [string, readonly unknown[]])[];
  #stated: (readonly [string, readonly unknown[] | undefined])[] | undefined;

  constructor(
    readonly body: Omit<Body, 'previous'> & Partial<Pick<Body, 'previous'>>,
    readonly digest = '',
  ) {
    this.#columns = Object.entries(body.columns);
  }

  /** Checks that the record is the one asked for, and as it was written. */
  static of(record: LogRecord | undefined, position: number): Batch {
    if (record?.position !== position) throw new LogDamage(position, 'is missing');
    if (sha256(record.body) !== record.digest) throw new LogDamage(position, 'does not match its digest');
    let body: Body;
    try {
      body = JSON.parse(record.body) as Body;
    } catch {
      throw new LogDamage(position, 'is not JSON');
    }
    if (body.format > FORMAT_VERSION) throw newerFormat('The book', body.format);
    if (body.position !== position) throw new LogDamage(position, `was written as record ${body.position}`);
    if (body.type !== record.type) throw new LogDamage(position, `is filed as ${record.type} but holds ${body.type}`);
    return new Batch(body, record.digest);
  }

  fact<Content = Fact>(id: number): Stored<Content> {
    const index = id - factId(this.body.position, 0);
    const fact: Record<string, unknown> = { type: this.body.type, fact_id: id };
    for (const [name, values] of this.#columns) {
      const value = values[index];
      if (value !== null) fact[name] = value;
    }
    return fact as Stored<Content>;
  }

  /** Whether one of its facts has just the fields and values of another of its type. */
  states(id: number, fact: Fact): boolean {
    const [index, { columns }] = [id - factId(this.body.position, 0), this.body];
    const values = valuesOf(fact);
    this.#stated ??= [...Object.keys(definitionOf(fact.type).fields), 'status'].map((name) => [name, columns[name]]);
    for (const [name, column] of this.#stated) if ((column?.[index] ?? undefined) !== values[name]) return false;
    return true;
  }

  facts<Content = Fact>(): Stored<Content>[] {
    const { position, count } = this.body;
    const facts: Stored<Content>[] = [];
    for (let index = 0; index < count; index++) facts.push(this.fact(factId(position, index)));
    return facts;
  }
}
