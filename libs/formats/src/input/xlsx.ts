import { posix } from 'node:path';
import { MAX_COLUMNS, MAX_FIELD, MAX_SHARED_CHARACTERS, MAX_SHARED_TEXTS, MAX_WORKBOOK_ITEMS } from '../limits';
import { Unreadable } from '../unreadable';
import { decode } from './decode';
import { atEachPause } from './pauses';
import { builtInFormat, formatOf, GENERAL, numberCell, type NumberFormat } from './sheet-cells';
import { isBlank, type Cell, type Row, type Sheet } from './table';
import { detached, visitAllXml, visitXml } from './xml';
import type { ZipEntry } from './zip';

// Read here because the libraries hold a whole sheet in memory, and hide the format that makes 0.065 mean 6.5%.

interface Workbook {
  readonly texts: readonly string[];
  readonly formats: readonly NumberFormat[];
  readonly from1904: boolean;
}

type Attributes = Readonly<Record<string, string>>;

const damaged = (cause: string): Unreadable => new Unreadable(`the workbook is damaged (${cause})`);

/** The attributes of some elements, each named with its parent, as in `sheets/sheet`. */
async function elementsOf(part: ZipEntry | undefined, ...paths: string[]): Promise<Attributes[][]> {
  const found = paths.map((): Attributes[] => []);
  if (!part) return found;
  let size = 0;
  await visitAllXml(decode(part.chunks()), {
    open(name, attributes, path) {
      const list = found[paths.indexOf(`${path.at(-1)}/${name}`)];
      if (!list) return;
      const copy = JSON.stringify(attributes);
      if (
        list.push(JSON.parse(copy) as Attributes) > MAX_WORKBOOK_ITEMS ||
        (size += copy.length) > MAX_SHARED_CHARACTERS
      ) {
        throw new Unreadable(`the workbook has over ${MAX_WORKBOOK_ITEMS} styles or sheets`);
      }
    },
  });
  return found;
}

/** Adds a run to a text. A phonetic guide is no part of it, and controls are spelt as in `_x000D_`. */
function withRun(text: string, run: string, path: readonly string[]): string {
  if (path.at(-1) === 'rPh') return text;
  if (text.length + run.length > MAX_FIELD) throw new Unreadable(`has a cell of over ${MAX_FIELD} characters`);
  return text + run.replace(/_x([\da-fA-F]{4})_/g, (_, code: string) => String.fromCharCode(parseInt(code, 16)));
}

async function sharedTexts(part: ZipEntry | undefined): Promise<string[]> {
  const texts: string[] = [];
  if (!part) return texts;
  let [current, characters] = ['', 0];
  await visitAllXml(decode(part.chunks()), {
    close(name, text, path) {
      if (name === 't') current = withRun(current, text, path);
      if (name !== 'si') return;
      if (texts.push(detached(current)) > MAX_SHARED_TEXTS || (characters += current.length) > MAX_SHARED_CHARACTERS) {
        throw new Unreadable('the workbook has too much text to hold: save the sheet as CSV');
      }
      current = '';
    },
  });
  return texts;
}

async function numberFormats(part: ZipEntry | undefined): Promise<NumberFormat[]> {
  const [own = [], styles = []] = await elementsOf(part, 'numFmts/numFmt', 'cellXfs/xf');
  const formats = new Map(own.map(({ numFmtId, formatCode }) => [numFmtId, formatOf(formatCode ?? '')]));
  return styles.map(({ numFmtId }) => formats.get(numFmtId) ?? builtInFormat(Number(numFmtId)));
}

function cellOf({ t: type = 'n', s: style }: Attributes, value: string, book: Workbook): Cell {
  if (value === '' || type === 'inlineStr' || type === 'str') return value;
  if (type === 'n') return numberCell(value.trim(), book.formats[Number(style ?? 0)] ?? GENERAL, book.from1904);
  if (type === 'b') return String(value === '1');
  if (type === 'd') return { type: 'date', text: value };
  if (type !== 's') return { type: 'error', text: value };
  const text = book.texts[Number(value)];
  if (text === undefined) throw damaged('a cell names a text that is not there');
  return text;
}

/** 0 for `A7`, 26 for `AA7`. */
function columnOf(reference: string): number {
  let column = 0;
  for (let at = 0; reference.charAt(at) >= 'A'; at++) column = column * 26 + (reference.charCodeAt(at) & 31);
  return column - 1;
}

const NOT_COMPUTED: Cell = { type: 'error', text: 'a formula that was never computed' };

async function* sheetRows(part: ZipEntry, book: Workbook): AsyncGenerator<Row[]> {
  const rows: Row[] = [];
  let [line, column, cells] = [0, -1, [] as Cell[]];
  let [cell, value, formula]: [Attributes, string | undefined, boolean] = [{}, undefined, false];

  function place(content: Cell): void {
    if (content === '') return;
    if (column >= MAX_COLUMNS) throw new Unreadable(`has over ${MAX_COLUMNS} columns`, line);
    if (column < cells.length) throw damaged(`the cells of row ${line} are out of order`);
    while (cells.length < column) cells.push('');
    cells.push(content);
  }

  const steps = visitXml(decode(part.chunks()), {
    open(name, attributes) {
      if (name === 'row') [line, column, cells] = [Number(attributes.r) || line + 1, -1, []];
      if (name !== 'c') return;
      [cell, value, formula] = [attributes, undefined, false];
      column = attributes.r ? columnOf(attributes.r) : column + 1;
    },
    close(name, text, path) {
      if (name === 'v') value = text;
      else if (name === 't') value = withRun(value ?? '', text, path);
      else if (name === 'f') formula = true;
      else if (name === 'c')
        place(formula && !value && cell.t !== 'str' ? NOT_COMPUTED : cellOf(cell, value ?? '', book));
      else if (name === 'row' && !isBlank(cells)) rows.push({ line, cells });
    },
  });
  yield* atEachPause(steps, () => rows.splice(0));
}

/** The worksheets of a zip that is a workbook. */
export async function xlsxSheets(entries: readonly ZipEntry[]): Promise<Sheet[]> {
  const parts = new Map(entries.map((entry) => [`/${entry.name.toLowerCase()}`, entry]));
  const [links = []] = await elementsOf(parts.get('/xl/_rels/workbook.xml.rels'), 'Relationships/Relationship');
  const partOf = (link?: Attributes): ZipEntry | undefined =>
    parts.get(posix.resolve('/xl', link?.Target ?? '').toLowerCase());
  const ofType = (type: string): ZipEntry | undefined => partOf(links.find((link) => link.Type?.endsWith(`/${type}`)));
  const linksById = new Map(links.map((link) => [link.Id, link]));

  const [[settings] = [], sheets = []] = await elementsOf(
    parts.get('/xl/workbook.xml'),
    'workbook/workbookPr',
    'sheets/sheet',
  );
  const book: Workbook = {
    texts: await sharedTexts(ofType('sharedStrings')),
    formats: await numberFormats(ofType('styles')),
    from1904: settings?.date1904 === '1' || settings?.date1904 === 'true',
  };
  const taken = new Set<ZipEntry>();
  return sheets.map((sheet) => {
    const id = Object.entries(sheet).find(([name]) => name.endsWith(':id'))?.[1];
    const part = partOf(linksById.get(id));
    if (!part || taken.has(part)) throw damaged('a sheet is missing');
    taken.add(part);
    return {
      name: sheet.name ?? '',
      hidden: (sheet.state ?? 'visible') !== 'visible',
      rows: () => sheetRows(part, book),
    };
  });
}
