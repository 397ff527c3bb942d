import type { MissingInput, Objection, Obstacles } from '@ajuste/book';
import { indented } from '../terminal';
import { factOrigin, factText, withdrawalOf } from './facts';

function needText({ input, ticker, date, advice }: MissingInput): string {
  const names: Partial<Record<MissingInput['input'], string>> = {
    price: `settlement price of ${ticker} on ${date}`,
    underlying: `the future of ${ticker}`,
    IPCA_PROJECTION: `IPCA_PROJECTION in force from ${date}`,
  };
  return `${names[input] ?? `${input} of ${date}`}${advice ? ` (${advice})` : ''}`;
}

function missingLines(missing: readonly MissingInput[]): string[] {
  return [...new Set(missing.map(({ source }) => source))].flatMap((source) => [
    ...missing.filter((need) => need.source === source).map(needText),
    `  where: ${source}`,
  ]);
}

function objectionLines({ cause, fact }: Objection): string[] {
  const withdrawal = withdrawalOf(fact, cause);
  const remedy = withdrawal ? ['To withdraw it, save this line in a .jsonl file and import that:', withdrawal] : [];
  return [cause, ...indented([factText(fact), factOrigin(fact), ...remedy])];
}

/** All that keeps a session from closing, with what to do about each. */
export function obstacleLines({ missing, objections }: Omit<Obstacles, 'date'>): string[] {
  const section = (title: string, lines: string[]): string[] => (lines.length > 0 ? [title, ...indented(lines)] : []);
  return [
    ...section('Missing:', missingLines(missing)),
    ...section('Cannot be booked as it stands:', objections.flatMap(objectionLines)),
  ];
}
