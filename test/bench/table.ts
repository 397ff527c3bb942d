const MEMORY_LIMIT_MB = 1024;

/** Each row is what was timed, its figure, what it is held against, that figure, and the ratio that it may not pass. */
function ratios(f) {
  const original = f.imported + f.closed + f.carried;
  return [
    ['Import the fills', f.imported, 'the floor', f.floor, 3],
    ['Close that session', f.closed, 'the floor', f.floor, 3],
    ['Both together (an aim)', f.imported + f.closed, 'the floor', f.floor, 2],
    ['Close the next, carrying every position', f.carried, 'the floor', f.floor, 2],
    ['Import the same file again', f.again, 'the first import', f.imported, 1],
    ['`verify`', f.verified, 'the import and both closes', original, 1.5],
    ['`rebuild`', f.rebuilt, 'the import and both closes', original, 1.5],
    ['Import and close', f.imported + f.closed, 'a tenth of the fills', f.tenth, 12],
    ['A close after 250 sessions', f.afterLong, 'the same after 5', f.afterShort, 1.3],
    ["One account's positions", f.bigPositions, 'a book of 1,000 fills', f.smallPositions, 2],
    ["One account's ledger", f.bigLedger, 'a book of 1,000 fills', f.smallLedger, 2],
    ["One account's late trade, worked out", f.bigCorrection, 'a book of 1,000 fills', f.smallCorrection],
    ['`ajuste --help`', f.help, '`node -e 0`', f.bareNode, 4],
    ['`ajuste quote`', f.quote, '`node -e 0`', f.bareNode, 4],
    ['`publish`', f.publishSeconds, 'bare kafkajs', f.bareSeconds, 2],
    ['A fact over HTTP, from 64 clients', f.manyClientsMs / 1000, 'from one client', f.oneClientMs / 1000, 1 / 3],
    ['Import, projections on PostgreSQL', f.postgresImport, 'a bare `COPY` of the entries', f.bareCopy],
    ['Close, projections on PostgreSQL', f.postgresClose, 'a bare `COPY` of the entries', f.bareCopy],
  ].filter(([, value, , base]) => value > 0 && base > 0);
}

const time = (seconds) => (seconds < 1 ? `${Number((seconds * 1000).toPrecision(3))} ms` : `${seconds.toFixed(1)} s`);

/** Prints the figures, and sets a failing exit status if one is past its limit. */
export function printFigures(figures) {
  console.log('| Work | Time | Against | Time | Ratio | At most |\n| --- | --- | --- | --- | --- | --- |');
  for (const [work, value, against, base, limit] of ratios(figures)) {
    const missed = value / base > limit;
    if (missed && !work.includes('an aim')) process.exitCode = 1;
    const bound = limit ? `${Number(limit.toFixed(2))}${missed ? ', missed' : ''}` : '';
    console.log(`| ${work} | ${time(value)} | ${against} | ${time(base)} | ${(value / base).toFixed(2)} | ${bound} |`);
  }

  const peaks = Object.entries(figures).filter(([name]) => name.startsWith('peak'));
  if (peaks.some(([, megabytes]) => megabytes > MEMORY_LIMIT_MB)) process.exitCode = 1;
  const notes = [
    figures.floor &&
      `The floor: ${time(figures.nodeFloor)} in Node${figures.pythonFloor ? `, ${time(figures.pythonFloor)} in Python` : ''}.`,
    figures.floor &&
      `Peak memory in MB, at most ${MEMORY_LIMIT_MB}: ${peaks.map(([name, megabytes]) => `${name.slice(5)} ${Math.round(megabytes)}`).join(', ')}.`,
    figures.floor &&
      `On disk: ${Math.round(figures.bytesPerFill)} bytes for each fill, and ${Math.round(figures.bytesPerEntry)} for each entry.`,
    figures.medianMs &&
      `A page of positions over HTTP during a close: median ${time(figures.medianMs / 1000)}, 99th percentile ${time(figures.p99Ms / 1000)}.`,
  ];
  console.log(
    `\n${notes
      .filter(Boolean)
      .map((note) => `- ${note}`)
      .join('\n')}`,
  );
}
