import { setMaxListeners } from 'node:events';
import { createWriteStream } from 'node:fs';
import { mkdtemp, rm } from 'node:fs/promises';
import type { IncomingMessage } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { Refusal } from '@ajuste/calendar';
import { Busboy, type BusboyHeaders } from '@fastify/busboy';
import { LIMITS } from '../api/limits';
import { factBatch, fileName } from '../api/queries';
import { HttpError } from '../http-error';
import type { Upload } from '../threads/jobs';
import { validated } from './endpoint';

// Bodies are read here, after the guard, so nothing that a stranger sends is ever parsed or stored.

const MIB = 1024 * 1024;
const UNNAMED = 'upload';

async function* bodyOf(request: IncomingMessage, maxMib: number): AsyncGenerator<Buffer> {
  const tooLarge = (): HttpError => new HttpError(`The body is larger than ${maxMib} MiB`, 'too_large');
  if (Number(request.headers['content-length']) > maxMib * MIB) throw tooLarge();
  let bytes = 0;
  try {
    for await (const chunk of request.iterator({ destroyOnReturn: false }) as AsyncIterable<Buffer>) {
      if ((bytes += chunk.length) > maxMib * MIB) break;
      yield chunk;
    }
  } catch (error) {
    throw request.destroyed ? new Refusal('The body was cut short') : error;
  } finally {
    // What is left is thrown away as it comes. To hang up would lose the client our answer.
    request.resume();
  }
  if (bytes > maxMib * MIB) throw tooLarge();
}

async function smallBodyOf(request: IncomingMessage): Promise<Buffer> {
  const chunks: Buffer[] = [];
  for await (const chunk of bodyOf(request, LIMITS.jsonMib)) chunks.push(chunk);
  return Buffer.concat(chunks);
}

/** To pass over `{"dry_run": true}` would close a session for good. Some clients send `{}` with every POST. */
export async function refuseBody(request: IncomingMessage): Promise<void> {
  if (!['', '{}', 'null'].includes((await smallBodyOf(request)).toString().trim())) {
    throw new Refusal('This route takes no body: options go in the query');
  }
}

export async function readFactBatch(request: IncomingMessage): Promise<unknown[]> {
  const bytes = await smallBodyOf(request);
  let body: unknown;
  try {
    body = JSON.parse(new TextDecoder('utf-8', { fatal: true }).decode(bytes));
  } catch (error) {
    throw new Refusal(`The body is not JSON in UTF-8: ${(error as Error).message}`);
  }
  return validated(factBatch, body, 'body');
}

/** A failure of ours, such as a full disk, as opposed to a malformed form. */
const isOurs = (error: unknown): boolean => error instanceof Error && 'syscall' in error;

async function saveForm(request: IncomingMessage, maxMib: number, folder: string): Promise<Upload[]> {
  const files: Upload[] = [];
  const saving: Promise<void>[] = [];
  const abandon = new AbortController();
  const { signal } = abandon;
  // Every file's pipeline listens to it.
  setMaxListeners(0, signal);
  const refuse = (message: string): void => abandon.abort(new Refusal(message));
  try {
    const form = new Busboy({ headers: request.headers as BusboyHeaders, limits: { files: LIMITS.filesPerUpload } });
    form.on('filesLimit', () => refuse(`An upload takes at most ${LIMITS.filesPerUpload} files`));
    // An option that was passed over could be dry_run.
    form.on('field', () => refuse('The form has a field that is not a file: options go in the query'));
    form.on('file', (_field, content, name) => {
      const path = join(folder, String(files.length));
      files.push({ path, name: name || UNNAMED });
      saving.push(
        pipeline(content, createWriteStream(path), { signal }).catch((error: unknown) => abandon.abort(error)),
      );
    });
    await pipeline(bodyOf(request, maxMib), form, { signal });
  } catch (error) {
    abandon.abort(error);
  }
  await Promise.all(saving);
  if (!signal.aborted) return files;
  const error: unknown = signal.reason;
  if (error instanceof Refusal || error instanceof HttpError || isOurs(error)) throw error;
  throw new Refusal(`The form is malformed: ${(error as Error).message}`);
}

async function saveFiles(
  request: IncomingMessage,
  maxMib: number,
  name: string | undefined,
  folder: string,
): Promise<Upload[]> {
  if (!/^multipart\/form-data/i.test(request.headers['content-type'] ?? '')) {
    const path = join(folder, '0');
    await pipeline(bodyOf(request, maxMib), createWriteStream(path));
    return [{ path, name: name ?? UNNAMED }];
  }
  const files = await saveForm(request, maxMib, folder);
  if (files.length === 0) throw new Refusal('The form has no file');
  for (const file of files) validated(fileName, file.name, 'file name');
  return files;
}

/** Takes a form's files, or the whole body as one, and keeps them on disk while `work` lasts. */
export async function withUploads<Result>(
  request: IncomingMessage,
  { maxMib, name }: { readonly maxMib: number; readonly name?: string },
  work: (files: readonly Upload[]) => Promise<Result>,
): Promise<Result> {
  const folder = await mkdtemp(join(tmpdir(), 'ajuste-upload-'));
  try {
    return await work(await saveFiles(request, maxMib, name, folder));
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}
