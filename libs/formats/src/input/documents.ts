import { MAX_TITLE_ROWS, MAX_ZIP_DEPTH } from '../limits';
import { Unreadable } from '../unreadable';
import { DiskFile, firstBytes, type Bytes } from './bytes';
import { csvRows } from './csv';
import { decode, wideEncoding } from './decode';
import type { Row, Sheet, Table } from './table';
import type { Unzipped } from './zip';

/** What one reader reads: a text file, alone or from a zip, or one sheet of a workbook. */
export interface Document {
  /** The start of a text, without leading white space. A sheet has none. */
  readonly head: string;
  text(): AsyncIterable<string>;
  /** A sheet, or a text as each separator would split it. */
  readonly tables: readonly Table[];
  /** A fault in the first rows, which may be why no reader knows them. */
  readonly fault?: Unreadable;
  /** One of a workbook's sheets, which may hold notes and no data. */
  readonly amongSheets?: boolean;
}

export interface Unpacking {
  readonly encoding?: string;
  /** Is told of each entry or sheet before it is read, as `prices.zip/report.xml` or `book.xlsx[Trades]`. */
  enter(name: string): void;
  warn(message: string): void;
}

const HEAD_BYTES = 64 * 1024;
const SEPARATORS = [';', ',', '\t', '|'];
/** What archivers add of their own. */
const LITTER = /(^|\/)(__MACOSX\/|\.DS_Store$|Thumbs\.db$)/;
const OTHER_FILES: readonly (readonly [RegExp, string])[] = [
  [/^%PDF/, 'is a PDF, which cannot be read: download the same data as CSV'],
  [/^(.\x8b|7z\xbc\xaf|Rar!|BZh\d1AY|\xfd7zXZ)/, 'is an archive other than a zip: unpack it first'],
];

/** Some items from the start, and the fault that came first, if one did. */
async function firstOf<Item>(
  items: AsyncIterable<Item>,
  enough: (taken: Item[]) => boolean,
): Promise<{ taken: Item[]; fault?: Unreadable }> {
  const taken: Item[] = [];
  try {
    for await (const item of items) if (taken.push(item) && enough(taken)) break;
    return { taken };
  } catch (error) {
    if (error instanceof Unreadable) return { taken, fault: error };
    throw error;
  }
}

/** In batches, as a file of blank lines has no first row. */
const MAX_TOP_BATCHES = 32;

async function tableOf(rows: () => AsyncIterable<Row[]>, separator?: string): Promise<Table & { fault?: Unreadable }> {
  const { taken, fault } = await firstOf(
    rows(),
    (batches) => batches.length >= MAX_TOP_BATCHES || batches.flat().length >= MAX_TITLE_ROWS,
  );
  return { separator, top: taken.flat().slice(0, MAX_TITLE_ROWS), rows, fault };
}

async function textDocument(bytes: Bytes, encoding: string | undefined): Promise<Document> {
  const text = (): AsyncIterable<string> => decode(bytes.chunks(), encoding);
  const start = await firstOf(text(), (chunks) => chunks.join('').length >= HEAD_BYTES);
  const head = start.taken.join('').trimStart();
  if (head === '') throw start.fault ?? new Unreadable('is empty');
  if (/^[<[{]/.test(head) && !/^\[\w/.test(head)) return { head, text, tables: [], fault: start.fault };

  const declared = /^"?sep=(.)"?[,;\t ]*[\r\n]/i.exec(head)?.[1];
  const tables = [];
  for (const separator of new Set(declared ? [declared, ...SEPARATORS] : SEPARATORS)) {
    tables.push(await tableOf(() => csvRows(text(), separator), separator));
  }
  // A quote that is wrong for one separator may be right for another.
  return { head, text, tables, fault: tables.every(({ fault }) => fault) ? tables[0]?.fault : undefined };
}

async function* sheetDocuments(sheets: readonly Sheet[], name: string, to: Unpacking): AsyncGenerator<Document> {
  const amongSheets = sheets.length > 1;
  let empty = true;
  for (const sheet of sheets) {
    if (amongSheets) to.enter(`${name}[${sheet.name}]`);
    const table = await tableOf(() => sheet.rows());
    if (table.fault) throw table.fault;
    if (table.top.length === 0) continue;
    if (sheet.hidden) to.warn('is a hidden sheet, and was not read');
    else yield { head: '', text: async function* () {}, tables: [table], amongSheets };
    empty &&= sheet.hidden;
  }
  to.enter(name);
  if (empty) throw new Unreadable('is empty');
}

async function* zipDocuments(file: DiskFile, name: string, to: Unpacking, within: Nesting): AsyncGenerator<Document> {
  const entries = await (await import('./zip')).zipEntries(file, within.total);
  const has = (path: string): boolean => entries.some((entry) => entry.name.toLowerCase() === path);
  if (has('xl/workbook.xml'))
    return yield* sheetDocuments(await (await import('./xlsx')).xlsxSheets(entries), name, to);
  if (has('[content_types].xml') || has('mimetype')) {
    throw new Unreadable('is an office document other than an xlsx workbook: save it as xlsx or CSV');
  }
  const files = entries.filter((entry) => !LITTER.test(entry.name));
  if (files.length === 0) to.warn('is an empty zip, as B3 serves for a day without trading');
  for (const entry of files)
    yield* documents(entry, `${name}/${entry.name}`, to, { ...within, depth: within.depth + 1 });
}

interface Nesting {
  readonly depth: number;
  readonly total: Unzipped;
}

/** Each document of a file, through any zips. Read one before asking for the next. */
export async function* documents(
  bytes: Bytes,
  name: string,
  to: Unpacking,
  within: Nesting = { depth: 0, total: { bytes: 0, entries: 0 } },
): AsyncGenerator<Document> {
  to.enter(name);
  const head = await firstBytes(bytes.chunks(), HEAD_BYTES);
  const mark = head.toString('latin1', 0, 8);
  const binary = head.includes(0) && !wideEncoding(head);

  // MZ starts a Windows program: B3 wraps some files in a zip that extracts itself.
  if (binary && /^(PK|MZ)/.test(mark)) {
    if (within.depth >= MAX_ZIP_DEPTH) throw new Unreadable(`zips are nested over ${MAX_ZIP_DEPTH} deep`);
    const file = bytes instanceof DiskFile ? bytes : await DiskFile.spool(bytes.chunks());
    try {
      return yield* zipDocuments(file, name, to, within);
    } finally {
      if (file !== bytes) await file.close();
    }
  }
  if (mark.startsWith('\xd0\xcf\x11\xe0')) {
    return yield* sheetDocuments(await (await import('./xls')).xlsSheets(bytes), name, to);
  }
  const other = OTHER_FILES.find(([start]) => start.test(mark))?.[1];
  if (other ?? binary) throw new Unreadable(other ?? 'is not text, a zip or a workbook: it has NUL bytes');
  yield await textDocument(bytes, to.encoding);
}
