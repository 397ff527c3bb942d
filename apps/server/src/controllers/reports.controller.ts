import type { Readable } from 'node:stream';
import { Refusal } from '@ajuste/calendar';
import { Controller, Inject } from '@nestjs/common';
import type { DownloadFormat } from '../api/queries';
import type { AnswerOf, Explanation, Quote } from '../api/types';
import { Called, Endpoint, type Call } from '../http/endpoint';
import { Streams } from '../http/streams';
import type { ReportName } from '../reports';
import type { Paged } from '../reports/paging';
import { Reader } from '../services/reader';

type Listing<Name extends ReportName> = Promise<AnswerOf<Name> | Readable>;

@Controller()
export class ReportsController {
  constructor(
    @Inject(Reader) private readonly reader: Reader,
    @Inject(Streams) private readonly streams: Streams,
  ) {}

  @Endpoint('sessions')
  sessions(@Called() call: Call<'sessions'>): Listing<'sessions'> {
    return this.list('sessions', call);
  }

  @Endpoint('positions')
  positions(@Called() call: Call<'positions'>): Listing<'positions'> {
    return this.list('positions', call);
  }

  @Endpoint('summary')
  summary(@Called() call: Call<'summary'>): Listing<'summary'> {
    return this.list('summary', call);
  }

  @Endpoint('history')
  history(@Called() call: Call<'history'>): Listing<'history'> {
    return this.list('history', call);
  }

  @Endpoint('ledger')
  ledger(@Called() call: Call<'ledger'>): Listing<'ledger'> {
    return this.list('ledger', call);
  }

  @Endpoint('totals')
  totals(@Called() call: Call<'totals'>): Listing<'totals'> {
    return this.list('totals', call);
  }

  @Endpoint('statement')
  statement(@Called() call: Call<'statement'>): Listing<'statement'> {
    return this.list('statement', call);
  }

  @Endpoint('margin')
  margin(@Called() call: Call<'margin'>): Listing<'margin'> {
    return this.list('margin', call);
  }

  @Endpoint('alerts')
  alerts(@Called() call: Call<'alerts'>): Listing<'alerts'> {
    return this.list('alerts', call);
  }

  @Endpoint('facts')
  facts(@Called() call: Call<'facts'>): Listing<'facts'> {
    return this.list('facts', call);
  }

  @Endpoint('trades')
  trades(@Called() call: Call<'trades'>): Listing<'trades'> {
    return this.list('trades', call);
  }

  @Endpoint('rates')
  rates(@Called() call: Call<'rates'>): Listing<'rates'> {
    return this.list('rates', call);
  }

  @Endpoint('prices')
  prices(@Called() call: Call<'prices'>): Listing<'prices'> {
    return this.list('prices', call);
  }

  @Endpoint('curves')
  curves(@Called() call: Call<'curves'>): Listing<'curves'> {
    return this.list('curves', call);
  }

  @Endpoint('trail')
  trail(@Called() call: Call<'trail'>): Listing<'trail'> {
    return this.list('trail', call);
  }

  @Endpoint('explanation')
  explanation(@Called() { caller, params }: Call<'explanation'>): Promise<Explanation> {
    return this.reader.read(caller, 'explain', params.entry_id);
  }

  @Endpoint('quote')
  quote(@Called() { caller, query }: Call<'quote'>): Promise<Quote> {
    return this.reader.read(caller, 'quote', query);
  }

  private list<Name extends ReportName>(name: Name, call: Call<Name>): Listing<Name> {
    const query: Paged & { format?: DownloadFormat | 'json' } = call.query;
    const { format = 'json' } = query;
    if (format === 'json') return this.reader.page(call.caller, name, call.query);
    if (query.limit !== undefined || query.cursor !== undefined) {
      throw new Refusal('A download has every row: leave out limit and cursor');
    }
    return this.streams.download(call, name, format, () =>
      this.reader.download(call.caller, 'download', { name, query, format }),
    );
  }
}
