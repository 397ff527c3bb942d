import { afterEach, expect, test, vi } from 'vitest';
import { withProgress } from './progress';

const wasTerminal = process.stderr.isTTY;

afterEach(() => {
  vi.restoreAllMocks();
  process.stderr.isTTY = wasTerminal;
});

/** What standard error gets from work that reports 1,000 more facts at each of these times, and then fails. */
async function shownAt(times, { isTTY }) {
  process.stderr.isTTY = isTTY;
  const write = vi.spyOn(process.stderr, 'write').mockReturnValue(true);
  const now = vi.spyOn(performance, 'now').mockReturnValue(0);
  const work = withProgress('Importing', async (onProgress) => {
    times.forEach((time, index) => {
      now.mockReturnValue(time);
      onProgress({ unit: 'facts', done: 1000 * (index + 1), total: 8000 });
    });
    throw new Error('refused');
  });
  await expect(work).rejects.toThrow('refused');
  return write.mock.calls.map(([text]) => text.replace('\r\u001b[K', '|'));
}

test('long work shows its progress on a terminal, and clears it even when it fails', async () => {
  expect(await shownAt([100, 600, 610, 800], { isTTY: true })).toEqual([
    '|Importing: 2,000 facts (25%)',
    '|Importing: 4,000 facts (50%)',
    '|',
  ]);
});

test('short work shows none', async () => {
  expect(await shownAt([100, 200], { isTTY: true })).toEqual([]);
});

test('a file or a pipe gets none', async () => {
  expect(await shownAt([600, 800], { isTTY: false })).toEqual([]);
});
