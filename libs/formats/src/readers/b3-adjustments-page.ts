import type { Context, Format, Reading } from '../format';
import { isKeptFuture } from '../harvest';
import type { Document } from '../input/documents';
import { withLine } from '../input/decode';
import { countNewlines } from '../input/lines';
import { inMegabytes, MAX_HTML_CHARACTERS, MAX_HTML_DEPTH } from '../limits';
import { dateReadingsOf } from '../tables/dates';
import { readingsOf } from '../tables/numbers';
import { quoted, Unreadable } from '../unreadable';

const TABLE_ID = 'tblDadosAjustes';
const FIGURES = ['previous_price', 'price', 'variation', 'adjustment_per_contract'];
/** In the page's text or, in its later form, in the field where the date was asked for. */
const DATES = [/ATUALIZADO EM:(?:\s|&nbsp;)*([\d/]{10})/i, /name="dData1"[^>]{0,200}value="([\d/]{10})"/i];

interface PageRow {
  readonly line: number;
  readonly cells: string[];
}

async function pageOf(document: Document): Promise<string> {
  let page = '';
  for await (const chunk of withLine(document.text(), () => countNewlines(page) + 1)) {
    if ((page += chunk).length > MAX_HTML_CHARACTERS) {
      throw new Unreadable(`is a web page of over ${inMegabytes(MAX_HTML_CHARACTERS)}`);
    }
  }
  if (page.includes(TABLE_ID)) return page;
  throw new Unreadable('is a web page, not data: the download may have failed or asked for a login');
}

async function rowsOf(page: string): Promise<PageRow[]> {
  const { Parser } = await import('htmlparser2');
  const rows: PageRow[] = [];
  let state = 'before' as 'before' | 'inside' | 'after';
  let [depth, line, counted] = [0, 1, 0];
  const parser = new Parser({
    onopentag(name, { id }) {
      if (++depth > MAX_HTML_DEPTH) throw new Unreadable(`the page is nested over ${MAX_HTML_DEPTH} deep`);
      if (id === TABLE_ID && state === 'before') state = 'inside';
      if (state !== 'inside') return;
      if (name === 'td') rows.at(-1)?.cells.push('');
      if (name !== 'tr') return;
      line += countNewlines(page.slice(counted, (counted = parser.startIndex)));
      rows.push({ line, cells: [] });
    },
    ontext(text) {
      const cells = rows.at(-1)?.cells;
      if (state === 'inside' && cells?.length) cells[cells.length - 1] += text;
    },
    onclosetag(name, implied) {
      depth--;
      if (name === 'table' && state === 'inside' && !implied) state = 'after';
    },
  });
  parser.end(page);
  if (state !== 'after') throw new Unreadable('the page is cut off before the end of its table');
  return rows;
}

async function* read(document: Document, { harvest, options }: Context): Reading {
  const page = await pageOf(document);
  const rows = (await rowsOf(page)).filter(({ cells }) => cells.length > 1 && !/^\s*Mercadoria/i.test(cells[0] ?? ''));
  if (rows.length === 0) return harvest.warn('is the page of a day without trading');
  const printed = DATES.map((pattern) => pattern.exec(page)?.[1]).find(Boolean);
  const date = printed === undefined ? options.date : (dateReadingsOf(printed).dmy ?? printed);
  if (date === undefined) throw new Unreadable('the page has no date: give --date');

  let product = '';
  for (const { line, cells } of rows) {
    const [group = '', expiry = '', ...figures] = cells.map((cell) => cell.trim());
    if (figures.length !== FIGURES.length) throw new Unreadable(`has ${cells.length} cells in a row of 6`, line);
    // A product is named only on the first row of its group.
    product = group.split(/[\s-]/, 1)[0] || product;
    if (!isKeptFuture(product + expiry)) {
      harvest.skip();
      continue;
    }
    const values: Record<string, string | undefined> = { date, ticker: product + expiry };
    for (const [index, text] of figures.entries()) {
      const [field = '', value] = [FIGURES[index], readingsOf(text, 'figure').comma];
      if (value === undefined && text !== '' && text !== '-') {
        harvest.problem(line, { field, cause: `${quoted(text)} is not a number` });
      }
      values[field] = value;
    }
    // The adjustment is printed without its sign.
    const { variation, adjustment_per_contract: size } = values;
    if (variation?.startsWith('-') && size && /^[^-]*[1-9]/.test(size)) values.adjustment_per_contract = `-${size}`;
    harvest.officialPrice(values, line);
  }
  yield;
}

/** "Ajustes do pregão". Its table may come late, so every web page is taken here, and any other is refused. */
export const b3AdjustmentsPage: Format = {
  name: "B3's page of adjustments",
  publishes: 'prices',
  open: (document, context) =>
    document.head.startsWith('<') && /<(!doctype html|html|head|body|table)[\s>]/i.test(document.head)
      ? read(document, context)
      : undefined,
};
