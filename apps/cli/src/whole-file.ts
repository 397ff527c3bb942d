import { createWriteStream, type Stats } from 'node:fs';
import { open, realpath, rename, stat } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import type { Writable } from 'node:stream';
import { finished } from 'node:stream/promises';
import { Refusal } from '@ajuste/calendar';
import { describeSystemError, isSystemError } from './failure';
import { removingAfter } from './leftovers';
import { isClosedPipe } from './terminal';

type Writer = (out: Writable) => Promise<void>;

const FILE_OF_A_BOOK = /(\.sqlite(-wal|-shm)?|[\\/]writer\.lock(\.txt)?)$/;

export const isStandardOutput = (path: string): boolean => path === '-' || path === '/dev/stdout';

async function fill(out: Writable, write: Writer): Promise<void> {
  try {
    await Promise.all([finished(out), write(out).then(() => out.end())]);
  } finally {
    out.destroy();
  }
}

async function replace(path: string, old: Stats | undefined, write: Writer): Promise<void> {
  const draft = join(dirname(path), `.${basename(path).slice(0, 50)}.${process.pid}-${Date.now()}.tmp`);
  const file = await open(draft, 'wx', old?.mode);
  await removingAfter(draft, async () => {
    await fill(file.createWriteStream({ flush: true }), write);
    await rename(draft, path);
  });
}

/** The file appears whole and on disk, or what was there stays. A pipe or a device is simply written to. */
export async function writeWholeFile(path: string, write: Writer): Promise<void> {
  try {
    if (isStandardOutput(path)) return await write(process.stdout);
    const old = await stat(path).catch(() => undefined);
    if (old && !old.isFile()) return await fill(createWriteStream(path), write);
    const target = old ? await realpath(path) : path;
    if (FILE_OF_A_BOOK.test(target)) throw new Refusal(`${path} has the name of a book's own file: choose another`);
    await replace(target, old, write);
  } catch (error) {
    if (isClosedPipe(error)) return;
    if (isSystemError(error)) throw new Refusal(`Cannot write ${path}: ${describeSystemError(error)}`, 'unavailable');
    throw error;
  }
}
