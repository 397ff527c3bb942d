import { parentPort, workerData } from 'node:worker_threads';
import type { Book } from '@ajuste/book';
import { kafkaSettings, publishLedger, type KafkaFlags } from '@ajuste/kafka';
import { openBook } from '@ajuste/library';
import { viewOf } from '../access/scope';
import type { BookSettings } from '../settings';
import { dropDownload, pullDownload } from './downloads';
import { READS, WRITES } from './jobs';
import { failureOf, type Order, type Reply } from './protocol';

// The entry of a worker thread. A book's work is CPU-bound, so none of it runs where requests are answered.

const post = (reply: Reply): void => parentPort?.postMessage(reply);
const onWarning = (warning: string): void => post({ warning });

let opened: Promise<Book> | undefined;
const disposal = new AbortController();
let publishing: Promise<unknown> | undefined;

/** A failure to open is not kept, as a store may come back. */
function book(): Promise<Book> {
  return (opened ??= openBook({ ...(workerData as BookSettings), onWarning }).catch((error: unknown) => {
    opened = undefined;
    throw error;
  }));
}

async function publish(flags: KafkaFlags): Promise<void> {
  const settings = kafkaSettings(flags);
  if (!settings) return;
  const { signal } = disposal;
  await publishLedger(await book(), settings, { follow: true, signal, onWarning, onLag: (lag) => post({ lag }) });
}

async function obey(order: Order): Promise<unknown> {
  switch (order.do) {
    case 'open':
      return void (await book());
    case 'read':
      return READS[order.job as keyof typeof READS](viewOf(await book(), order.member), order.input as never);
    case 'write':
      return WRITES[order.job as keyof typeof WRITES](await book(), order.input as never);
    case 'pull':
      return pullDownload(order.download);
    case 'drop':
      return dropDownload(order.download);
    case 'publish':
      return (publishing = publish(order.kafka));
    case 'dispose':
      disposal.abort();
      await publishing?.catch(() => undefined);
      return (await opened)?.dispose();
  }
}

parentPort?.on('message', ({ id, order }: { id: number; order: Order }) => {
  obey(order)
    .then((value) => post({ id, value }))
    .catch((error: unknown) => post({ id, failure: failureOf(error) }));
});
