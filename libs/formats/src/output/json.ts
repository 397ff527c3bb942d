import { valueIn, type Column, type Rows } from './columns';
import { printable } from './printable';

/** An array with one row on each line. Every row has every column, with null for an absent value. */
export async function* json(columns: readonly Column[], batches: Rows): AsyncGenerator<string> {
  let empty = true;
  for await (const rows of batches) {
    let text = '';
    for (const row of rows) {
      const values: Record<string, unknown> = {};
      for (const column of columns) values[column.name] = valueIn(row, column) ?? null;
      text += (empty ? '[\n' : ',\n') + printable(JSON.stringify(values));
      empty = false;
    }
    yield text;
  }
  yield empty ? '[]\n' : '\n]\n';
}
