// npm run bench -- [--runs 3] [--fills 1000000] [--parts day,history,kafka,http,postgres]
// It times the built command as whole processes, checks their results, and prints medians as Markdown.
import { chmodSync, mkdtempSync, rmSync } from 'node:fs';
import { cpus, tmpdir, totalmem } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { CLI } from '../support/command';
import { carryAndAudit, floorOf, importAndClose, lateTrade, otherCommands, prepareDay, QUIET } from './big-day';
import { closeAfterHistories, prepareHistories } from './history';
import { readsDuringClose, singleFacts } from './http';
import { DAY, marketOf } from './market';
import { benchPostgres } from './postgres';
import { benchPublish } from './publish';
import { printFigures } from './table';
import { briefly, copyBook, median } from './timing';

const { values: options } = parseArgs({
  options: {
    runs: { type: 'string', default: '3' },
    fills: { type: 'string', default: '1000000' },
    parts: { type: 'string', default: 'day,history,kafka,http,postgres' },
  },
});
const [runs, fills, parts] = [Number(options.runs), Number(options.fills), options.parts.split(',')];
const root = mkdtempSync(join(tmpdir(), 'ajuste-bench-'));
// Root runs PostgreSQL as another user, who must reach its folder.
chmodSync(root, 0o755);

function reads({ data }) {
  const ofAccount = (report) =>
    briefly(CLI, report, '--data', data, '--member', QUIET.member, '--account', QUIET.account);
  return [ofAccount('positions'), ofAccount('ledger')];
}

function dayFigures(big, tenth, small, run) {
  const floors = floorOf(big);
  const { imported, closed, ...bytes } = importAndClose(big);
  const commands = { imported, closed, ...carryAndAudit(big) };
  const peaks = Object.fromEntries(Object.entries(commands).map(([name, { megabytes }]) => [name, megabytes]));
  if (run === 1) Object.assign(peaks, otherCommands(big));
  const lesser = importAndClose(tenth);
  const [[bigPositions, bigLedger], [smallPositions, smallLedger]] = [reads(big), reads(small)];
  return {
    ...floors,
    ...bytes,
    ...Object.fromEntries(Object.entries(commands).map(([name, { seconds }]) => [name, seconds])),
    ...Object.fromEntries(Object.entries(peaks).map(([name, megabytes]) => [`peak ${name}`, megabytes])),
    ...{ bigPositions, bigLedger, smallPositions, smallLedger },
    tenth: lesser.imported.seconds + lesser.closed.seconds,
    bigCorrection: lateTrade(big),
    smallCorrection: lateTrade(small),
    bareNode: briefly('-e', '0'),
    help: briefly(CLI, '--help'),
    quote: briefly(CLI, 'quote', 'DI1F29', '--date', '2025-02-03', '--rate', '14.8', '--data', join(root, 'none')),
  };
}

async function httpFigures({ folder, next, market }) {
  const data = copyBook(join(folder, 'closed'), join(folder, 'served'));
  const { medianMs, p99Ms } = await readsDuringClose(data, next);
  const { oneClientMs, manyClientsMs } = await singleFacts(data, { date: market.sessions[2] });
  return { medianMs, p99Ms, oneClientMs, manyClientsMs };
}

try {
  const market = marketOf(3);
  const [big, tenth, small] = [1, 10, 1000].map((share) =>
    prepareDay(join(root, `day-${share}`), market, Math.max(fills / share, 1000)),
  );
  importAndClose(small);
  carryAndAudit(small);
  if (!parts.includes('day')) importAndClose(big);
  const histories = parts.includes('history') && prepareHistories(join(root, 'history'), fills / 100);

  const measure = {
    day: (run) => dayFigures(big, tenth, small, run),
    history: () => closeAfterHistories(join(root, 'history'), histories),
    kafka: () => benchPublish(join(big.folder, 'closed')),
    http: () => httpFigures(big),
    postgres: () => benchPostgres(big),
  };
  const samples = {};
  for (const part of Object.keys(measure).filter((name) => parts.includes(name))) {
    for (let run = 1; run <= runs; run++) {
      const figures = await measure[part](run);
      console.error(
        `${part}, run ${run} of ${runs}: ${JSON.stringify(figures, (_, value) => (value?.toFixed ? Number(value.toFixed(3)) : value))}`,
      );
      for (const [name, value] of Object.entries(figures)) if (value !== undefined) (samples[name] ??= []).push(value);
    }
  }

  const machine = `${cpus().length} cores of ${cpus()[0].model}, ${Math.round(totalmem() / 2 ** 30)} GB, Node ${process.version}`;
  console.log(
    `${fills} fills and ${big.open} open positions on ${DAY}, at ${market.source}. Medians of ${runs} on ${machine}.\n`,
  );
  printFigures(
    Object.fromEntries(
      Object.entries(samples).map(([name, values]) => [
        name,
        name.startsWith('peak') ? Math.max(...values) : median(values),
      ]),
    ),
  );
} finally {
  rmSync(root, { recursive: true, force: true });
}
