import { Refusal } from '@ajuste/calendar';

/** The projections' URL, taken apart. Only `connectionString` is secret. */
export interface Address {
  /** The server and the database, for messages. */
  readonly place: string;
  /** Safe in SQL as it is. */
  readonly schema: string;
  readonly connectionString: string;
}

const DEFAULT_BOOK = 'main';
const BOOK_NAME = /^[a-z0-9_]{1,40}$/;
/** The driver ignores an option that it does not know, so a mistyped `book` would lead to the default one. */
const OPTIONS = [
  'book',
  'host',
  'port',
  'user',
  'password',
  'sslmode',
  'sslrootcert',
  'sslcert',
  'sslkey',
  'sslnegotiation',
  'uselibpqcompat',
  'application_name',
  'options',
  'statement_timeout',
];

/** No message quotes the URL: in a mistyped one, any part may be a password. */
export function parseAddress(text: string): Address {
  const url = /^postgres(ql)?:\/\//.test(text.trim()) && URL.canParse(text) ? new URL(text) : undefined;
  // An @ after the host means that a password with a / or a ? in it was read as host and database.
  if (!url || url.hash || (url.pathname + url.search).includes('@')) {
    throw new Refusal(
      "The projections' URL must look like postgres://USER:PASSWORD@HOST:5432/DATABASE?book=NAME, " +
        'with special characters percent-encoded.',
    );
  }
  if ([...url.searchParams.keys()].some((name) => !OPTIONS.includes(name))) {
    throw new Refusal(`The projections' URL has an unknown option. It takes ${OPTIONS.join(', ')}.`);
  }
  const [book = DEFAULT_BOOK, ...others] = url.searchParams.getAll('book');
  if (others.length) throw new Refusal("The projections' URL gives book twice.");
  if (!BOOK_NAME.test(book)) {
    throw new Refusal("In the projections' URL, book must be up to 40 small letters, digits and underscores.");
  }
  url.searchParams.delete('book');
  const host = url.searchParams.get('host') ?? url.host;
  return { place: host + url.pathname, schema: `ajuste_${book}`, connectionString: url.href };
}
