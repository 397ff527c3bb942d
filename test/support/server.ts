import { once } from 'node:events';
import { ajuste, startAjuste } from './command';

/** Runs the built `serve` on a book's folder and a free loopback port. The caller must `stop` it. */
export async function startServer(data, { args = [], env } = {}) {
  const token = (role, member) => {
    const flags = member === undefined ? [] : ['--member', member];
    const { status, stdout, stderr } = ajuste(['token', 'create', '--data', data, '--role', role, ...flags]);
    if (status !== 0) throw new Error(stderr);
    return stdout.trim();
  };
  const tokens = { operator: token('operator'), auditor: token('auditor') };
  const { child, output, done } = startAjuste(['serve', '--data', data, '--port', '0', ...args], { env });

  let url;
  while (!(url = /^Listening on (\S+)\n/.exec(output.stdout)?.[1])) {
    const ended = await Promise.race([done, once(child.stdout, 'data').then(() => undefined)]);
    if (ended) throw new Error(`serve exited with ${ended.status}:\n${ended.stderr}`);
  }

  return {
    url,
    tokens,
    token,
    child,
    /** `stderr` is the server's log so far. */
    output,
    /** `fetch`, with the token if there is one. */
    request: (bearer, path, { headers, ...init } = {}) =>
      fetch(url + path, { ...init, headers: { ...(bearer && { authorization: `Bearer ${bearer}` }), ...headers } }),
    /** Sends SIGTERM, and gives the exit status and the output. */
    stop() {
      child.kill('SIGTERM');
      return done;
    },
  };
}
