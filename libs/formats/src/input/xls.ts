import { createRequire } from 'node:module';
import { Readable } from 'node:stream';
import { Worker } from 'node:worker_threads';
import { inMegabytes, MAX_COLUMNS, MAX_XLS_BYTES } from '../limits';
import { messageOf, Unreadable } from '../unreadable';
import { firstBytes, type Bytes } from './bytes';
import { formatOf, numberCell } from './sheet-cells';
import { isBlank, type Cell, type Sheet } from './table';

/** SheetJS's cell: its type, its value, its number format and the text that it shows. */
interface XlsCell {
  readonly t: string;
  readonly v?: string | number | boolean;
  readonly z?: string;
  readonly w?: string;
}

interface XlsBook {
  readonly from1904: boolean;
  /** Rows and cells that are empty are holes. */
  readonly sheets: readonly { name: string; hidden: boolean; rows: readonly (readonly XlsCell[])[] }[];
}

const TIME_LIMIT_MS = 20_000;
const HEAP_LIMIT_MB = 160;

/** SheetJS holds the whole workbook and trusts its pointers, so it runs where it can be stopped. */
const PROGRAM = `
  const { parentPort, workerData: { library, bytes } } = require('node:worker_threads');
  const book = require(library).read(Buffer.from(bytes), { dense: true, cellNF: true, cellFormula: false });
  parentPort.postMessage({
    from1904: Boolean(book.Workbook?.WBProps?.date1904),
    sheets: book.SheetNames.map((name, index) => ({
      name,
      hidden: Boolean(book.Workbook?.Sheets?.[index]?.Hidden),
      rows: book.Sheets[name]['!data'] ?? [],
    })),
  });
`;

async function parse(bytes: Buffer): Promise<XlsBook> {
  const worker = new Worker(PROGRAM, {
    eval: true,
    execArgv: [],
    workerData: { library: createRequire(import.meta.url).resolve('@e965/xlsx'), bytes },
    resourceLimits: { maxOldGenerationSizeMb: HEAP_LIMIT_MB },
    stdout: true,
    stderr: true,
  });
  let timer: NodeJS.Timeout | undefined;
  try {
    return await new Promise((resolve, reject) => {
      worker.once('message', resolve).once('error', reject);
      timer = setTimeout(() => reject(new Error('it takes too long')), TIME_LIMIT_MS);
    });
  } catch (error) {
    throw new Unreadable(`cannot be read as an Excel 97 workbook (${messageOf(error)}): save it as xlsx or CSV`);
  } finally {
    clearTimeout(timer);
    await worker.terminate();
  }
}

function cellOf(cell: XlsCell | undefined, from1904: boolean): Cell {
  if (cell?.t === 'e') return { type: 'error', text: cell.w ?? '#ERROR' };
  const text = String(cell?.v ?? '');
  return cell?.t === 'n' ? numberCell(text, formatOf(String(cell.z ?? '')), from1904) : text;
}

/** The sheets of Excel's binary workbook, in which ANBIMA publishes its holidays. */
export async function xlsSheets(file: Bytes): Promise<Sheet[]> {
  if (file.size > MAX_XLS_BYTES) {
    throw new Unreadable(`is an Excel 97 workbook of over ${inMegabytes(MAX_XLS_BYTES)}: save it as xlsx or CSV`);
  }
  const { sheets, from1904 } = await parse(await firstBytes(file.chunks(), file.size));
  return sheets.map(({ name, hidden, rows: stored }) => {
    const rows = stored
      .flatMap((row, index) => ({
        line: index + 1,
        cells: Array.from(row.slice(0, MAX_COLUMNS), (cell) => cellOf(cell, from1904)),
      }))
      .filter(({ cells }) => !isBlank(cells));
    return { name, hidden, rows: () => Readable.from([rows]) };
  });
}
