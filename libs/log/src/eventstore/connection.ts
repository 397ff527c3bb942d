import { setTimeout as sleep } from 'node:timers/promises';
import { Refusal } from '@ajuste/calendar';
import {
  AccessDeniedError,
  EventStoreDBClient,
  MaxAppendSizeExceededError,
  StreamDeletedError,
  StreamNotFoundError,
  WrongExpectedVersionError,
  type BaseOptions,
  type EventData,
  type ReadStreamOptions,
  type RecordedEvent,
} from '@eventstore/db-client';
import type { Address } from './address';

/** Before each new try of a call: together, about as long as a cluster takes to elect a leader. */
const RETRY_PAUSES_MS = [50, 500, 2000];

interface ClientInternals {
  supports: () => Promise<boolean>;
  handleError: (...failure: unknown[]) => Promise<void>;
}

function createClient({ connectionString }: Address): EventStoreDBClient {
  let client;
  try {
    client = EventStoreDBClient.connectionString(connectionString);
  } catch (error) {
    throw new Refusal(`The log's URL cannot be used: ${(error as Error).message}`);
  }
  const internals = client as unknown as ClientInternals;
  // Selects the plain Append call. BatchAppend ignores deadlines, and shares its state among a process's clients.
  internals.supports = () => Promise.resolve(false);
  // The client does not await this, so a discovery that failed meanwhile would be an unhandled rejection.
  const { handleError } = internals;
  internals.handleError = (...failure) => handleError(...failure).catch(() => undefined);
  return client;
}

/** The calls that the log makes. Each goes to the leader, has a time limit, and is tried again if that may help. */
export class Connection {
  readonly #address: Address;
  readonly #client: EventStoreDBClient;
  readonly #options: BaseOptions;

  constructor(address: Address) {
    this.#address = address;
    this.#client = createClient(address);
    this.#options = { credentials: address.credentials, requiresLeader: true };
  }

  /** Up to `count` events from `revision` on. */
  read(stream: string, revision: number, count: number): Promise<RecordedEvent[]> {
    return this.#retrying(() => this.#readOnce(stream, { fromRevision: BigInt(revision), maxCount: count }));
  }

  async last(stream: string): Promise<RecordedEvent | undefined> {
    const options = { fromRevision: 'end', direction: 'backwards', maxCount: 1 } as const;
    return (await this.#retrying(() => this.#readOnce(stream, options)))[0];
  }

  /**
   * Adds the events if the stream has exactly `length` before them, and says whether it did. The server takes the
   * same ids at the same revision as the same append, so a try whose answer was lost does no harm.
   */
  async append(stream: string, length: number, events: EventData[]): Promise<boolean> {
    const options = { ...this.#options, expectedRevision: length ? BigInt(length - 1) : ('no_stream' as const) };
    const result = await this.#retrying(
      () =>
        this.#client.appendToStream(stream, events, options).catch((error: unknown) => {
          if (!(error instanceof WrongExpectedVersionError)) throw error;
        }),
      ' The write went in whole or not at all, and is safe to repeat.',
    );
    if (!result) return false;
    // A deleted stream passes for a new one, but goes on from its old revision.
    if (Number(result.nextExpectedRevision) !== length + events.length - 1) throw this.#deleted(stream);
    return true;
  }

  /** Deletes a stream that nothing refers to, if the server is there and allows it. */
  async discard(stream: string): Promise<void> {
    await this.#client.deleteStream(stream, this.#options).catch(() => undefined);
  }

  async close(): Promise<void> {
    await this.#client.dispose();
  }

  async #readOnce(stream: string, options: ReadStreamOptions): Promise<RecordedEvent[]> {
    const { timeoutMs } = this.#address;
    const call = this.#client.readStream(stream, { ...this.#options, ...options });
    // The client sets no deadline on reads.
    const silence = setTimeout(() => {
      call.destroy(new Error(`no answer in ${timeoutMs} ms`));
      call.cancel().catch(() => undefined);
    }, timeoutMs);
    // It also reports an error on a call that has been given up.
    call.on('error', () => undefined);
    const events: RecordedEvent[] = [];
    try {
      for await (const { event } of call) {
        if (event) events.push(event);
        silence.refresh();
      }
    } catch (error) {
      if (!(error instanceof StreamNotFoundError)) throw error;
    } finally {
      clearTimeout(silence);
    }
    return events;
  }

  async #retrying<Result>(call: () => Promise<Result>, advice = ''): Promise<Result> {
    const server = `EventStoreDB at ${this.#address.hosts}`;
    for (let tries = 0; ; tries++) {
      try {
        return await call();
      } catch (error) {
        if (error instanceof StreamDeletedError) throw this.#deleted(error.streamName);
        if (error instanceof AccessDeniedError) {
          throw new Refusal(`${server} denied access: check the user, its password and its rights.`, 'unavailable');
        }
        if (error instanceof MaxAppendSizeExceededError) {
          const cause = `takes appends of up to ${error.maxAppendSize} bytes: set its MaxAppendSize to 1 MiB or more`;
          throw new Refusal(`${server} ${cause}.`, 'unavailable');
        }
        const pause = RETRY_PAUSES_MS[tries];
        if (pause === undefined) {
          throw new Refusal(`${server} is unavailable (${(error as Error).message.trim()}).${advice}`, 'unavailable');
        }
        await sleep(pause);
      }
    }
  }

  #deleted(stream: string): Refusal {
    return new Refusal(`The stream ${stream} was deleted from EventStoreDB at ${this.#address.hosts}.`, 'damaged');
  }
}
