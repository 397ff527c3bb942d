import { randomUUID } from 'node:crypto';
import { open, unlink, type FileHandle } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { inMegabytes, MAX_SPOOLED_BYTES } from '../limits';
import { messageOf, Unreadable } from '../unreadable';

/** Content that can be read from its start any number of times. */
export interface Bytes {
  readonly size: number;
  chunks(): AsyncIterable<Buffer>;
}

const CHUNK_BYTES = 128 * 1024;

const CAUSES: Readonly<Record<string, string>> = {
  ENOENT: 'there is no such file',
  ENOTDIR: 'there is no such file',
  EISDIR: 'is a folder: name the files in it, as in folder/*',
  EACCES: 'cannot be read: permission is denied',
};

export function unreadableFile(error: unknown): Unreadable {
  if (error instanceof Unreadable) return error;
  return new Unreadable(CAUSES[(error as NodeJS.ErrnoException).code ?? ''] ?? `cannot be read: ${messageOf(error)}`);
}

export class DiskFile implements Bytes {
  private constructor(
    private readonly handle: FileHandle,
    readonly size: number,
  ) {}

  static async open(path: string): Promise<DiskFile> {
    let handle: FileHandle | undefined;
    try {
      handle = await open(path);
      const stats = await handle.stat();
      if (stats.isFile()) return new DiskFile(handle, stats.size);
      const copy = await DiskFile.spool(handle.createReadStream({ autoClose: false }));
      await handle.close();
      return copy;
    } catch (error) {
      await handle?.close();
      throw unreadableFile(error);
    }
  }

  /** Copies a stream to a file without a name, which goes with its handle however the process ends. */
  static async spool(chunks: AsyncIterable<Buffer>): Promise<DiskFile> {
    const path = join(tmpdir(), `ajuste-${randomUUID()}`);
    let handle: FileHandle | undefined;
    try {
      handle = await open(path, 'wx+', 0o600);
      await unlink(path);
      let size = 0;
      for await (const chunk of chunks) {
        size += chunk.length;
        if (size > MAX_SPOOLED_BYTES) {
          throw new Unreadable(`is over ${inMegabytes(MAX_SPOOLED_BYTES)}, the limit for a pipe or an inner zip`);
        }
        await handle.appendFile(chunk);
      }
      return new DiskFile(handle, size);
    } catch (error) {
      await handle?.close();
      throw unreadableFile(error);
    }
  }

  async *chunks(from = 0, to = this.size): AsyncGenerator<Buffer> {
    for (let position = from; position < to;) {
      const length = Math.min(CHUNK_BYTES, to - position);
      const { buffer, bytesRead } = await this.handle
        .read(Buffer.allocUnsafe(length), 0, length, position)
        .catch((error: unknown) => Promise.reject(unreadableFile(error)));
      if (bytesRead === 0) throw new Unreadable('ends too soon: it is cut off, or changed while it was read');
      position += bytesRead;
      yield buffer.subarray(0, bytesRead);
    }
  }

  close(): Promise<void> {
    return this.handle.close();
  }
}

/** The first bytes, up to `length`. */
export async function firstBytes(chunks: AsyncIterable<Buffer>, length: number): Promise<Buffer> {
  const taken: Buffer[] = [];
  let size = 0;
  for await (const chunk of chunks) {
    taken.push(chunk);
    if ((size += chunk.length) >= length) break;
  }
  return Buffer.concat(taken, Math.min(size, length));
}
