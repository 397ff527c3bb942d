import { useMemo, useSyncExternalStore } from 'react';

// All that a page shows is in the URL's fragment, `#/ledger?member=120`, so that a link brings a colleague to it.

export type Params = Readonly<Record<string, string | undefined>>;

export interface Route {
  readonly page: string;
  readonly params: Params;
}

/** `?a=1&b=2`. A parameter that is empty is left out, and a list is repeated. */
export function queryString(params: object): string {
  const query = new URLSearchParams();
  for (const [name, values] of Object.entries(params)) {
    for (const value of [values ?? []].flat()) if (value !== '') query.append(name, String(value));
  }
  return query.size > 0 ? `?${query}` : '';
}

export function href(page: string, params: Params = {}): string {
  return `#/${page}${queryString(params)}`;
}

function parse(hash: string): Route {
  const [, page = '', query] = /^#?\/?([^?]*)\??(.*)$/.exec(hash) ?? [];
  return { page, params: Object.fromEntries([...new URLSearchParams(query)].filter(([, value]) => value !== '')) };
}

/** The present page with some parameters changed. */
export function hrefWith(changes: Params): string {
  const { page, params } = parse(location.hash);
  return href(page, { ...params, ...changes });
}

export function setParams(changes: Params): void {
  location.hash = hrefWith(changes);
}

function subscribe(onChange: () => void): () => void {
  addEventListener('hashchange', onChange);
  return () => removeEventListener('hashchange', onChange);
}

export function useRoute(): Route {
  const hash = useSyncExternalStore(subscribe, () => location.hash);
  return useMemo(() => parse(hash), [hash]);
}
