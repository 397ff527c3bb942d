import { rmSync } from 'node:fs';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** Removes a temporary file or folder after the work, even if the work fails or the user interrupts it. */
export async function removingAfter<Result>(path: string, work: () => Promise<Result>): Promise<Result> {
  const remove = (): void => {
    for (const signal of SIGNALS) process.off(signal, interrupted);
    rmSync(path, { recursive: true, force: true });
  };
  const interrupted = (signal: NodeJS.Signals): void => {
    // Another listener, such as the server's, ends the work in its own way.
    if (process.listenerCount(signal) > 1) return;
    remove();
    process.kill(process.pid, signal);
  };
  for (const signal of SIGNALS) process.prependListener(signal, interrupted);
  try {
    return await work();
  } finally {
    remove();
  }
}
