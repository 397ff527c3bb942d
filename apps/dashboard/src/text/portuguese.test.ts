import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { PORTUGUESE } from './portuguese';

const slots = (phrase) => phrase.match(/\{\w+\}/g)?.sort();

test('a translation has the same slots as its phrase', () => {
  for (const [english, portuguese] of Object.entries(PORTUGUESE)) {
    expect(slots(portuguese), english).toEqual(slots(english));
  }
});

test('every phrase is used', () => {
  const root = new URL('../', import.meta.url);
  const source = readdirSync(root, { recursive: true })
    .filter((file) => /(?<!portuguese|\.test)\.tsx?$/.test(file))
    .map((file) => readFileSync(new URL(file, root), 'utf8'))
    .join();
  const unused = (phrase) => !source.includes(`'${phrase}'`) && !source.includes(`"${phrase}"`);
  expect(Object.keys(PORTUGUESE).filter(unused)).toEqual([]);
});
