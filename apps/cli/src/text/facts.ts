import type { FactRecord } from '@ajuste/book';
import { definitionOf, isFactType } from '@ajuste/positions';

const MAX_REASON_LENGTH = 200;

/** `TradeExecuted: trade_id 10, date 2021-09-22, ...` */
export function factText({ type, fact, replaces }: FactRecord): string {
  const shown = (value: unknown): string => (typeof value === 'string' ? value : JSON.stringify(value));
  const fields = Object.keys(isFactType(type) ? definitionOf(type).fields : fact)
    .filter((name) => fact[name] !== undefined)
    .map((name) => `${name} ${shown(fact[name])}`);
  const change = fact.status === 'cancelled' ? ', cancelled' : replaces === null ? '' : ', revised';
  return `${type}${change}: ${fields.join(', ')}`;
}

/** `fact 30001, trades.csv line 2` */
export function factPlace({ fact_id, file, line }: FactRecord): string {
  return `fact ${fact_id}${file === null ? '' : `, ${file}`}${line === null ? '' : ` line ${line}`}`;
}

/** The place, and who sent it, when and why. */
export function factOrigin(record: FactRecord): string {
  const { by, at, reason } = record;
  return `${factPlace(record)}, sent by ${by} at ${at}${reason === null ? '' : `, reason: ${reason}`}`;
}

/** A line of JSON that takes the fact out of force when it is imported. */
export function withdrawalOf({ type, fact }: FactRecord, reason: string): string | undefined {
  if (!isFactType(type)) return undefined;
  const key = Object.fromEntries(definitionOf(type).key.map((name) => [name, fact[name]]));
  return JSON.stringify({
    type,
    ...key,
    status: 'cancelled',
    reason: [...reason].slice(0, MAX_REASON_LENGTH).join(''),
  });
}
