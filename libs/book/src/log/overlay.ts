import type { LogReader, LogRecord } from '../ports';
import type { Catalogued } from './catalog';
import type { Catalog } from './journal';

/** A log as it would be with more records. A dry run reads it. */
export function withRecords(log: LogReader, records: readonly LogRecord[]): LogReader {
  return {
    head: async () => records.at(-1) ?? (await log.head()),
    async *read(from, to) {
      const first = records[0]?.position ?? Infinity;
      if (from < first) yield* log.read(from, Math.min(to, first - 1));
      if (to >= first) yield* records.slice(Math.max(from - first, 0), to - first + 1);
    },
  };
}

/** The catalog of such a log. */
export function withRows(base: Catalog, added: readonly Catalogued[]): Catalog {
  const isOlder = ({ position }: { position: number }): boolean => position < (added[0]?.row.position ?? Infinity);
  return {
    catalog: async (prefix, after = 0) => [
      ...(await base.catalog(prefix, after)).filter(isOlder),
      ...added.map(({ row }) => row).filter(({ stream, position }) => stream.startsWith(prefix) && position > after),
    ],
    keyHashes: async (stream, after = 0) => [
      ...(await base.keyHashes(stream, after)).filter(isOlder),
      ...added
        .filter(({ row }) => row.stream === stream && row.position > after)
        .map(({ row, hashes }) => ({ position: row.position, hashes })),
    ],
  };
}
