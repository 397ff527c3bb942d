import { eachOf, type Format, type Reading } from '../format';
import type { Harvest } from '../harvest';
import type { Document } from '../input/documents';
import { ARRAY, jsonObjects, textFields } from '../input/json';
import { textOf, type Table } from '../input/table';
import { monthIn } from '../tables/dates';
import { fold } from '../tables/spelling';
import { Unreadable } from '../unreadable';

const INDEX_NUMBER = { code: '2266', name: /^(variavel)?ipcanumeroindice/ };
const VARIABLE = /^(Variável - )?IPCA - /i;
/** SIDRA's signs for a value that is not there. */
const ABSENT = /^(\.{2,3}|…|-|X)$/;

const isMonth = (text: string): boolean => /^\p{L}+ \d{4}$/u.test(text) && monthIn(text) !== undefined;

/** Takes the index number's values, and refuses a file that has none. */
async function* indexNumbers(
  harvest: Harvest,
  read: (take: (month: string, value: string, line: number) => void) => Reading,
): Reading {
  let found = false;
  yield* read((month, value, line) => {
    found = true;
    // SIDRA writes no thousands marks.
    if (ABSENT.test(value)) harvest.skip();
    else harvest.rate({ date: monthIn(month) ?? month, index: 'IPCA', value: value.replace(',', '.') }, line);
  });
  if (found) return;
  throw new Unreadable(
    'has no IPCA index numbers, and changes in % are too rounded to give them: ' +
      'in SIDRA\'s table 1737 choose only the variable "IPCA - Número-índice" (2266)',
  );
}

function readJson(document: Document, harvest: Harvest): Reading {
  // The first object holds labels, and the order of the dimensions follows the request.
  let keys: { variable?: string; month?: string } | undefined;
  return indexNumbers(harvest, (take) =>
    eachOf(jsonObjects(document.text(), ARRAY), (object) => {
      const fields = textFields(object);
      const keyOf = (label: RegExp): string | undefined => [...fields].find(([, text]) => label.test(fold(text)))?.[0];
      if (!keys) {
        keys = { variable: keyOf(/^variavel(codigo)?$/), month: keyOf(/^mes(codigo)?$/) };
        if (keys.variable && keys.month) return;
        throw new Unreadable(
          'is from SIDRA, but does not start with the labels of its variable and month',
          object.line,
        );
      }
      const variable = fields.get(keys.variable ?? '') ?? '';
      if (variable !== INDEX_NUMBER.code && !INDEX_NUMBER.name.test(fold(variable))) harvest.skip();
      else take(fields.get(keys.month ?? '') ?? '', fields.get('V') ?? '', object.line);
    }),
  );
}

/** Months run down the rows or across the columns. The variable is named in each row, or once above. */
function readTable(table: Table, harvest: Harvest): Reading {
  let [above, across, ended] = ['', [] as string[], false];
  const isValue = (text: string): boolean => /^-?\d/.test(text) || ABSENT.test(text);

  return indexNumbers(harvest, (take) =>
    eachOf(table.rows(), ({ cells, line }) => {
      const texts = cells.map(textOf);
      const [months, variables] = [texts.filter(isMonth), texts.filter((text) => VARIABLE.test(text))];
      const [title = ''] = texts;
      ended = /^Tabela /.test(title) ? false : ended || /^Fonte:/.test(title);
      if (ended) return;
      const hasValues = texts.slice(1).some(isValue);
      if (!hasValues && !(months.length === 1 && variables.length === 1)) {
        if (months.length > 0) across = texts;
        // With several variables side by side, no one of them names the values below.
        if (variables.length > 0) above = variables.length === 1 ? (variables[0] ?? '') : '';
        return;
      }
      const [month] = months;
      if (!INDEX_NUMBER.name.test(fold(variables[0] ?? above))) harvest.skip();
      else if (month !== undefined) take(month, texts.slice(texts.indexOf(month)).find(isValue) ?? '', line);
      else if (across.length > 0) across.forEach((name, at) => isMonth(name) && take(name, texts[at] ?? '', line));
      else harvest.problem(line, { cause: 'has an index number without a month such as "julho 2021"' });
    }),
  );
}

/** The IPCA's index number, from the API's JSON or the website's table. */
export const ibgeSidra: Format = {
  name: "IBGE's table of the IPCA",
  open(document, { harvest }) {
    const isApi = /^\[\s*\{[^}]*"D\d[CN]"\s*:/.test(document.head) && /"V"\s*:/.test(document.head);
    if (isApi) return readJson(document, harvest);
    const titled = document.tables.filter(({ top }) =>
      top.some(({ cells }) => /^Tabela 1737\b/.test(textOf(cells[0]))),
    );
    const hasMonths = ({ top }: Table): boolean => top.some(({ cells }) => cells.some((cell) => isMonth(textOf(cell))));
    const table = titled.find(hasMonths) ?? titled[0];
    return table && readTable(table, harvest);
  },
};
