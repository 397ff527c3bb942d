export type Batches<Row> = AsyncIterable<readonly Row[]> | Iterable<readonly Row[]>;

export async function* mapBatches<From, To>(
  batches: Batches<From>,
  change: (rows: readonly From[]) => To[],
): AsyncGenerator<To[]> {
  for await (const rows of batches) yield change(rows);
}

export async function collect<Row>(batches: Batches<Row>): Promise<Row[]> {
  const all: Row[] = [];
  for await (const rows of batches) for (const row of rows) all.push(row);
  return all;
}
