/** A cell of a sheet that is not text. A number has a decimal point, and a date or a time is in ISO form. */
export interface TypedCell {
  readonly type: 'number' | 'percent' | 'date' | 'error';
  readonly text: string;
}

export type Cell = string | TypedCell;

export interface Row {
  /** From 1: where it starts in a text, or its number in a sheet. */
  readonly line: number;
  readonly cells: readonly Cell[];
}

/** A sheet, or a text as one separator splits it. */
export interface Table {
  /** A sheet has none. */
  readonly separator?: string;
  /** The first rows that are not blank, among which is the header. */
  readonly top: readonly Row[];
  /** Batches of the rows that are not blank, from the first. */
  rows(): AsyncIterable<Row[]>;
}

export interface Sheet {
  readonly name: string;
  readonly hidden: boolean;
  rows(): AsyncIterable<Row[]>;
}

export function textOf(cell: Cell | undefined): string {
  return typeof cell === 'string' ? cell.trim() : (cell?.text ?? '');
}

export function isBlank(cells: readonly Cell[]): boolean {
  return cells.every((cell) => textOf(cell) === '');
}
