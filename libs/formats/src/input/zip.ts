import { pipeline, Readable } from 'node:stream';
import { crc32, createInflateRaw } from 'node:zlib';
import yauzl, { type Entry, type ZipFile } from 'yauzl';
import { inMegabytes, MAX_UNZIPPED_BYTES, MAX_ZIP_ENTRIES } from '../limits';
import { messageOf, Unreadable } from '../unreadable';
import { firstBytes, type Bytes, type DiskFile } from './bytes';

export interface ZipEntry extends Bytes {
  readonly name: string;
}

/** What a zip and the zips inside it have declared so far. */
export interface Unzipped {
  bytes: number;
  entries: number;
}

const [STORED, DEFLATED] = [0, 8];
const END_RECORD = { mark: Buffer.from('PK\x05\x06', 'latin1'), length: 22, longest: 22 + 0xffff };
const ZIP64_LOCATOR = { mark: 0x07064b50, length: 20 };

const damaged = (cause: string): Unreadable => new Unreadable(`the zip is cut off or damaged (${cause})`);

/** Where the archive starts: after the program, if it extracts itself and counts its offsets from there. */
async function startOfArchive(file: DiskFile): Promise<number> {
  const from = Math.max(0, file.size - END_RECORD.longest);
  const tail = await firstBytes(file.chunks(from), END_RECORD.longest);
  const at = tail.lastIndexOf(END_RECORD.mark);
  if (at < 0 || at + END_RECORD.length > tail.length) throw damaged('its directory is missing');
  if (at >= ZIP64_LOCATOR.length && tail.readUInt32LE(at - ZIP64_LOCATOR.length) === ZIP64_LOCATOR.mark) return 0;
  const [directorySize, directoryOffset] = [tail.readUInt32LE(at + 12), tail.readUInt32LE(at + 16)];
  return Math.max(0, from + at - directorySize - directoryOffset);
}

class Archive extends yauzl.RandomAccessReader {
  constructor(
    private readonly file: DiskFile,
    private readonly start: number,
  ) {
    super();
  }

  override _readStreamForRange(from: number, to: number): Readable {
    return Readable.from(this.file.chunks(this.start + from, this.start + to), { objectMode: false });
  }
}

/** yauzl checks no checksum, and a flipped bit could be a wrong price. */
async function* unzip(archive: Archive, zip: ZipFile, entry: Entry): AsyncGenerator<Buffer> {
  if (entry.isEncrypted()) throw new Unreadable('is protected by a password: unzip it first');
  if (![STORED, DEFLATED].includes(entry.compressionMethod)) {
    throw new Unreadable('is compressed by a method other than deflate: unzip it first');
  }
  let [size, checksum] = [0, 0];
  try {
    const { fileDataStart } = await zip.readLocalFileHeaderPromise(entry, { minimal: true });
    const stored = archive._readStreamForRange(fileDataStart, fileDataStart + entry.compressedSize);
    // The loop below meets any error of the pipeline.
    const inflated = (): Readable => pipeline(stored, createInflateRaw({ chunkSize: 64 * 1024 }), () => undefined);
    for await (const chunk of (entry.compressionMethod === STORED ? stored : inflated()) as AsyncIterable<Buffer>) {
      if ((size += chunk.length) > entry.uncompressedSize) break;
      checksum = crc32(chunk, checksum);
      yield chunk;
    }
  } catch (error) {
    throw damaged(messageOf(error));
  }
  if (size !== entry.uncompressedSize || checksum !== entry.crc32) throw damaged('a size or a checksum is wrong');
}

/** The files of a zip. Limits are held against the sizes that it declares, and reading holds it to those. */
export async function zipEntries(file: DiskFile, total: Unzipped): Promise<ZipEntry[]> {
  const start = await startOfArchive(file);
  const archive = new Archive(file, start);
  const entries: ZipEntry[] = [];
  try {
    const zip = await yauzl.fromRandomAccessReaderPromise(archive, file.size - start, { autoClose: false });
    for await (const entry of zip.eachEntry()) {
      if (++total.entries > MAX_ZIP_ENTRIES) throw new Unreadable(`the zip holds over ${MAX_ZIP_ENTRIES} files`);
      if ((total.bytes += entry.uncompressedSize) > MAX_UNZIPPED_BYTES) {
        throw new Unreadable(`unzips to over ${inMegabytes(MAX_UNZIPPED_BYTES)}`);
      }
      entries.push({ name: entry.fileName, size: entry.uncompressedSize, chunks: () => unzip(archive, zip, entry) });
    }
  } catch (error) {
    throw error instanceof Unreadable ? error : damaged(messageOf(error));
  }
  return entries.filter(({ name }) => !name.endsWith('/'));
}
