import { eachOf, type Format } from '../format';
import type { Harvest, Values } from '../harvest';
import { jsonObjects, textFields, type Surroundings } from '../input/json';
import { findHeader, type Columns } from '../tables/header';
import { records } from '../tables/records';
import { Unreadable } from '../unreadable';

const COLUMNS: Columns = {
  value: { kind: 'rate', headers: ['cotacaoVenda'] },
  date: { kind: 'date', headers: ['dataHoraCotacao'] },
  bulletin: { kind: 'name', headers: ['tipoBoletim'], optional: true },
  parity: { kind: 'rate', headers: ['paridadeVenda'], optional: true },
};
const ODATA: Surroundings = { before: /^\{.*"value":\[$/, between: ',', after: /^\](,".*)?\}$/, depth: 2 };

function take(harvest: Harvest, { date, value, bulletin, parity }: Values, line: number): void {
  if (parity && !/^1(\.0*)?$/.test(parity)) {
    throw new Unreadable(`is not the US dollar's PTAX: its parity to the dollar is ${parity.slice(0, 20)}`, line);
  }
  if (bulletin && !/^Fechamento( PTAX)?$/i.test(bulletin)) harvest.skip();
  else harvest.rate({ date, index: 'PTAX', value }, line);
}

/** The closing selling rate, from the PTAX service's JSON or CSV. */
export const bcbPtax: Format = {
  name: "the central bank's PTAX",
  open(document, context) {
    const { harvest } = context;
    if (/^\{\s*"(@odata\.context|value)"/.test(document.head) && /"cotacaoVenda"|\/PTAX\//.test(document.head)) {
      return eachOf(jsonObjects(document.text(), ODATA), (object) => {
        const fields = textFields(object);
        const values = Object.fromEntries(
          Object.entries(COLUMNS).map(([name, { headers }]) => [name, fields.get(headers?.[0] ?? '')]),
        );
        take(harvest, { ...values, date: values.date?.slice(0, 10) }, object.line);
      });
    }
    const header = findHeader(document.tables, COLUMNS);
    return (
      header && records(header, context, { publishedWith: 'comma' }, (values, { line }) => take(harvest, values, line))
    );
  },
};
