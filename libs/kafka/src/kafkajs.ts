import { createRequire } from 'node:module';
import type * as KafkaJs from 'kafkajs';

interface RequestQueue {
  readonly pending: readonly unknown[];
  scheduleCheckPendingRequests: (this: RequestQueue) => void;
}

let loaded: typeof KafkaJs | undefined;

/** Loaded at first use, so that a book without brokers never pays for it. */
export function kafkajs(): typeof KafkaJs {
  if (loaded) return loaded;
  const require = createRequire(import.meta.url);
  // After its first answer a connection of kafkajs 2.2.4 looks at its empty queue every millisecond, for ever.
  // That takes 5% of a core, can keep the process alive, and makes newer versions of Node print a warning.
  const { prototype } = require('kafkajs/src/network/requestQueue') as { prototype: RequestQueue };
  const schedule = prototype.scheduleCheckPendingRequests;
  prototype.scheduleCheckPendingRequests = function () {
    if (this.pending.length > 0) schedule.call(this);
  };
  return (loaded = require('kafkajs') as typeof KafkaJs);
}
