import { createReadStream } from 'node:fs';
import { describeProblem, Refusal, type Problem } from '@ajuste/calendar';
import type { FactChunk, FactSource, PublishedFile } from '@ajuste/positions';
import type { Context, Format } from './format';
import { Harvest } from './harvest';
import { DiskFile, unreadableFile } from './input/bytes';
import { documents, type Document } from './input/documents';
import { lines } from './input/lines';
import { atEachPause } from './input/pauses';
import { MAX_LOG_LINE } from './limits';
import type { ReadOptions } from './options';
import { FORMATS } from './readers';
import { checkColumnNames, whyUnknown } from './readers/own-tables';
import { Unreadable } from './unreadable';

function refusal(file: string, problems: readonly Problem[]): Refusal {
  const [only] = problems;
  return only && problems.length === 1
    ? new Refusal(describeProblem(only))
    : new Refusal(`${file} cannot be read`, 'invalid', problems);
}

/** Reads a document if some format knows it, and says which. */
async function* readDocument(document: Document, context: Context): AsyncGenerator<void, Format | undefined> {
  for (const format of FORMATS) {
    const reading = format.open(document, context);
    if (!reading) continue;
    if (context.harvest.reconciling && !format.publishes) {
      if (document.amongSheets) return undefined;
      throw new Unreadable(`is ${format.name}, which has no prices or positions to reconcile`);
    }
    yield* reading;
    return format;
  }
  if (document.fault) throw document.fault;
  const { error, nearly } = whyUnknown(document, context);
  if (nearly || !document.amongSheets) throw error;
  context.harvest.warn('is no table that Ajuste knows, and was not read');
  return undefined;
}

async function* readFile(path: string, context: Context, formats: Set<Format>): AsyncGenerator<void> {
  const { harvest, options } = context;
  const file = await DiskFile.open(path);
  try {
    let unknown = false;
    for await (const document of documents(file, harvest.file, {
      encoding: options.encoding,
      enter: (name) => (harvest.file = name),
      warn: (message) => harvest.warn(message),
    })) {
      const format = yield* readDocument(document, context);
      if (format) formats.add(format);
      else unknown = true;
    }
    harvest.settleSnapshots();
    if (unknown && formats.size === 0) {
      throw new Unreadable(`has no sheet with a table that Ajuste ${harvest.reconciling ? 'reconciles' : 'knows'}`);
    }
  } finally {
    await file.close();
  }
}

/** A fault that ends the reading is one more problem, so that those before it and those of other files are listed. */
async function* harvestChunks(path: string, context: Context, formats = new Set<Format>()): AsyncGenerator<FactChunk> {
  const { harvest, options } = context;
  checkColumnNames(options);
  try {
    for await (const chunk of atEachPause(readFile(path, context, formats), () => harvest.take())) {
      yield chunk;
      if (harvest.hopeless) break;
    }
  } catch (error) {
    if (!(error instanceof Unreadable)) throw error;
    harvest.problem(error.line, { cause: error.message });
  }
  if (Object.values(harvest.seen).every((count) => count === 0)) harvest.warn('has no rows that Ajuste keeps');
  yield harvest.take();
}

/** The facts of a file in any format that Ajuste knows. It is opened, and streamed, when its chunks are asked for. */
export function readFacts(path: string, options: ReadOptions = {}): FactSource {
  const name = options.name ?? path;
  return {
    name,
    chunks: { [Symbol.asyncIterator]: () => harvestChunks(path, { options, harvest: new Harvest(name, false) }) },
  };
}

/** The prices or the positions of a file, with all that B3 printed beside them. */
export async function readPublished(path: string, options: ReadOptions = {}): Promise<PublishedFile> {
  const file = options.name ?? path;
  const [harvest, formats, problems] = [new Harvest(file, true), new Set<Format>(), [] as Problem[]];
  for await (const chunk of harvestChunks(path, { options, harvest }, formats))
    problems.push(...(chunk.problems ?? []));
  const kinds = new Set([...formats].map((format) => format.publishes));
  if (kinds.size > 1) problems.push({ file, cause: 'holds both prices and positions: reconcile them one at a time' });
  if (problems.length > 0) throw refusal(file, problems);
  return kinds.has('positions')
    ? { kind: 'positions', rows: harvest.positions }
    : { kind: 'prices', rows: harvest.prices };
}

/** The lines of an exported log, which is UTF-8 and guarded by its own digests. */
export async function* readLines(path: string): AsyncIterable<string> {
  try {
    for await (const batch of lines(createReadStream(path, 'utf8'), MAX_LOG_LINE)) {
      for (const { line, text } of batch) yield line === 1 ? text.replace(/^\ufeff/, '') : text;
    }
  } catch (error) {
    const { line, message } = unreadableFile(error);
    throw refusal(path, [{ file: path, line, cause: message }]);
  }
}
