import type { Day } from '@ajuste/calendar';
import { ACCOUNT_FACT_TYPES, compareText, streamName, type AccountFact } from '@ajuste/positions';
import type { Stored } from './batch';
import { typeOfStream } from './catalog';
import { isStanding, replacedIn, spans, type Journal } from './journal';

type AccountFactType = AccountFact['type'];

export function isAccountFactType(type: string): type is AccountFactType {
  return (ACCOUNT_FACT_TYPES as readonly string[]).includes(type);
}

export const isAccountStream = (stream: string): boolean => isAccountFactType(typeOfStream(stream));

export function isAccountFact(fact: Stored): fact is Stored<AccountFact> {
  return isAccountFactType(fact.type) && isStanding(fact);
}

/** An opening position's key has no date, so all of them share one stream. */
const streamOn = (type: AccountFactType, day: Day): string => streamName(type, type === 'PositionOpened' ? '' : day);

/** The latest version of each of a day's facts of one type. Among opening positions, only those in force. */
export async function* latestOn(journal: Journal, type: AccountFactType, day: Day): AsyncGenerator<Stored[]> {
  if (type !== 'PositionOpened') return yield* journal.latest(streamOn(type, day));
  for await (const chunk of journal.latest(streamOn(type, day), spans(day))) {
    yield chunk.filter((fact) => isAccountFact(fact) && fact.date === day);
  }
}

/** The ids of a day's facts that a later version has replaced. */
export async function replacedOn(journal: Journal, day: Day): Promise<Set<number>> {
  return replacedIn((await Promise.all(ACCOUNT_FACT_TYPES.map((type) => journal.rows(streamOn(type, day))))).flat());
}

export async function anyAccountFactOn(journal: Journal, day: Day): Promise<AccountFact | undefined> {
  for (const type of ACCOUNT_FACT_TYPES) {
    for await (const chunk of latestOn(journal, type, day)) {
      const fact = chunk.find(isAccountFact);
      if (fact) return fact;
    }
  }
  return undefined;
}

/** The earliest day of any account's fact in force: where a book's closes begin. */
export async function firstAccountDay(journal: Journal): Promise<Day | undefined> {
  const rows = (await journal.rows('')).filter(({ stream }) => isAccountStream(stream));
  const replaced = replacedIn(rows);
  const dated = rows.flatMap(({ position, from }) => (from === null ? [] : [{ position, from }]));
  let first: Day | undefined;
  for (const { position, from } of dated.sort((a, b) => compareText(a.from, b.from))) {
    if (first !== undefined && from >= first) break;
    for (const fact of (await journal.read(position)).facts()) {
      const counts = isAccountFact(fact) && !replaced.has(fact.fact_id);
      if (counts && (first === undefined || fact.date < first)) first = fact.date;
    }
  }
  return first;
}
