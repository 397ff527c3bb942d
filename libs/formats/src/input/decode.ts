import { isAscii, isUtf8 } from 'node:buffer';
import { quoted, Unreadable } from '../unreadable';

/** If some bytes are not in the encoding, `text` is what came before them. */
interface Decoded {
  readonly text: string;
  readonly faulty: boolean;
}

/** Takes each chunk in turn, and then nothing, for the end. */
type Decoder = (chunk?: Buffer) => Promise<Decoded>;

const ADVICE = 'save it as UTF-8, or give its encoding with --encoding, such as windows-1252, cp850 or macintosh';
const BYTES_SAMPLED = 400;
const UTF8_MARK = 'efbbbf';

/** The encoding that the first bytes mark, if it has wide units. Text in them without a mark is half NULs. */
export function wideEncoding(head: Buffer): string | undefined {
  const mark = head.toString('hex', 0, 4);
  if (mark === 'fffe0000') return 'utf-32le';
  if (mark === '0000feff') return 'utf-32be';
  if (mark.startsWith('fffe')) return 'utf-16le';
  if (mark.startsWith('feff')) return 'utf-16be';
  const sample = head.subarray(0, BYTES_SAMPLED);
  const nuls = (parity: number): number => sample.filter((byte, index) => byte === 0 && index % 2 === parity).length;
  if (nuls(1) > sample.length / 3 && nuls(0) < sample.length / 20) return 'utf-16le';
  if (nuls(0) > sample.length / 3 && nuls(1) < sample.length / 20) return 'utf-16be';
  return undefined;
}

function upToReplacement(text: string): Decoded {
  const [before = '', after] = text.split('\ufffd', 2);
  return { text: before, faulty: after !== undefined };
}

async function namedDecoder(encoding: string): Promise<Decoder> {
  const { default: iconv } = await import('iconv-lite');
  const shown = quoted(encoding);
  if (!iconv.encodingExists(encoding)) throw new Unreadable(`the encoding ${shown} is not known: ${ADVICE}`);
  const decoder = iconv.getDecoder(encoding);
  return async (chunk) => upToReplacement(chunk ? decoder.write(chunk) : (decoder.end() ?? ''));
}

/** An accented letter of UTF-8, a byte that no Western text has, or a word of another script. */
const NOT_WINDOWS_1252 = /[\xc2\xc3][\x80-\xbf]|[\x81-\x84\x86-\x89\x8b\x8d\x8f\x90\x9d]|[\x80-\x9f\xa1-\xff]{4}/;
/** The first bytes of a UTF-8 character, at the end of a chunk. */
const UNFINISHED = /(?:[\xc2-\xf4]|[\xe0-\xf4][\x80-\xbf]|[\xf0-\xf4][\x80-\xbf]{2})$/;

/** UTF-8 or Windows-1252, as the first accents show. A later byte that disagrees is a fault. */
function narrowDecoder(utf8: boolean): Decoder {
  let windows: Decoder | undefined;
  let held: Buffer = Buffer.alloc(0);
  return async (chunk) => {
    const all = held.length === 0 && chunk ? chunk : Buffer.concat(chunk ? [held, chunk] : [held]);
    const unfinished = chunk && UNFINISHED.exec(all.toString('latin1', Math.max(0, all.length - 3)));
    const bytes = all.subarray(0, all.length - (unfinished?.[0].length ?? 0));
    held = all.subarray(bytes.length);

    if (isAscii(bytes)) return { text: bytes.toString('latin1'), faulty: false };
    const valid = !windows && isUtf8(bytes);
    if ((utf8 ||= valid)) return valid ? { text: bytes.toString(), faulty: false } : upToReplacement(bytes.toString());
    windows ??= await namedDecoder('windows-1252');
    const doubt = bytes.toString('latin1').search(NOT_WINDOWS_1252);
    return doubt < 0 ? windows(bytes) : { ...(await windows(bytes.subarray(0, doubt))), faulty: true };
  };
}

/** Thrown after the text before the fault has been given, so that whoever counts lines can name the line. */
class Undecodable extends Unreadable {
  constructor() {
    super(`has bytes that are not in the encoding of the rest, or not in a usual one: ${ADVICE}`);
  }
}

/** Gives an `Undecodable` the line that the reader of the text has reached. */
export async function* withLine(chunks: AsyncIterable<string>, line: () => number): AsyncGenerator<string> {
  try {
    yield* chunks;
  } catch (error) {
    throw error instanceof Undecodable ? new Unreadable(error.message, line()) : error;
  }
}

async function decoderFor(head: Buffer, encoding: string | undefined): Promise<Decoder> {
  const utf8 = head.toString('hex', 0, 3) === UTF8_MARK;
  const named = utf8 ? undefined : (wideEncoding(head) ?? encoding);
  return named === undefined ? narrowDecoder(utf8) : namedDecoder(named);
}

/** The text of a file. A byte order mark comes before `encoding`, which comes before what the bytes suggest. */
export async function* decode(chunks: AsyncIterable<Buffer>, encoding?: string): AsyncGenerator<string> {
  let decoder: Decoder | undefined;
  for await (const chunk of chunks) {
    const first = !decoder;
    decoder ??= await decoderFor(chunk, encoding);
    const { text, faulty } = await decoder(chunk);
    yield first ? text.replace(/^\ufeff+/, '') : text;
    if (faulty) throw new Undecodable();
  }
  const last = await decoder?.();
  if (last?.faulty) throw new Undecodable();
  yield last?.text ?? '';
}
