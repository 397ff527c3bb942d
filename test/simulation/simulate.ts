import { availableParallelism } from 'node:os';
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { parseArgs } from 'node:util';
import { FEATURES } from './features';
import { runSeeds } from './run';

const USAGE = `Usage: npm run simulate -- [options]
  --seeds N   how many seeds to run (300)
  --from N    the first of them (1)
  --jobs N    processes to share them among (1; this machine has ${availableParallelism()} cores)
  --bail      stop at the first failure
  --seed N    replay one seed, and print each step`;

function readOptions() {
  const [text, flag] = [{ type: 'string' }, { type: 'boolean' }];
  const { values } = parseArgs({
    options: { seeds: text, from: text, jobs: text, seed: text, bail: flag, help: flag },
  });
  const count = (name, otherwise) => {
    if (values[name] === undefined) return otherwise;
    if (!/^[1-9]\d{0,8}$/.test(values[name])) throw new Error(`--${name} must be a whole number from 1`);
    return Number(values[name]);
  };
  const seed = count('seed');
  if (seed) return { from: seed, seeds: 1, jobs: 1, trace: true };
  return { ...values, from: count('from', 1), seeds: count('seeds', 300), jobs: count('jobs', 1) };
}

function runHere({ from, seeds, bail, trace }) {
  return runSeeds({
    ...{ from, seeds, bail },
    trace: trace ? console.log : undefined,
    onSeed(seed, failure) {
      if (failure) console.error(trace ? failure : failure.message, '\n');
      else if (seed % 50 === 0) console.error(`Seed ${seed} done`);
    },
  });
}

async function runInChildren({ from, seeds, jobs, bail }) {
  const share = Math.ceil(seeds / jobs);
  const results = Array.from({ length: Math.ceil(seeds / share) }, async (_, job) => {
    const range = ['--from', from + job * share, '--seeds', Math.min(share, seeds - job * share)].map(String);
    const child = fork(import.meta.filename, bail ? [...range, '--bail'] : range);
    let result;
    child.on('message', (message) => (result = message));
    await once(child, 'close');
    if (!result) throw new Error(`The process for ${range.join(' ')} died`);
    return result;
  });
  return Promise.all(results);
}

function report(results, { trace }) {
  const total = (count) => results.reduce((sum, result) => sum + count(result), 0);
  const failed = results.flatMap(({ failures }) => failures.map(({ seed }) => seed));
  if (!trace) {
    console.log('  seeds  reached');
    for (const name of FEATURES)
      console.log(`${String(total(({ reached }) => reached[name] ?? 0)).padStart(7)}  ${name}`);
  }
  const outcome = failed.length > 0 ? `failed: ${failed.join(', ')}` : 'all clean';
  console.log(`\nSeeds run: ${total(({ ran }) => ran)}, in ${Math.round(process.uptime())} s; ${outcome}.`);
  process.exitCode = failed.length > 0 ? 1 : 0;
}

let options;
try {
  options = readOptions();
} catch (error) {
  console.error(`${error.message}\n${USAGE}`);
  process.exit(2);
}
if (options.help) console.log(USAGE);
else if (process.send) process.send(await runHere(options), () => process.disconnect());
else report(options.jobs > 1 ? await runInChildren(options) : [await runHere(options)], options);
