import { textOf, type Row, type Table } from '../input/table';
import type { NumberKind } from './numbers';
import { fold } from './spelling';

/** A `name` keeps its spelling, and a `word` is one of a few. */
export type Kind = 'name' | 'word' | 'ticker' | 'date' | 'time' | NumberKind;

/** A number whose unit depends on another column of its row. */
export interface KindByRow {
  readonly column: string;
  kindFor(text: string): NumberKind;
}

export interface ColumnSpec {
  readonly kind: Kind | KindByRow;
  /** In a publisher's format, the only headers that it has. */
  readonly headers?: readonly string[];
  /** In our own tables, the headers that it may have beside our name for it, best first. */
  readonly english?: readonly string[];
  readonly portuguese?: readonly string[];
  readonly optional?: boolean;
  /** For a word: our spelling of each English and Portuguese one, folded. */
  readonly words?: { readonly english: Vocabulary; readonly portuguese: Vocabulary };
}

export type Vocabulary = Readonly<Record<string, string>>;
export type Columns = Readonly<Record<string, ColumnSpec>>;

/** A row taken as the header of some columns. */
export interface Header {
  readonly table: Table;
  readonly row: Row;
  readonly columns: Columns;
  /** The cells that could be each column, best first. A column that is absent has no entry. */
  readonly places: ReadonlyMap<string, readonly number[]>;
  /** The columns that are needed and absent. */
  readonly missing: readonly string[];
  readonly portuguese: boolean;
}

const foldedRows = new WeakMap<Row, string[]>();

export function foldedCells(row: Row): string[] {
  let cells = foldedRows.get(row);
  if (!cells) foldedRows.set(row, (cells = row.cells.map((cell) => fold(textOf(cell)))));
  return cells;
}

/** Every row at the top of each table, as a header. `renamed` gives a column's header in the user's files. */
export function* headers(tables: readonly Table[], columns: Columns, renamed: Vocabulary = {}): Generator<Header> {
  const known = Object.entries(columns).map(([name, { headers: only, english = [], portuguese = [] }]) => ({
    name,
    given: Object.hasOwn(renamed, name) ? renamed[name]?.trim().toLowerCase() : undefined,
    usual: (only ?? [name, ...english, ...portuguese]).map(fold),
    portuguese: portuguese.map(fold),
  }));
  for (const table of tables) {
    for (const row of table.top) {
      const cells = foldedCells(row);
      const placesOf = (header: string): number[] => cells.flatMap((cell, index) => (cell === header ? [index] : []));
      // A header in another script folds to nothing.
      const placesOfGiven = (header = ''): number[] =>
        fold(header) === ''
          ? row.cells.flatMap((cell, index) => (header && textOf(cell).toLowerCase() === header ? [index] : []))
          : placesOf(fold(header));
      const claimed = known.flatMap(({ given }) => placesOfGiven(given));

      const places = new Map<string, number[]>();
      let portuguese = false;
      for (const column of known) {
        let found = placesOfGiven(column.given);
        if (found.length === 0 && column.given !== '') {
          found = [...new Set(column.usual.flatMap(placesOf))].filter((index) => !claimed.includes(index));
        }
        if (found.length > 0) places.set(column.name, found);
        portuguese ||= column.portuguese.includes(cells[found[0] ?? -1] ?? '');
      }
      const missing = Object.keys(columns).filter((name) => !columns[name]?.optional && !places.has(name));
      yield { table, row, columns, places, missing, portuguese };
    }
  }
}

/** The first row that has every column needed. */
export function findHeader(tables: readonly Table[], columns: Columns): Header | undefined {
  for (const header of headers(tables, columns)) if (header.missing.length === 0) return header;
  return undefined;
}
