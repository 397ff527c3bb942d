import { mkdirSync, mkdtempSync, readdirSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Refusal } from '@ajuste/calendar';
import { showcase } from '../demo/showcase';
import { tour, type Run } from '../demo/tour';
import { removingAfter } from '../leftovers';

export interface DemoOptions {
  readonly keep?: string;
  readonly serve?: boolean;
  readonly port?: number;
}

async function inFolder(folder: string, work: () => Promise<void>): Promise<void> {
  const home = process.cwd();
  process.chdir(folder);
  try {
    await work();
  } finally {
    process.chdir(home);
  }
}

export async function runDemo(run: Run, { keep, serve, port }: DemoOptions): Promise<void> {
  // The user's settings would lead the demo's commands to a real book, store or broker.
  for (const name of Object.keys(process.env)) if (name.startsWith('AJUSTE_')) delete process.env[name];
  const play = (): Promise<void> => (serve ? showcase(run, port) : tour(run, keep));

  if (keep === undefined) {
    const folder = mkdtempSync(join(tmpdir(), 'ajuste-demo-'));
    return removingAfter(folder, () => inFolder(folder, play));
  }
  mkdirSync(keep, { recursive: true });
  if (readdirSync(keep).length > 0) throw new Refusal(`${keep} is not empty: give --keep a new folder`);
  return inFolder(keep, play);
}
