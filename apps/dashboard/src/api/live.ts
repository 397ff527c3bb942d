import { useQueryClient, type QueryClient } from '@tanstack/react-query';
import { useEffect, useState, useSyncExternalStore } from 'react';
import type { Api, Name } from './client';
import { useUser } from './hooks';

const RETRY_MS = 3000;
/** Facts may come many times a second, and a status costs about as much as a close. */
const GATHER_MS = 2000;
const MOVED_BY_FACTS: readonly unknown[] = ['status', 'facts', 'rates', 'curves', 'trail', 'margin'] satisfies Name[];

/** The names of the server's events. `EventSource` cannot send a token in a header. */
async function* eventNames(response: Response): AsyncGenerator<string> {
  const reader = response.body?.pipeThrough(new TextDecoderStream()).getReader();
  let rest = '';
  for (let chunk = await reader?.read(); chunk && !chunk.done; chunk = await reader?.read()) {
    const lines = (rest + chunk.value).split('\n');
    rest = lines.pop() ?? '';
    for (const line of lines) if (line.startsWith('event:')) yield line.slice('event:'.length).trim();
  }
}

async function follow(
  api: Api,
  client: QueryClient,
  signal: AbortSignal,
  tell: (live: boolean) => void,
): Promise<void> {
  let gathering: ReturnType<typeof setTimeout> | undefined;
  const readFacts = (): void => {
    gathering = undefined;
    void client.invalidateQueries(
      { predicate: ({ queryKey }) => MOVED_BY_FACTS.includes(queryKey[1]) },
      { cancelRefetch: false },
    );
  };
  for (let missedSome = false; !signal.aborted; missedSome = true) {
    try {
      const response = await api.open('events', {}, { signal });
      tell(true);
      if (missedSome) void client.invalidateQueries({ queryKey: ['read'] });
      for await (const name of eventNames(response)) {
        if (name === 'session_closed') void client.invalidateQueries({ queryKey: ['read'] });
        if (name === 'log_grew') gathering ??= setTimeout(readFacts, GATHER_MS);
      }
    } catch {
      // A stream that breaks is treated as one that ends.
    }
    if (!signal.aborted) tell(false);
    await new Promise((resolve) => setTimeout(resolve, RETRY_MS));
  }
}

function onVisibility(onChange: () => void): () => void {
  document.addEventListener('visibilitychange', onChange);
  return () => document.removeEventListener('visibilitychange', onChange);
}

/**
 * Reads again what is shown whenever the book changes, and tells whether it can. A browser allows six connections
 * to a host, so a hidden tab lets its stream go, and catches up when it is seen again.
 */
export function useLiveBook(): boolean {
  const { api } = useUser();
  const client = useQueryClient();
  const hidden = useSyncExternalStore(onVisibility, () => document.hidden);
  const [live, setLive] = useState(true);
  useEffect(() => {
    if (hidden) return;
    const stop = new AbortController();
    void follow(api, client, stop.signal, setLive);
    return () => stop.abort();
  }, [api, client, hidden]);
  return live;
}
