import { Readable } from 'node:stream';
import { isDay, Refusal } from '@ajuste/calendar';
import { ZipFile } from 'yazl';
import { serialOfDay } from '../spreadsheet-days';
import { isNumeric, NUMBER, textIn, type Column, type Rows } from './columns';
import { MAX_STYLED_DECIMALS, SHEET_PATH, sheetEnd, sheetStart, STYLE, WORKBOOK_PARTS } from './xlsx-parts';

/** Excel's own limit, less the header. */
const MAX_SHEET_ROWS = 1_048_575;
/** A spreadsheet's numbers are binary floats. One with more digits goes in as text, to stay exact. */
const MAX_EXACT_DIGITS = 15;

const ENTITIES: Readonly<Record<string, string>> = { '&': '&amp;', '<': '&lt;', '>': '&gt;' };
/** XML cannot hold most controls, so a sheet spells them `_x001B_`, and spells the `_` of a text like that too. */
const SPECIAL = /[&<>\p{Cc}\ufffe\uffff]|_(?=x[\da-fA-F]{4}_)/gu;

function textCell(text: string, style: number): string {
  const spelt = (char: string): string => `_x${char.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0')}_`;
  const escaped = text.replace(SPECIAL, (char) => ENTITIES[char] ?? spelt(char));
  return `s="${style}" t="inlineStr"><is><t>${escaped}</t></is>`;
}

function cellWriter(column: Column): (text: string) => string {
  const days = new Map<string, string>();
  return (text) => {
    if (isNumeric(column) && NUMBER.test(text) && text.replace(/^[-0.]+|\./g, '').length <= MAX_EXACT_DIGITS) {
      const decimals = text.split('.')[1]?.length ?? 0;
      return `s="${STYLE.number + Math.min(decimals, MAX_STYLED_DECIMALS)}"><v>${text}</v>`;
    }
    if (column.type !== 'date') return textCell(text, STYLE.text);
    let cell = days.get(text);
    cell ??= isDay(text) ? `s="${STYLE.date}"><v>${serialOfDay(text)}</v>` : textCell(text, STYLE.text);
    days.set(text, cell);
    return cell;
  };
}

function columnLetters(index: number): string {
  return (index < 26 ? '' : columnLetters(Math.floor(index / 26) - 1)) + String.fromCharCode(65 + (index % 26));
}

async function* sheet(columns: readonly Column[], batches: Rows): AsyncGenerator<Buffer> {
  const writers = columns.map((column, index) => ({ column, at: columnLetters(index), cell: cellWriter(column) }));
  const header = writers.map(({ column, at }) => `<c r="${at}1" ${textCell(column.name, STYLE.header)}</c>`);
  yield Buffer.from(`${sheetStart(columns.length)}<row r="1">${header.join('')}</row>`);

  let number = 1;
  for await (const rows of batches) {
    if (number - 1 + rows.length > MAX_SHEET_ROWS) {
      throw new Refusal(`A sheet holds ${MAX_SHEET_ROWS} rows and this report has more: filter it, or write it as CSV`);
    }
    let xml = '';
    for (const row of rows) {
      xml += `<row r="${++number}">`;
      for (const { column, at, cell } of writers) {
        const text = textIn(row, column);
        if (text !== '') xml += `<c r="${at}${number}" ${cell(text)}</c>`;
      }
      xml += '</row>';
    }
    yield Buffer.from(xml);
  }
  yield Buffer.from(sheetEnd);
}

/** Gives nothing until the last row is in, so that a refusal leaves no part of a file. Only zipped bytes are held. */
export async function* xlsx(columns: readonly Column[], batches: Rows): AsyncGenerator<Buffer> {
  const zip = new ZipFile();
  const output = zip.outputStream as Readable;
  const rows = Readable.from(sheet(columns, batches), { objectMode: false });
  rows.on('error', (error) => output.destroy(error));
  for (const [path, xml] of Object.entries(WORKBOOK_PARTS)) zip.addBuffer(Buffer.from(xml), path);
  zip.addReadStream(rows, SHEET_PATH, { compressionLevel: 3 });
  zip.end();
  yield* (await output.toArray()) as Buffer[];
}
