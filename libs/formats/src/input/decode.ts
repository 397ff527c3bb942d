import { isAscii, isUtf8 } from 'node:buffer';
import { quoted, Unreadable } from '../unreadable';

interface Decoder {
  write(bytes: Buffer): string | Promise<string>;
  end(): string | undefined | Promise<string>;
}

const ADVICE = 'save it as UTF-8, or give its encoding with --encoding, such as windows-1252, cp850 or macintosh';
const BYTES_SAMPLED = 400;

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

async function namedDecoder(encoding: string): Promise<Decoder> {
  const { default: iconv } = await import('iconv-lite');
  const shown = quoted(encoding);
  if (!iconv.encodingExists(encoding)) throw new Unreadable(`the encoding ${shown} is not known: ${ADVICE}`);
  return iconv.getDecoder(encoding);
}

const NOT_DECODED = '\ufffd';
/** In bytes read as Latin-1: an accented letter of UTF-8, bytes that no Western text has, or a word of another script. */
const NOT_WINDOWS_1252 = /[\xc2\xc3][\x80-\xbf]|[\x81-\x84\x86-\x89\x8b\x8d\x8f\x90\x9d]|[\x80-\x9f\xa1-\xff]{4}/;
/** The first bytes of a UTF-8 character, at the end of a chunk. */
const UNFINISHED = /(?:[\xc2-\xf4]|[\xe0-\xf4][\x80-\xbf]|[\xf0-\xf4][\x80-\xbf]{2})$/;

/** UTF-8 or Windows-1252, as the first accents show. A later byte that disagrees is left undecoded. */
class NarrowDecoder implements Decoder {
  #windows: Decoder | undefined;
  #utf8 = false;
  #held: Buffer = Buffer.alloc(0);

  write(chunk: Buffer): Promise<string> {
    const bytes = this.#held.length > 0 ? Buffer.concat([this.#held, chunk]) : chunk;
    const unfinished = UNFINISHED.exec(bytes.toString('latin1', Math.max(0, bytes.length - 3)))?.[0].length ?? 0;
    this.#held = bytes.subarray(bytes.length - unfinished);
    return this.#decode(bytes.subarray(0, bytes.length - unfinished));
  }

  end(): Promise<string> {
    return this.#decode(this.#held);
  }

  async #decode(bytes: Buffer): Promise<string> {
    if (isAscii(bytes)) return bytes.toString('latin1');
    this.#utf8 ||= !this.#windows && (isUtf8(bytes) || bytes.toString('hex', 0, 3) === 'efbbbf');
    if (this.#utf8) return bytes.toString();
    this.#windows ??= await namedDecoder('windows-1252');
    const doubt = bytes.toString('latin1').search(NOT_WINDOWS_1252);
    return doubt < 0 ? this.#windows.write(bytes) : (await this.#windows.write(bytes.subarray(0, doubt))) + NOT_DECODED;
  }
}

/** Thrown after the text before the fault has been given, so that whoever counts lines can name the line. */
export class Undecodable extends Unreadable {
  constructor() {
    super(`has a character that is lost, or not in the encoding of the rest: ${ADVICE}`);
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
  const marked = wideEncoding(head) ?? (head.toString('hex', 0, 3) === 'efbbbf' ? 'utf-8' : undefined);
  const named = encoding === undefined ? wideEncoding(head) : (marked ?? encoding);
  return named === undefined ? new NarrowDecoder() : namedDecoder(named);
}

async function* decoded(chunks: AsyncIterable<Buffer>, encoding: string | undefined): AsyncGenerator<string> {
  let decoder: Decoder | undefined;
  for await (const chunk of chunks) {
    const first = !decoder;
    decoder ??= await decoderFor(chunk, encoding);
    const text = await decoder.write(chunk);
    yield first ? text.replace(/^\ufeff+/, '') : text;
  }
  yield (await decoder?.end()) ?? '';
}

/** The text of a file. A byte order mark comes before `encoding`, which comes before what the bytes suggest. */
export async function* decode(chunks: AsyncIterable<Buffer>, encoding?: string): AsyncGenerator<string> {
  for await (const text of decoded(chunks, encoding)) {
    const fault = text.indexOf(NOT_DECODED);
    yield fault < 0 ? text : text.slice(0, fault);
    if (fault >= 0) throw new Undecodable();
  }
}
