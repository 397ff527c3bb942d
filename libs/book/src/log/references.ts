import type { Day, Month } from '@ajuste/calendar';
import {
  Inflation,
  INFLATION_BUCKET,
  MarketMonth,
  monthsBehind,
  NOTICE_TYPES,
  Notices,
  Reference,
  streamName,
  type Logged,
} from '@ajuste/positions';
import type { SessionSummary } from '../ports';
import { lastIdOf } from './batch';
import type { Journal } from './journal';

export const INFLATION_STREAM = streamName('RatePublished', INFLATION_BUCKET);

/** The notices in force. Accounts' classes can be many, and only entries need them. */
export async function loadNotices(journal: Journal, { classes = false } = {}): Promise<Notices> {
  const types = NOTICE_TYPES.filter((type) => classes || type !== 'AccountClassified');
  return new Notices((await Promise.all(types.map((type) => journal.inForce(type)))).flat());
}

async function loadInflation(journal: Journal): Promise<Inflation> {
  const versions: Logged<'RatePublished'>[] = [];
  for (const { position } of await journal.rows(INFLATION_STREAM)) {
    versions.push(...(await journal.read(position)).facts<Logged<'RatePublished'>>());
  }
  return new Inflation(versions);
}

/** Loads what sessions may read. It keeps only the months of the last one asked for, so go in order of date. */
export class References {
  #months = new Map<Month, MarketMonth>();

  private constructor(
    private readonly journal: Journal,
    readonly notices: Notices,
    private readonly inflation: Inflation,
  ) {}

  static async load(journal: Journal): Promise<References> {
    return new References(journal, await loadNotices(journal, { classes: true }), await loadInflation(journal));
  }

  /** `closes` are those from `day` on, in order: each fixed the IPCA of the series that it ended. */
  async on(day: Day, closes: readonly Pick<SessionSummary, 'date' | 'covers'>[] = []): Promise<Reference> {
    const months = new Map<Month, MarketMonth>();
    for (const month of monthsBehind(day, this.notices))
      months.set(month, this.#months.get(month) ?? (await this.#load(month)));
    this.#months = months;

    const knownAtClose = (endsOn: Day): number =>
      lastIdOf(closes.find(({ date }) => date >= endsOn)?.covers ?? Infinity);
    return new Reference(this.notices, this.inflation, months, knownAtClose);
  }

  async #load(month: Month): Promise<MarketMonth> {
    return new MarketMonth(
      await this.journal.inForce('RatePublished', month),
      await this.journal.inForce('PriceSettled', month),
    );
  }
}
