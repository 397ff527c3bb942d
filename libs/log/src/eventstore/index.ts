import type { Log } from '@ajuste/book';
import { parseAddress } from './address';

/** A book's log on EventStoreDB or KurrentDB. The client is loaded here, and connects at the first call. */
export async function openEventStoreLog(url: string): Promise<Log> {
  const address = parseAddress(url);
  const [{ Connection }, { EventStoreLog }] = await Promise.all([import('./connection'), import('./log')]);
  return new EventStoreLog(new Connection(address), address.book);
}
