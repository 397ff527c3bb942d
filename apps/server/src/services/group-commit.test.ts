import { expect, test } from 'vitest';
import { GroupCommit } from './group-commit';

/** Commits end when the test says so. */
function committer() {
  const commits = [];
  const group = new GroupCommit(
    (submissions) =>
      new Promise((resolve, fail) => {
        const senders = submissions.map(({ by }) => by);
        commits.push({ senders, fail, end: () => resolve(senders.map((by) => [`for ${by}`])) });
      }),
  );
  return { commits, submit: (by, count = 1) => group.submit({ by, source: 'test', facts: Array(count) }) };
}

test('the first goes at once, and all that come meanwhile share the next commit', async () => {
  const { commits, submit } = committer();
  const answers = ['a', 'b', 'c'].map((by) => submit(by));
  commits[0].end();
  await expect.poll(() => commits.map(({ senders }) => senders)).toEqual([['a'], ['b', 'c']]);
  expect(await Promise.race([answers[1], 'not yet'])).toBe('not yet');
  commits[1].end();
  expect(await Promise.all(answers)).toEqual([['for a'], ['for b'], ['for c']]);
});

test('a failed commit fails its own group alone', async () => {
  const { commits, submit } = committer();
  const [first, second] = [submit('a'), submit('b')];
  commits[0].fail(new Error('disk full'));
  await expect(first).rejects.toThrow('disk full');
  await expect.poll(() => commits.length).toBe(2);
  commits[1].end();
  expect(await second).toEqual(['for b']);
});

test('a group and the queue are both bounded', async () => {
  const { commits, submit } = committer();
  for (let n = 0; n <= 20; n++) submit(n, 10_000);
  await expect(submit('one more')).rejects.toMatchObject({ code: 'busy' });
  commits[0].end();
  await expect.poll(() => commits[1]?.senders).toEqual([1, 2, 3, 4, 5]);
});
