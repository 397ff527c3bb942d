import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import Ajv from 'ajv/dist/2020';
import addFormats from 'ajv-formats';
import { afterAll, beforeAll, expect } from 'vitest';
import { startServer } from '../support/server';

/** The document lets answers gain fields. Here they may not, so that an undocumented one, or a leak, shows. */
const closed = (document) =>
  JSON.parse(JSON.stringify(document), (_key, value) =>
    value?.type === 'object' && value.properties ? { additionalProperties: false, ...value } : value,
  );

export const operationsOf = (document) =>
  Object.entries(document.paths).flatMap(([path, methods]) =>
    Object.entries(methods).map(([method, operation]) => ({ path, method: method.toUpperCase(), ...operation })),
  );

function checkerOf(document) {
  const ajv = addFormats(new Ajv({ strict: false })).addSchema(closed(document), 'api');
  const pointer = (...parts) => `api#/${parts.map((part) => encodeURIComponent(part.replaceAll('/', '~1'))).join('/')}`;
  const operations = operationsOf(document);

  return (method, url, status, media, body) => {
    const isIt = ({ path }) => new RegExp(`^${path.replace(/\{\w+\}/, '[^/?]+')}(\\?|$)`).test(url);
    const operation = operations.find((other) => other.method === method && isIt(other));
    const [path, verb, code] = operation
      ? [operation.path, method.toLowerCase(), status === 200 ? '200' : 'default']
      : ['/health', 'get', 'default'];
    expect(Object.keys(document.paths[path][verb].responses[code].content), `${method} ${url}`).toContain(media);
    const validate = ajv.getSchema(pointer('paths', path, verb, 'responses', code, 'content', media, 'schema'));
    expect(
      validate(body) ? null : validate.errors,
      `${method} ${url}: ${JSON.stringify(body).slice(0, 500)}`,
    ).toBeNull();
  };
}

/** A running server, whose every answer is held against the OpenAPI document that it serves. */
export async function connect(data, options) {
  const server = await startServer(data, options);
  const document = await (await server.request(null, '/openapi.json')).json();
  const check = checkerOf(document);

  async function call(token, method, path, init = {}) {
    const response = await server.request(token, path, { method, ...init });
    const { status, headers } = response;
    const media = headers.get('content-type').replace(/;.*/, '');
    if (media === 'text/event-stream') return { status, headers, events: eventsOf(response) };
    const bytes = Buffer.from(await response.arrayBuffer());
    const body = media.endsWith('json') ? JSON.parse(bytes.toString()) : bytes.toString();
    check(method, path, status, media, body);
    return { status, headers, body, bytes };
  }

  function as(token) {
    const get = (path, init) => call(token, 'GET', path, init);
    const post = (path, body, init) =>
      call(token, 'POST', path, { body: Array.isArray(body) ? JSON.stringify(body) : body, ...init });
    const done = ({ status, body }) => (expect(status, JSON.stringify(body)).toBe(200), body);
    return {
      token,
      get,
      post,
      /** These two must succeed, and give the body. */
      read: async (path) => done(await get(path)),
      write: async (path, body) => done(await post(path, body)),
      /** Every row, page by page. `between` runs after the first. */
      async pages(path, limit, between) {
        const url = `${path}${path.includes('?') ? '&' : '?'}limit=${limit}`;
        let page = done(await get(url));
        const items = [...page.items];
        await between?.();
        while (page.next_cursor !== null) {
          expect(page.items).toHaveLength(limit);
          page = done(await get(`${url}&cursor=${page.next_cursor}`));
          items.push(...page.items);
        }
        return items;
      },
    };
  }

  return {
    ...server,
    data,
    document,
    call,
    as,
    operator: as(server.tokens.operator),
    auditor: as(server.tokens.auditor),
    member: (name) => as(server.token('member', name)),
  };
}

function eventsOf(response) {
  const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
  let text = '';
  async function next() {
    while (!text.includes('\n\n')) {
      const { done, value } = await reader.read();
      if (done) return undefined;
      text += value;
    }
    const [block] = text.split('\n\n', 1);
    text = text.slice(block.length + 2);
    if (block.startsWith(':')) return next();
    const fields = Object.fromEntries(block.split('\n').map((line) => /^(\w+): (.*)$/.exec(line).slice(1)));
    return { ...fields, data: JSON.parse(fields.data) };
  }
  return {
    /** The events up to the close of `date`, or to the end of the stream. */
    async until(date) {
      const events = [];
      for (let event; (event = await next());) {
        events.push(event);
        if (date !== undefined && event.id === date) break;
      }
      return events;
    },
    cancel: () => reader.cancel(),
  };
}

/** One server on an empty book for the tests of a file or a suite. The object is filled in before they run. */
export function useServer(prepare, options) {
  const api = {};
  let folder;
  beforeAll(async () => {
    folder = mkdtempSync(join(tmpdir(), 'ajuste-test-'));
    Object.assign(api, await connect(join(folder, 'book'), await options?.()));
    await prepare?.(api);
  });
  afterAll(async () => {
    await api.stop?.();
    rmSync(folder, { recursive: true, force: true });
  });
  return api;
}

export function formOf(files) {
  const form = new FormData();
  for (const [name, text] of Object.entries(files)) form.append('file', new Blob([text]), name);
  return form;
}
