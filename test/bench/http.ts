import { spawn, execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { Agent, request } from 'node:http';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';

// Measures the built `serve` on a book's folder. The clients run in this process, on the server's own machine.

const CLI = fileURLToPath(new URL('../../dist/cli.js', import.meta.url));
const WARM_UP_FACTS = 200;

/** `flags` go to `serve`, as for another store. Requests are logged, as by default, and none is rate-limited. */
async function serving(data, flags, work) {
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !name.startsWith('AJUSTE_')));
  const command = (...args) => [CLI, ...args, '--data', data];
  const options = { env, stdio: ['ignore', 'pipe', 'ignore'] };
  const token = String(
    execFileSync(process.execPath, command('token', 'create', '--role', 'operator'), options),
  ).trim();
  const server = spawn(
    process.execPath,
    command('serve', '--port', '0', '--rate-limit', '1000000000', ...flags),
    options,
  );
  const exited = once(server, 'exit');
  const agent = new Agent({ keepAlive: true });
  try {
    const [line] = await Promise.race([once(createInterface(server.stdout), 'line'), exited]);
    const url = /http:\S+/.exec(String(line))?.[0];
    if (!url) throw new Error(`"ajuste serve --data ${data}" did not start`);

    return await work(async (method, path, body) => {
      const sent = request(url + path, { method, agent, headers: { authorization: `Bearer ${token}` } });
      const [response] = await once(sent.end(body), 'response');
      let text = '';
      for await (const piece of response.setEncoding('utf8')) text += piece;
      if (response.statusCode !== 200) throw new Error(`${method} ${path} answered ${response.statusCode}: ${text}`);
      return JSON.parse(text);
    });
  } finally {
    agent.destroy();
    server.kill('SIGTERM');
    await exited;
  }
}

/**
 * Milliseconds for each fact when one client, and then many, send new trades one to a request, each waiting for its
 * durable answer. It adds those trades to the book.
 */
export function singleFacts(
  data,
  { facts = 2000, clients = 64, date = '2025-02-04', ticker = 'DI1F27', flags = [] } = {},
) {
  return serving(data, flags, async (call) => {
    async function msForEach(name, count, senders) {
      let next = 0;
      async function client() {
        while (next < count) {
          const deal = { trade_id: `${name}-${next++}`, date, ticker, side: 'buy', quantity: 5, price: '14.8' };
          const trade = { type: 'TradeExecuted', member: '101', account: String(next % 1000), ...deal };
          const answer = await call('POST', '/v1/facts', JSON.stringify([trade]));
          if (answer.new !== 1) throw new Error(`A trade was not new: ${JSON.stringify(answer)}`);
        }
      }
      const start = performance.now();
      await Promise.all(Array.from({ length: senders }, client));
      return (performance.now() - start) / count;
    }
    await msForEach('warm', WARM_UP_FACTS, 1);
    const oneClientMs = await msForEach('one', facts, 1);
    const manyClientsMs = await msForEach('many', facts, clients);
    return { facts, clients, oneClientMs, manyClientsMs, ratio: manyClientsMs / oneClientMs };
  });
}

/**
 * Closes the book up to `date` over HTTP while one client reads `path` again and again. The book needs an earlier
 * close, so that there is something to read.
 */
export function readsDuringClose(data, date, { path = '/v1/positions?limit=100', flags = [] } = {}) {
  return serving(data, flags, async (call) => {
    if ((await call('GET', path)).items.length === 0) throw new Error(`${path} has no rows to read`);
    const start = performance.now();
    let closeMs;
    const closing = call('POST', `/v1/sessions/${date}/close`).finally(() => (closeMs = performance.now() - start));
    async function read() {
      const times = [];
      while (closeMs === undefined) {
        const asked = performance.now();
        await call('GET', path);
        times.push(performance.now() - asked);
      }
      return times.sort((a, b) => a - b);
    }
    const [{ closed }, times] = await Promise.all([closing, read()]);
    if (closed.length === 0) throw new Error(`${date} was closed already`);
    const percentile = (share) => times[Math.ceil(share * times.length) - 1];
    return { closeMs, reads: times.length, medianMs: percentile(0.5), p99Ms: percentile(0.99), maxMs: percentile(1) };
  });
}
