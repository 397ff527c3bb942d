import { Refusal, type Day } from '@ajuste/calendar';
import type { Column } from '@ajuste/formats';
import {
  consumeFacts,
  kafkaSettings,
  publishLedger,
  rejectedTopic,
  type FactsLag,
  type KafkaFlags,
  type KafkaSettings,
  type LedgerLag,
} from '@ajuste/kafka';
import { withBook } from '../book';
import { FAILED } from '../failure';
import type { BookOptions, ReportOptions } from '../options';
import { printReport } from '../report';
import { counted, tell } from '../terminal';

type Options = BookOptions & KafkaFlags & { readonly follow?: boolean };

const LAG_EVERY_MS = 5000;

const PUBLISHED: readonly Column[] = [
  { name: 'member', type: 'text' },
  { name: 'topic', type: 'text' },
  { name: 'sessions', type: 'count' },
  { name: 'entries', type: 'count' },
];

function settingsOf(options: Options): KafkaSettings {
  const settings = kafkaSettings(options);
  if (!settings) throw new Refusal('Name a broker with --brokers or AJUSTE_BROKERS.');
  return settings;
}

/** A follower ends in good order at the first Ctrl-C or SIGTERM. Any other run just dies, which loses nothing. */
function stopSignal({ follow }: Options): AbortSignal {
  const stop = new AbortController();
  if (follow) for (const name of ['SIGINT', 'SIGTERM']) process.once(name, () => stop.abort());
  return stop.signal;
}

/** Tells a follower's lag when it changes: at once if it has cleared or was clear, else every few seconds. */
function lagTeller({ follow }: Options): (lag: string | undefined) => void {
  let told: { readonly lag: string | undefined; readonly at: number } | undefined;
  return (lag) => {
    const tooSoon = lag && told?.lag && performance.now() - told.at < LAG_EVERY_MS;
    if (!follow || tooSoon || (told && told.lag === lag)) return;
    told = { lag, at: performance.now() };
    tell(lag ? `Lag: ${lag}.` : 'Up to date.');
  };
}

function describeLedgerLag({ sessions, entries, outage }: LedgerLag): string | undefined {
  if (sessions === 0) return outage ? 'no closed session is waiting' : undefined;
  return `${outage ? 'at most ' : ''}${counted(entries, 'entry', 'entries')} of ${counted(sessions, 'session')}`;
}

function describeFactsLag({ messages, outage }: FactsLag): string | undefined {
  if (outage) return messages === null ? 'unknown' : `${counted(messages, 'message')} when last seen`;
  return messages ? counted(messages, 'message') : undefined;
}

export async function publish(options: Options & ReportOptions & { readonly from?: Day }): Promise<void> {
  const [settings, signal, tellLag] = [settingsOf(options), stopSignal(options), lagTeller(options)];
  const { follow, from } = options;
  const onLag = (lag: LedgerLag): void => tellLag(describeLedgerLag(lag));
  await withBook(options, async (book) => {
    const rows = await publishLedger(book, settings, { follow, from, signal, onLag, onWarning: tell });
    await printReport(options, PUBLISHED, [rows]);
    const entries = rows.reduce((sum, row) => sum + row.entries, 0);
    if (rows.length > 0) tell(`Sent ${counted(entries, 'entry', 'entries')} to ${counted(rows.length, 'topic')}.`);
    else if ((await book.sessions({ last: 1 })).length === 0) tell('Nothing to send: no session is closed.');
    else if (!follow) tell('Nothing to send: every topic is up to date.');
  });
}

export async function consume(options: Options & { readonly fromBeginning?: boolean }): Promise<void> {
  const [settings, signal, tellLag] = [settingsOf(options), stopSignal(options), lagTeller(options)];
  const { follow, fromBeginning } = options;
  const onLag = (lag: FactsLag): void => tellLag(describeFactsLag(lag));
  const totals = await withBook(options, (book) =>
    consumeFacts(book, settings, { follow, fromBeginning, signal, onLag, onWarning: tell }),
  );
  tell(`${counted(totals.new, 'new fact')}, ${counted(totals.repeats, 'repeat')}, ${totals.rejected} rejected.`);
  if (totals.rejected === 0) return;
  tell(`The causes are on ${rejectedTopic(settings.topicPrefix)}.`);
  if (!follow) process.exitCode = FAILED;
}
