import { Refusal } from '@ajuste/calendar';

/** A log's URL, taken apart. Only `credentials` is secret. */
export interface Address {
  readonly hosts: string;
  readonly book: string;
  readonly timeoutMs: number;
  /** For the client, which prints the whole string in its warnings. So it has no credentials and no unknown option. */
  readonly connectionString: string;
  readonly credentials?: { readonly username: string; readonly password: string };
}

const DEFAULT_BOOK = 'main';
const DEFAULT_TIMEOUT_MS = 10_000;

const HOST = String.raw`[\w.-]+(?::(?:\d{1,4}|[1-5]\d{4}|6[0-4]\d{3}|65[0-4]\d\d|655[0-2]\d|6553[0-5]))?`;
const URL_FORM = new RegExp(
  String.raw`^(?:esdb|kurrentdb)(\+discover)?://(?:([^:@]+):([^@]+)@)?(${HOST}(?:,${HOST})*)/?(?:\?([^#@]*))?$`,
);

const TEXT = { form: /./, what: 'some text' };
const NUMBER = { form: /^[1-9]\d{0,8}$/, what: 'a positive whole number' };
const OPTIONS = new Map(
  Object.entries({
    book: { form: /^[a-z0-9_]{1,40}$/, what: 'up to 40 small letters, digits and underscores' },
    tls: { form: /^(true|false)$/, what: 'true or false' },
    tlsCAFile: TEXT,
    userCertFile: TEXT,
    userKeyFile: TEXT,
    connectionName: { form: /^[!-~]+$/, what: 'ASCII without spaces' },
    nodePreference: { form: /^leader$/i, what: 'leader, as any other node may be behind' },
    defaultDeadline: NUMBER,
    keepAliveInterval: NUMBER,
    keepAliveTimeout: NUMBER,
    maxDiscoverAttempts: NUMBER,
    discoveryInterval: NUMBER,
    gossipTimeout: NUMBER,
  }),
);

/** No message quotes the URL: in a mistyped one, any part may be a password. */
function malformed(): Refusal {
  return new Refusal(
    "The log's URL must look like esdb://USER:PASSWORD@HOST:2113?book=NAME, with special characters percent-encoded.",
  );
}

function decode(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    throw malformed();
  }
}

function parseOptions(query: string): Map<string, string> {
  const options = new Map<string, string>();
  for (const [name, value] of new URLSearchParams(query)) {
    const rule = OPTIONS.get(name);
    if (!rule) throw new Refusal(`The log's URL has an unknown option. It takes ${[...OPTIONS.keys()].join(', ')}.`);
    if (options.has(name)) throw new Refusal(`The log's URL gives ${name} twice.`);
    if (!rule.form.test(value)) throw new Refusal(`In the log's URL, ${name} must be ${rule.what}.`);
    options.set(name, value);
  }
  return options;
}

export function parseAddress(url: string): Address {
  const [, discover = '', username, password, hosts, query = ''] = URL_FORM.exec(url.trim()) ?? [];
  if (hosts === undefined) throw malformed();
  const options = parseOptions(query);
  const book = options.get('book') ?? DEFAULT_BOOK;
  options.delete('book');
  const rest = [...options].map(([name, value]) => `${name}=${encodeURIComponent(value)}`).join('&');
  return {
    hosts,
    book,
    timeoutMs: Number(options.get('defaultDeadline') ?? DEFAULT_TIMEOUT_MS),
    connectionString: `esdb${discover}://${hosts}${rest && `?${rest}`}`,
    credentials: username && password ? { username: decode(username), password: decode(password) } : undefined,
  };
}
