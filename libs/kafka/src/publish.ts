import type { LedgerQuery, SessionSummary } from '@ajuste/book';
import { Refusal, type Day } from '@ajuste/calendar';
import type { Entry } from '@ajuste/positions';
import { checkpointOf, earlier, lacksMarker, NOTHING_SENT, type Checkpoint } from './checkpoint';
import { Connection } from './connection';
import { LedgerTopic } from './ledger-topic';
import { pause, persist, type Attempt, type RunOptions } from './persist';
import { sendSession } from './send-session';
import { Sender } from './sender';
import type { KafkaSettings } from './settings';
import { readTails } from './tails';
import { ledgerTopic } from './topic-names';
import { LEDGER_CONFIG, prepareTopics } from './topics';

const POLL_MS = 1000;
/** Even with no new close, a follower looks at its topics this often, and so notices a lost broker or topic. */
const RECHECK_MS = 60_000;

/** What the publisher needs of a `Book`. */
export interface LedgerBook {
  sessions(range?: { from?: Day; to?: Day; last?: number }): Promise<SessionSummary[]>;
  ledger(query: LedgerQuery): AsyncIterable<Entry[]>;
}

/** What is closed and not known to be on its topics. Until a broker has answered, that is the whole ledger. */
export interface LedgerLag {
  readonly sessions: number;
  readonly entries: number;
  /** Why nothing can be sent now. */
  readonly outage: string | null;
}

export interface PublishOptions extends RunOptions {
  /** Sends the sessions from this day on again. It never skips what a topic lacks before it. */
  readonly from?: Day;
  /** Called after each batch, and after each failed try. */
  readonly onLag?: (lag: LedgerLag) => void;
}

/** The sessions that one call completed on one member's topic, and their entries. */
export interface Published {
  readonly member: string;
  readonly topic: string;
  readonly sessions: number;
  readonly entries: number;
}

class Publisher {
  readonly published = new Map<string, Published>();
  /** By member, as last seen. */
  #topics = new Map<string, LedgerTopic>();
  /** Until all that `from` asks for has been sent again, no topic counts as further on than this says. */
  #rewound: ((member: string) => Checkpoint) | undefined;

  constructor(
    private readonly book: LedgerBook,
    private readonly settings: KafkaSettings,
    private readonly options: PublishOptions,
  ) {}

  async rewindTo(from: Day): Promise<void> {
    const [first] = await this.book.sessions({ from });
    if (!first) throw new Refusal(`No session is closed on or after ${from}, so none can be sent again.`, 'not_found');
    const before = new Map(first.members.map((its) => [its.member, its.last_sequence - its.entry_count]));
    this.#rewound = (member) =>
      this.#topics.get(member)?.checkpoint ?? { sequence: before.get(member) ?? 0, date: first.date, marked: false };
  }

  async run(attempt: Attempt): Promise<void> {
    const { follow, signal } = this.options;
    let checked: { readonly digest: string | undefined; readonly at: number } | undefined;
    do {
      const [last] = await this.book.sessions({ last: 1 });
      if (!checked || checked.digest !== last?.digest || performance.now() - checked.at > RECHECK_MS) {
        await Connection.use(this.settings, signal, (connection) => this.#catchUp(connection, last, attempt));
        checked = { digest: last?.digest, at: performance.now() };
      }
      if (follow) await pause(POLL_MS, signal);
    } while (follow && !signal?.aborted);
  }

  async reportOutage(outage: string): Promise<void> {
    try {
      const [last] = await this.book.sessions({ last: 1 });
      this.#reportLag(await this.#unsent(last), outage);
    } catch (error) {
      // If the stores are out too, the lag stands as last reported.
      if (!(error instanceof Refusal)) throw error;
    }
  }

  async #catchUp(connection: Connection, last: SessionSummary | undefined, attempt: Attempt): Promise<void> {
    attempt.connected();
    const sender = new Sender(connection, await this.#openTopics(connection, last));
    const sessions = await this.#unsent(last);
    const acknowledged = (): void => {
      attempt.advanced();
      this.#reportLag(sessions, null);
      this.options.signal?.throwIfAborted();
    };
    while (sessions[0]) {
      const [session] = sessions;
      const due = session.members.flatMap((summary) => {
        const topic = this.#topics.get(summary.member);
        return topic && lacksMarker(topic.checkpoint, session.date) ? [{ summary, topic }] : [];
      });
      await sendSession(session, due, { sender, ledger: (query) => this.book.ledger(query), acknowledged });
      for (const { summary, topic } of due) {
        const { member, entry_count } = summary;
        const { sessions = 0, entries = 0 } = this.published.get(member) ?? {};
        this.published.set(member, {
          member,
          topic: topic.name,
          sessions: sessions + 1,
          entries: entries + entry_count,
        });
      }
      sessions.shift();
      acknowledged();
    }
    this.#rewound = undefined;
    acknowledged();
  }

  /** Finds where each member's topic stands, and gives the size of a batch. */
  async #openTopics(connection: Connection, last: SessionSummary | undefined): Promise<number> {
    const names = new Map(last?.members.map(({ member }) => [member, ledgerTopic(this.settings.topicPrefix, member)]));
    if (names.size === 0) return 0;
    const batchBytes = await prepareTopics(connection, [...names.values()], LEDGER_CONFIG);
    const tails = await connection.ask(readTails(await connection.cluster(), [...names.values()]));

    const sessions = new Map<Day, SessionSummary | undefined>();
    const sessionOn = async (date: Day): Promise<SessionSummary | undefined> => {
      if (!sessions.has(date)) sessions.set(date, (await this.book.sessions({ from: date, to: date }))[0]);
      return sessions.get(date);
    };
    const topics = new Map<string, LedgerTopic>();
    for (const [member, name] of names) {
      const itsTails = tails.get(name) ?? [];
      const held = await checkpointOf(name, itsTails, sessionOn, this.options.onWarning);
      topics.set(member, new LedgerTopic(name, itsTails.length, earlier(held, this.#rewound?.(member) ?? held)));
    }
    this.#topics = topics;
    return batchBytes;
  }

  #checkpoint(member: string): Checkpoint {
    return this.#topics.get(member)?.checkpoint ?? NOTHING_SENT;
  }

  /** The sessions up to `last` that some topic lacks. */
  async #unsent(last: SessionSummary | undefined): Promise<SessionSummary[]> {
    if (!last?.members.length) return [];
    const { date } = last.members.map(({ member }) => this.#checkpoint(member)).reduce(earlier);
    const sessions = await this.book.sessions({ from: date || undefined, to: last.date });
    return sessions.filter((session) =>
      session.members.some(({ member }) => lacksMarker(this.#checkpoint(member), session.date)),
    );
  }

  #reportLag(unsent: readonly SessionSummary[], outage: string | null): void {
    const entries = (unsent.at(-1)?.members ?? []).reduce(
      (sum, { member, last_sequence }) => sum + Math.max(0, last_sequence - this.#checkpoint(member).sequence),
      0,
    );
    this.options.onLag?.({ sessions: unsent.length, entries, outage });
  }
}

/** Sends each member's topic the closed sessions that it lacks. It only reads the book, and takes no lock. */
export async function publishLedger(
  book: LedgerBook,
  settings: KafkaSettings,
  options: PublishOptions = {},
): Promise<Published[]> {
  const publisher = new Publisher(book, settings, options);
  if (options.from) await publisher.rewindTo(options.from);
  await persist(
    options,
    (attempt) => publisher.run(attempt),
    (cause) => publisher.reportOutage(cause),
  );
  return [...publisher.published.values()];
}
