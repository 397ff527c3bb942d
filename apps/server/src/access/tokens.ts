import { createHash, randomBytes, timingSafeEqual } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { mkdir, open, readdir, rename } from 'node:fs/promises';
import { join } from 'node:path';
import { Refusal } from '@ajuste/calendar';
import { compareText, fields } from '@ajuste/positions';
import { z } from 'zod';
import type { Caller } from '../api/types';
import { ROLES, type Role } from './roles';

// Each token is one small file, outside the log and the projections, so no export holds it and two commands that
// run at once need no lock. The server reads the file at every request, so a revocation counts at once.

export interface TokenRequest {
  readonly role: Role;
  readonly member?: string;
  /** Whose it is. It is recorded with the facts that the token sends. */
  readonly name?: string;
}

const ID = /^[0-9a-f]{12}$/;
const TOKEN = /^ajuste_([0-9a-f]{12})_[0-9a-f]{64}$/;

const storedToken = z
  .object({
    id: z.string().regex(ID),
    role: z.enum(ROLES),
    member: z.string().min(1).nullable(),
    name: z.string().nullable(),
    created: z.string(),
    revoked: z.string().nullable(),
    sha256: z.string().regex(/^[0-9a-f]{64}$/),
  })
  .refine(({ role, member }) => (role === 'member') === (member !== null));
type StoredToken = z.output<typeof storedToken>;
export type TokenRow = Omit<StoredToken, 'sha256'>;

const folderOf = (data: string): string => join(data, 'tokens');
const fileOf = (data: string, id: string): string => join(folderOf(data), `${id}.json`);
/** A token has 256 random bits, so a slow hash would add nothing. */
const hashOf = (token: string): Buffer => createHash('sha256').update(token).digest();
const isAbsence = (error: unknown): boolean => (error as NodeJS.ErrnoException).code === 'ENOENT';
const rowOf = ({ id, role, member, name, created, revoked }: StoredToken): TokenRow => ({
  id,
  role,
  member,
  name,
  created,
  revoked,
});

function unreachable(data: string, error: unknown): Refusal {
  return new Refusal(`Cannot use the tokens in ${folderOf(data)}: ${(error as Error).message}`, 'unavailable');
}

function load(data: string, id: string): StoredToken | undefined {
  let text: string;
  try {
    text = readFileSync(fileOf(data, id), 'utf8');
  } catch (error) {
    if (isAbsence(error)) return undefined;
    throw unreachable(data, error);
  }
  try {
    return storedToken.parse(JSON.parse(text));
  } catch {
    throw new Refusal(`${fileOf(data, id)} is damaged: delete it, and create another token`, 'damaged');
  }
}

async function flushed(path: string, text?: string): Promise<void> {
  const file = await open(path, text === undefined ? 'r' : 'wx', 0o600);
  try {
    if (text !== undefined) await file.writeFile(text);
    await file.sync();
  } finally {
    await file.close();
  }
}

async function save(data: string, token: StoredToken): Promise<void> {
  const draft = join(folderOf(data), `${randomBytes(8).toString('hex')}.draft`);
  try {
    await mkdir(folderOf(data), { recursive: true });
    await flushed(draft, `${JSON.stringify(token)}\n`);
    await rename(draft, fileOf(data, token.id));
    // Without this a power cut could undo a revocation. Windows cannot flush a folder.
    if (process.platform !== 'win32') await flushed(folderOf(data));
  } catch (error) {
    throw unreachable(data, error);
  }
}

/** In the spelling that facts have, or the member's token would match none of them. */
function checkedName(what: string, text: string | undefined): string | null {
  const parsed = fields.name.optional().safeParse(text);
  if (!parsed.success) throw new Refusal(`The ${what} ${parsed.error.issues[0]?.message}`);
  return parsed.data ?? null;
}

/** Gives the token itself, which is not kept. */
export async function createToken(
  data: string,
  { role, member, name }: TokenRequest,
): Promise<TokenRow & { token: string }> {
  if ((role === 'member') !== (member !== undefined)) {
    throw new Refusal("A member's token names its member, and no other token does");
  }
  const id = randomBytes(6).toString('hex');
  const token = `ajuste_${id}_${randomBytes(32).toString('hex')}`;
  const row = {
    id,
    role,
    member: checkedName('member', member),
    name: checkedName('name', name),
    created: new Date().toISOString(),
    revoked: null,
  };
  await save(data, { ...row, sha256: hashOf(token).toString('hex') });
  return { ...row, token };
}

/** Oldest first. */
export async function listTokens(data: string): Promise<TokenRow[]> {
  const names = await readdir(folderOf(data)).catch((error: unknown) => {
    if (isAbsence(error)) return [];
    throw unreachable(data, error);
  });
  return names
    .map((name) => name.replace(/\.json$/, ''))
    .filter((id) => ID.test(id))
    .flatMap((id) => load(data, id) ?? [])
    .map(rowOf)
    .sort((a, b) => compareText(a.created, b.created));
}

/** Takes the id, or the whole token, as one that has leaked is often all there is to go by. */
export async function revokeToken(data: string, idOrToken: string): Promise<TokenRow> {
  const id = TOKEN.exec(idOrToken)?.[1] ?? idOrToken;
  const stored = ID.test(id) ? load(data, id) : undefined;
  if (!stored) throw new Refusal(`${data} has no such token: "ajuste token list" shows their ids`, 'not_found');
  const revoked = { ...stored, revoked: stored.revoked ?? new Date().toISOString() };
  await save(data, revoked);
  return rowOf(revoked);
}

export function callerOfToken(data: string, token: string): Caller | undefined {
  const id = TOKEN.exec(token)?.[1];
  const stored = id === undefined ? undefined : load(data, id);
  if (stored?.revoked !== null || !timingSafeEqual(hashOf(token), Buffer.from(stored.sha256, 'hex'))) return undefined;
  const { role, member, name } = stored;
  return { name: name === null ? `token ${id}` : `${name} (token ${id})`, role, member };
}
