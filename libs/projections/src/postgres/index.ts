import type { Projections } from '@ajuste/book';
import { parseAddress } from './address';

/** A book's projections on PostgreSQL. The driver is loaded here, and connects at the first call. */
export async function openPostgresProjections(url: string): Promise<Projections> {
  const address = parseAddress(url);
  const { PostgresProjections } = await import('./projections');
  return new PostgresProjections(address);
}
