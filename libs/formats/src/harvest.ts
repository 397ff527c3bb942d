import type { Problem } from '@ajuste/calendar';
import { decimal, findSeries } from '@ajuste/contracts';
import {
  parseFields,
  type Fact,
  type FactChunk,
  type FactType,
  type FieldProblem,
  type Parsed,
  type PublishedPosition,
  type PublishedPrice,
} from '@ajuste/positions';
import { MAX_HELD_ROWS, MAX_LISTED } from './limits';
import { Unreadable } from './unreadable';

/** Values by our names for them, spelt our way. An absent one is undefined or empty. */
export type Values = Readonly<Record<string, string | undefined>>;

export const UNALLOCATED = 'unallocated';
export const TAKE_PROVISIONAL = 'wait for the final file, or give --provisional to take this one';

export const isKeptFuture = (ticker: string): boolean => findSeries(ticker)?.kind === 'future';

const DECIMAL = /^-?\d{1,15}(\.\d{1,15})?$/;
const isZero = (text: string | undefined): boolean =>
  text !== undefined && DECIMAL.test(text) && decimal(text).isZero();
/** What B3 prints beside a price, which only `reconcile` reads. */
const DERIVED = ['previous_price', 'variation', 'adjustment_per_contract'] as const;

interface HeldPrice {
  readonly values: Values;
  readonly asOf: string;
  readonly final: boolean;
  readonly file: string;
  readonly line: number;
}

/** Takes what the readers find in one file, and checks it: for an import as facts, for `reconcile` as B3's rows. */
export class Harvest {
  /** The entry or sheet being read. */
  file: string;
  readonly prices: PublishedPrice[] = [];
  readonly positions: PublishedPosition[] = [];
  /** Counts since the file's start. */
  readonly seen = { facts: 0, problems: 0, warnings: 0 };

  #facts: Fact[] = [];
  #lines: number[] = [];
  #problems: Problem[] = [];
  #warnings: string[] = [];
  #skipped = 0;
  readonly #snapshots = new Map<string, HeldPrice>();

  constructor(
    private readonly name: string,
    readonly reconciling: boolean,
  ) {
    this.file = name;
  }

  fact(type: FactType, values: Values, line: number): void {
    this.parsed(parseFields(type, values), line);
  }

  parsed(parsed: Parsed, line: number): void {
    if (parsed.problems) {
      for (const problem of parsed.problems) this.problem(line, problem);
      return;
    }
    this.valid(parsed.fact, line);
  }

  valid(fact: Fact, line: number): void {
    this.seen.facts++;
    this.#facts.push(fact);
    this.#lines.push(line);
  }

  rate(values: Values, line: number): void {
    const { date = '', index } = values;
    // A spreadsheet, like the central bank, dates a month by its first day.
    if (index === 'IPCA')
      this.fact('RatePublished', { ...values, date: date.replace(/(?<=^\d{4}-\d\d)-01$/, '') }, line);
    else if (/^19\d\d-\d\d-\d\d$/.test(date)) this.skip();
    else this.fact('RatePublished', values, line);
  }

  price(values: Values, line: number): void {
    const parsed = parseFields('PriceSettled', values);
    this.parsed(parsed, line);
    if (!this.reconciling || parsed.problems || parsed.fact.status) return;
    const row: Record<string, string> = {};
    for (const field of ['date', 'ticker', 'price', 'rate', ...DERIVED]) {
      const value = values[field];
      if (value) row[field] = value;
    }
    const wrong = DERIVED.find((field) => !DECIMAL.test(row[field] ?? '0'));
    if (wrong) this.problem(line, { field: wrong, cause: 'is not a number' });
    else checkHeld(this.prices.push(row as unknown as PublishedPrice));
  }

  /** A row of B3's, where a zero price is an absent one, and a first day has nothing to vary from. */
  officialPrice(values: Values, line: number): void {
    if (!values.price || isZero(values.price)) return this.skip();
    const firstDay = isZero(values.previous_price) && Object.fromEntries(DERIVED.map((field) => [field, undefined]));
    this.price({ ...values, ...firstDay }, line);
  }

  /** A row of one of a day's snapshots. Of those in a file, the final one with the latest `asOf` counts. */
  snapshotPrice(values: Values, line: number, asOf: string, final: boolean): void {
    if (!values.price || isZero(values.price)) return this.skip();
    const key = `${values.date} ${values.ticker}`;
    const held = this.#snapshots.get(key);
    if (held?.asOf === asOf && held.final === final && !decimalsEqual(held.values.price, values.price)) {
      return this.problem(line, { cause: `${key} has another price at ${held.file}, line ${held.line}` });
    }
    if (held) this.skip();
    if (!held || (held.final === final ? held.asOf <= asOf : final))
      this.#snapshots.set(key, { values, asOf, final, file: this.file, line });
    checkHeld(this.#snapshots.size);
  }

  position(values: Values, line: number): void {
    const parsed = parseFields('PositionOpened', values);
    this.parsed(parsed, line);
    if (!this.reconciling || parsed.problems || parsed.fact.status || parsed.fact.type !== 'PositionOpened') return;
    const { date, member, account, ticker, quantity: closing } = parsed.fact;
    const cash = values.adjustment ? { adjustment: values.adjustment } : {};
    checkHeld(this.positions.push({ date, member, account, ticker, closing, ...cash }));
  }

  skip(rows = 1): void {
    this.#skipped += rows;
  }

  problem(line: number | undefined, problem: FieldProblem): void {
    if (++this.seen.problems <= MAX_LISTED) this.#problems.push({ file: this.file, line, ...problem });
    if (this.seen.problems === MAX_LISTED + 1) {
      this.#problems.push({ file: this.name, cause: `has more problems: only the first ${MAX_LISTED} are listed` });
    }
  }

  get hopeless(): boolean {
    return this.seen.problems > MAX_LISTED;
  }

  /** The book puts the file's name before it. */
  warn(message: string): void {
    const part = this.file.slice(this.name.length).replace(/^\//, '');
    if (++this.seen.warnings <= MAX_LISTED) this.#warnings.push(part ? `${part}: ${message}` : message);
  }

  /** Call it at the file's end. */
  settleSnapshots(): void {
    const held = [...this.#snapshots.values()];
    const final = held.filter((price) => price.final);
    for (const { values, file, line } of final) {
      this.file = file;
      this.officialPrice(values, line);
    }
    this.file = this.name;
    const provisional = held.length - final.length;
    if (provisional === 0) return;
    if (final.length === 0) throw new Unreadable(`its prices are provisional: ${TAKE_PROVISIONAL}`);
    this.skip(provisional);
    this.warn(`${provisional} of its prices are provisional, and were skipped: ${TAKE_PROVISIONAL}`);
  }

  /** What has been found since the last call. */
  take(): FactChunk {
    const chunk = {
      facts: this.#facts,
      lines: this.#lines,
      problems: this.#problems,
      warnings: this.#warnings,
      skipped: this.#skipped,
    };
    [this.#facts, this.#lines, this.#problems, this.#warnings, this.#skipped] = [[], [], [], [], 0];
    return chunk;
  }
}

function decimalsEqual(a = '', b = ''): boolean {
  return DECIMAL.test(a) && DECIMAL.test(b) ? decimal(a).eq(decimal(b)) : a === b;
}

export function checkHeld(rows: number): void {
  if (rows > MAX_HELD_ROWS) throw new Unreadable(`has over ${MAX_HELD_ROWS} rows of contracts that Ajuste keeps`);
}
