import type { Column } from '@ajuste/formats';
import { createToken, listTokens, revokeToken, type TokenRequest } from '@ajuste/server';
import type { BookOptions, ReportOptions } from '../options';
import { printReport } from '../report';
import { print, tell } from '../terminal';

const COLUMNS = ['id', 'role', 'member', 'name', 'created', 'revoked'].map((name): Column => ({ name, type: 'text' }));

export async function create(options: BookOptions & TokenRequest): Promise<void> {
  const { id, token } = await createToken(options.data, options);
  print(token);
  tell(`Created token ${id}. Keep it now: it cannot be shown again.`);
}

export async function list(options: BookOptions & ReportOptions): Promise<void> {
  await printReport(options, COLUMNS, [await listTokens(options.data)]);
}

export async function revoke(idOrToken: string, { data }: BookOptions): Promise<void> {
  const { id, revoked } = await revokeToken(data, idOrToken);
  tell(`Token ${id} is revoked, since ${revoked}.`);
}
