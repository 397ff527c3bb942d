import type { Readable } from 'node:stream';
import { Refusal } from '@ajuste/calendar';
import type { ReadOptions } from '@ajuste/formats';
import { Controller, Inject } from '@nestjs/common';
import { LIMITS } from '../api/limits';
import type { ImportReport, QueryOf, Reconciliation } from '../api/types';
import { withUploads } from '../http/bodies';
import { Called, Endpoint, type Call } from '../http/endpoint';
import { Streams } from '../http/streams';
import { Reader } from '../services/reader';
import { Writer } from '../services/writer';
import { SETTINGS, type ServerSettings } from '../settings';

function readingOf(query: QueryOf<'import'>): ReadOptions {
  const { date, index, member, account, provisional, decimal, encoding } = query;
  const columns = query.column?.map((pair): [string, string] => {
    const mark = pair.indexOf('=');
    return [pair.slice(0, mark), pair.slice(mark + 1)];
  });
  return {
    ...{ date, index, member, account, provisional, decimal, encoding },
    onlyMember: query.only_member,
    dateOrder: query.date_order,
    acceptHolidays: query.accept_holidays,
    columns: columns && Object.fromEntries(columns),
  };
}

@Controller()
export class FilesController {
  private readonly maxMib: number;

  constructor(
    @Inject(SETTINGS) settings: ServerSettings,
    @Inject(Reader) private readonly reader: Reader,
    @Inject(Writer) private readonly writer: Writer,
    @Inject(Streams) private readonly streams: Streams,
  ) {
    this.maxMib = settings.uploadMib ?? LIMITS.uploadMib;
  }

  @Endpoint('import')
  import(@Called() { caller, query, request }: Call<'import'>): Promise<ImportReport> {
    const { revise, reason, dry_run: dryRun, name } = query;
    if (revise && reason === undefined) {
      throw new Refusal('A revision needs a reason', 'invalid', [{ field: 'reason', cause: 'is missing' }]);
    }
    return withUploads(request.raw, { maxMib: this.maxMib, name }, (files) =>
      this.writer.import({ files, reading: readingOf(query), options: { by: caller.name, revise, reason, dryRun } }),
    );
  }

  @Endpoint('reconcile')
  reconcile(@Called() call: Call<'reconcile'>): Promise<Reconciliation | Readable> {
    const { caller, query, request } = call;
    const { all = false, format = 'json', name } = query;
    return withUploads<Reconciliation | Readable>(request.raw, { maxMib: this.maxMib, name }, (files) => {
      const input = { files, reading: readingOf(query), all };
      if (format === 'json') return this.reader.read(caller, 'reconcile', input);
      return this.streams.download(call, 'reconciliation', format, () =>
        this.reader.download(caller, 'downloadChecks', { ...input, format }),
      );
    });
  }
}
