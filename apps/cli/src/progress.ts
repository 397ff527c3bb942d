import type { Progress } from '@ajuste/book';
import { counted, showStatus } from './terminal';

const QUIET_MS = 500;
const REDRAW_MS = 100;

/** Shows how far long work has come, on one line that is gone when it ends. Only a terminal gets it. */
export async function withProgress<Result>(
  doing: string,
  work: (onProgress: (progress: Progress) => void) => Promise<Result>,
): Promise<Result> {
  let nextDrawing = performance.now() + QUIET_MS;
  try {
    return await work(({ unit, done, total }) => {
      if (performance.now() < nextDrawing) return;
      nextDrawing = performance.now() + REDRAW_MS;
      const share = total ? ` (${Math.floor((100 * done) / total)}%)` : '';
      showStatus(`${doing}: ${counted(done, unit.slice(0, -1))}${share}`);
    });
  } finally {
    showStatus('');
  }
}
