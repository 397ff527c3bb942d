import type { Explanation, FactRecord } from '@ajuste/book';
import { refuseNoBook, withBook } from '../book';
import type { BookOptions, ReportOptions } from '../options';
import { columnsOf, printProseOrRows } from '../report';
import { indented } from '../terminal';
import { kindText } from '../text/entries';
import { factOrigin, factPlace, factText } from '../text/facts';

/** One row, in the shape that the API answers. */
const COLUMNS = columnsOf({
  entry: 'text',
  formula: 'text',
  inputs: 'text',
  steps: 'text',
  facts: 'text',
  causes: 'text',
  reversed_by: 'text',
});

function section(title: string, lines: readonly string[]): string[] {
  return lines.length > 0 ? ['', title, ...indented(lines)] : [];
}

function headLines({ entry, reversed_by }: Explanation): string[] {
  const { member, account, ticker, quantity, price, reference_price, date, effective_date } = entry;
  const prices = [price && `price ${price}`, reference_price && `reference price ${reference_price}`];
  return [
    `${kindText(entry)} of ${ticker}, member ${member}, account ${account}`,
    `booked on ${date}${effective_date === date ? '' : ` for ${effective_date}`}, paid on ${entry.pay_date}`,
    [`quantity ${quantity}`, ...prices].filter(Boolean).join(', '),
    entry.note,
    entry.reverses && `undoes ${entry.reverses}`,
    reversed_by && `undone later by ${reversed_by}`,
  ].filter((line) => line !== null);
}

function inputLines({ inputs }: Explanation): string[] {
  const widest = (texts: string[]): number => Math.max(...texts.map((text) => text.length));
  const [names, values] = [widest(inputs.map(({ name }) => name)), widest(inputs.map(({ value }) => value))];
  return inputs.map(({ name, value, fact }) => {
    const origin = fact ? `${factPlace(fact)}${fact.reason === null ? '' : `, reason: ${fact.reason}`}` : '';
    return `${name.padEnd(names)}  ${value.padStart(values)}  ${origin}`.trimEnd();
  });
}

function stepLines({ steps }: Explanation): string[] {
  return steps.flatMap(({ name, formula, exact, rounding, value }) => [
    `${name} = ${formula}`,
    `  = ${rounding ? `${exact}, ${rounding}: ${value}` : value}`,
  ]);
}

const factLines = (facts: readonly FactRecord[]): string[] =>
  facts.flatMap((fact) => [factText(fact), `  ${factOrigin(fact)}`]);

function explanationLines(explanation: Explanation): string[] {
  const { entry, formula, facts, causes } = explanation;
  return [
    `Entry ${entry.entry_id}`,
    ...indented(headLines(explanation)),
    ...section('Corrected because of', factLines(causes)),
    ...section('Facts', factLines(facts)),
    ...section('Formula', [formula]),
    ...section('Inputs', inputLines(explanation)),
    ...section('Steps', stepLines(explanation)),
    '',
    `Amount: R$ ${entry.amount}`,
  ];
}

export function explainEntry(id: string, options: BookOptions & ReportOptions): Promise<void> {
  return withBook(options, async (book) => {
    refuseNoBook(options, await book.head());
    const explanation = await book.explain(id.trim());
    await printProseOrRows(options, explanationLines(explanation), COLUMNS, [explanation]);
  });
}
