import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { PassThrough } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { describeProblem } from '@ajuste/calendar';
import { readFacts, writeReport } from '@ajuste/formats';
import { ZipFile } from 'yazl';
import { temporaryFolder } from '../support/folders';

export function saved(content, name = 'file') {
  const path = join(temporaryFolder(), name);
  writeFileSync(path, content);
  return path;
}

/** All that a file gives, with each problem as the user reads it. */
export async function readPath(path, options = {}) {
  const all = { facts: [], lines: [], problems: [], warnings: [], skipped: 0 };
  for await (const chunk of readFacts(path, options).chunks) {
    all.facts.push(...chunk.facts);
    all.lines.push(...chunk.lines);
    all.problems.push(...chunk.problems.map(describeProblem));
    all.warnings.push(...chunk.warnings);
    all.skipped += chunk.skipped;
  }
  return all;
}

export const read = (content, options = {}) => readPath(saved(content), { name: 'file', ...options });

export async function factsOf(content, options) {
  const { facts, problems } = await read(content, options);
  if (problems.length > 0) throw new Error(problems.join('\n'));
  return facts;
}

export const problemsOf = async (content, options) => (await read(content, options)).problems;

export function zipped(entries, options) {
  const zip = new ZipFile();
  for (const [name, content] of Object.entries(entries)) {
    zip.addBuffer(Buffer.from(content), name, { mtime: new Date(2020, 0), ...options });
  }
  zip.end();
  return buffer(zip.outputStream);
}

export async function written(format, columns, rows) {
  const out = new PassThrough();
  const bytes = buffer(out);
  await writeReport(out, format, columns, [rows]);
  out.end();
  return bytes;
}
