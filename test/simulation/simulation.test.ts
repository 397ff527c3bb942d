import { expect, test } from 'vitest';
import { transientStores } from '../support/book';
import { FEATURES } from './features';
import { runSeeds } from './run';

const SEEDS = 200;
const HANG_MS = 900_000;

function storesThatLoseACent() {
  const stores = transientStores();
  const read = stores.projections.entries.bind(stores.projections);
  stores.projections.entries = async function* (...query) {
    for await (const entries of read(...query)) {
      yield entries.map((entry) => ({ ...entry, amount: entry.amount.replace(/[1-9]$/, (cents) => cents - 1) }));
    }
  };
  return stores;
}

test(`${SEEDS} troubled books equal the model, and reach every feature among them`, { timeout: HANG_MS }, async () => {
  const { failures, reached } = await runSeeds({ seeds: SEEDS });
  expect(failures.map(({ message }) => message)).toEqual([]);
  expect(FEATURES.filter((feature) => !reached[feature])).toEqual([]);
});

test('a seed replays step for step', async () => {
  const [first, second] = [[], []];
  for (const steps of [first, second]) await runSeeds({ from: 7, seeds: 1, trace: (step) => steps.push(step) });
  expect(first.length).toBeGreaterThan(50);
  expect(second).toEqual(first);
});

test('a store that loses a cent is caught, and the failure names its seed', async () => {
  const { failures } = await runSeeds({ from: 7, seeds: 1, stores: storesThatLoseACent });
  expect(failures[0].message).toMatch(
    /^Seed 7 failed \(npm run simulate -- --seed 7\): The entries differ from the model/,
  );
});
