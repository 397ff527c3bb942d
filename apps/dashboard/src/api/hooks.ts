import type { AnswerOf, Caller, Session } from '@ajuste/server';
import {
  keepPreviousData,
  useMutation,
  useQuery,
  useQueryClient,
  type UseMutationResult,
  type UseQueryOptions,
  type UseQueryResult,
} from '@tanstack/react-query';
import { createContext, use, useId } from 'react';
import type { Api, Name, Query } from './client';

/** The most rows that the server gives at once: for series, rates and sessions, never for positions or entries. */
export const WHOLE = 10_000;

export interface User extends Caller {
  readonly api: Api;
}

export const UserContext = createContext<User | undefined>(undefined);

export function useUser(): User {
  const user = use(UserContext);
  if (!user) throw new Error('useUser needs a signed-in user');
  return user;
}

export function reading<N extends Name>(api: Api, name: N, query: Query<N>): UseQueryOptions<AnswerOf<N>> {
  return { queryKey: ['read', name, query], queryFn: ({ signal }) => api.get(name, query, signal) };
}

/** Reads a route. Under new parameters nothing is shown until they are answered, unless `keepPrevious` is set. */
export function useRead<N extends Name>(
  name: N,
  query: Query<N>,
  { keepPrevious = false, everyMs }: { keepPrevious?: boolean; everyMs?: number } = {},
): UseQueryResult<AnswerOf<N>> {
  const { api } = useUser();
  return useQuery({
    ...reading(api, name, query),
    placeholderData: keepPrevious ? keepPreviousData : undefined,
    refetchInterval: everyMs,
  });
}

/** A dry run. It is made again whenever `inputs` change, and is never taken from a cache. */
export function usePreview<Answer>(
  inputs: unknown,
  run: (api: Api) => Promise<Answer>,
  enabled = true,
): UseQueryResult<Answer> {
  const { api } = useUser();
  return useQuery({
    queryKey: ['preview', useId(), inputs],
    queryFn: () => run(api),
    enabled,
    gcTime: 0,
    staleTime: Infinity,
    refetchOnWindowFocus: false,
  });
}

/** A write. One that fails may have done part of its work, so all that is shown is read again either way. */
export function useWrite<Answer>(run: (api: Api) => Promise<Answer>): UseMutationResult<Answer, Error, void> {
  const { api } = useUser();
  const client = useQueryClient();
  return useMutation({
    mutationFn: () => run(api),
    onSettled: () => void client.invalidateQueries({ queryKey: ['read'] }),
  });
}

/** The shell draws no page until this is known, so nothing here means that no session is closed. */
export function useLastClose(): Session | undefined {
  return useRead('sessions', { last: 1 }).data?.items[0];
}
