import { fields, type FactOf } from '@ajuste/positions';
import { textOf, type Cell, type Row } from '../input/table';
import type { Header } from './header';
import { MAX_REMEMBERED } from './spelling';

type Trade = FactOf<'TradeExecuted'>;

/** A name that no rule changes or refuses. */
const ORDINARY_NAME = new RegExp(`^\\w[\\w-]{0,${fields.MAX_NAME_LENGTH - 1}}$`);

/** What the cells of one column have come to. */
class Memory<Value> {
  readonly #values = new Map<Cell | undefined, Value>();

  constructor(private readonly index: number) {}

  recall(cells: readonly Cell[]): Value | undefined {
    return this.#values.get(cells[this.index]);
  }

  learn(cells: readonly Cell[], value: Value): Value {
    if (this.#values.size >= MAX_REMEMBERED) this.#values.clear();
    this.#values.set(cells[this.index], value);
    return value;
  }
}

/**
 * The fast path for a million trades in a text file. It remembers what the full reading and validation made of each
 * cell, and puts a row of such cells together without them. A price is known only with its ticker, whose unit it is in.
 */
export class FamiliarTrades {
  readonly #at: Readonly<Record<'id' | 'account' | 'price' | 'time', number>>;
  /** Columns such as `status`, which the fast path leaves to the full one if they are filled. */
  readonly #others: readonly number[];
  readonly #width: number;
  readonly #dates: Memory<string>;
  readonly #members: Memory<string>;
  readonly #accounts: Memory<string>;
  readonly #brokers: Memory<string | null>;
  readonly #sides: Memory<Trade['side']>;
  readonly #quantities: Memory<number>;
  readonly #series: Memory<{ ticker: string; prices: Memory<string> }>;

  constructor({ places, row }: Header) {
    const left = new Map(places);
    // An absent column is the one after the last.
    const take = (name: string): number => {
      left.delete(name);
      return places.get(name)?.[0] ?? row.cells.length;
    };
    this.#at = { id: take('trade_id'), account: take('account'), price: take('price'), time: take('time') };
    this.#dates = new Memory(take('date'));
    this.#members = new Memory(take('member'));
    this.#accounts = new Memory(this.#at.account);
    this.#brokers = new Memory(take('broker'));
    this.#sides = new Memory(take('side'));
    this.#quantities = new Memory(take('quantity'));
    this.#series = new Memory(take('ticker'));
    const unnamed = row.cells.flatMap((cell, index) => (textOf(cell) === '' ? [index] : []));
    this.#others = [...[...left.values()].flat(), ...unnamed];
    this.#width = row.cells.length;
  }

  learn({ cells }: Row, trade: Trade): void {
    this.#dates.learn(cells, trade.date);
    this.#members.learn(cells, trade.member);
    this.#accounts.learn(cells, trade.account);
    this.#brokers.learn(cells, trade.broker ?? null);
    this.#sides.learn(cells, trade.side);
    this.#quantities.learn(cells, trade.quantity);
    const series =
      this.#series.recall(cells) ??
      this.#series.learn(cells, { ticker: trade.ticker, prices: new Memory(this.#at.price) });
    series.prices.learn(cells, trade.price);
  }

  recall({ cells }: Row): Trade | undefined {
    if (cells.length !== this.#width) return undefined;
    for (const index of this.#others) if (cells[index] !== '') return undefined;
    const series = this.#series.recall(cells);
    const price = series?.prices.recall(cells);
    const trade_id = ordinary(cells[this.#at.id]);
    const date = this.#dates.recall(cells);
    const member = this.#members.recall(cells);
    const account = ordinary(cells[this.#at.account]) ?? this.#accounts.recall(cells);
    const side = this.#sides.recall(cells);
    const quantity = this.#quantities.recall(cells);
    const broker = this.#brokers.recall(cells);
    if (!series || !price || !trade_id || !date || !member || !account || !side || !quantity) return undefined;
    const clock = cells[this.#at.time];
    const time = clock ? fields.time.safeParse(clock).data : null;
    if (broker === undefined || time === undefined) return undefined;

    const { ticker } = series;
    const trade: Mutable<Trade> = {
      type: 'TradeExecuted',
      trade_id,
      date,
      member,
      account,
      ticker,
      side,
      quantity,
      price,
    };
    if (time !== null) trade.time = time;
    if (broker !== null) trade.broker = broker;
    return trade;
  }
}

type Mutable<Value> = { -readonly [Name in keyof Value]: Value[Name] };

function ordinary(cell: Cell | undefined): string | undefined {
  return typeof cell === 'string' && ORDINARY_NAME.test(cell) ? cell : undefined;
}
