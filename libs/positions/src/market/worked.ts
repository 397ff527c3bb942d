import type { Day } from '@ajuste/calendar';
import { Market, Worksheet, type Cents, type Decimal, type Published } from '@ajuste/contracts';

/** A result with its worksheet. It has no value where an input was missing. */
export interface Worked<Value> {
  readonly value: Value | undefined;
  readonly sheet: Worksheet;
}

/** What one contract long in price gains between two prices. */
export interface Adjustment {
  readonly price: string;
  readonly reference_price: string;
  readonly cash: Cents;
}

/** Runs a formula on a sheet of its own. `finish` turns its decimals into the result, once nothing is missing. */
export function work<Figures extends readonly Decimal[], Value>(
  published: Published,
  endsOn: Day,
  formula: (market: Market, sheet: Worksheet) => readonly [...Figures],
  finish: (...figures: Figures) => Value,
): Worked<Value> {
  const sheet = new Worksheet();
  const figures = formula(new Market(published, sheet, endsOn), sheet);
  if (sheet.needs.length > 0) return { value: undefined, sheet };
  if (!figures.every((figure) => figure.isFinite())) throw new Error('A formula with all its inputs gave no number');
  return { value: finish(...figures), sheet };
}

/** Remembers a result for each key, so that the market is worked out once however many positions read it. */
export class Memo<Key, Value> {
  readonly #values = new Map<Key, Value>();

  constructor(private readonly compute: (key: Key) => Value) {}

  get(key: Key): Value {
    let value = this.#values.get(key);
    if (value === undefined && !this.#values.has(key)) this.#values.set(key, (value = this.compute(key)));
    return value as Value;
  }

  values(): Value[] {
    return [...this.#values.values()];
  }
}

export function once<Value>(compute: () => Value): () => Value {
  const memo = new Memo<undefined, Value>(compute);
  return () => memo.get(undefined);
}
