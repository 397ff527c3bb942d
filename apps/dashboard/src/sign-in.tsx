import { QueryClient, QueryClientProvider } from '@tanstack/react-query';
import { useEffect, useState, type ReactNode } from 'react';
import { Api, ApiError } from './api/client';
import { UserContext, type User } from './api/hooks';
import { LanguageSwitch, useText } from './text/language';
import { Input } from './ui/fields';
import { Card, Notice } from './ui/layout';
import { Failure, Loading } from './ui/states';

/** In the tab's own storage: it outlives a reload, and goes when the tab does. */
const STORED = 'ajuste.token';

type State =
  | { readonly stage: 'restoring' }
  | { readonly stage: 'out'; readonly error?: Error }
  | { readonly stage: 'in'; readonly user: User; readonly client: QueryClient };

function SignInForm({ error, onToken }: { error?: Error; onToken: (token: string) => void }): ReactNode {
  const { t } = useText();
  const [token, setToken] = useState('');
  return (
    <main className="sign-in">
      <title>Ajuste</title>
      <h1 className="brand">
        <img src="./icon.svg" alt="" width={28} height={28} /> Ajuste
      </h1>
      <Card title={t('Sign in')} actions={<LanguageSwitch />}>
        <form
          className="stack"
          onSubmit={(event) => {
            event.preventDefault();
            onToken(token.trim());
          }}
        >
          <Input label={t('Access token')} type="password" required autoFocus value={token} onChange={setToken} />
          {error instanceof ApiError && error.status === 401 ? (
            <Notice tone="bad">{t('This token is unknown, expired or revoked.')}</Notice>
          ) : (
            error && <Failure error={error} />
          )}
          <button className="primary">{t('Sign in')}</button>
        </form>
        <p className="muted">
          {t('Whoever runs the book can make you one:')}
          <br />
          <code>ajuste token create</code>
        </p>
      </Card>
    </main>
  );
}

/** Draws its children for a user whom the server knows. Each sign-in has its own cache, so none sees another's. */
export function SignedIn({ children }: { children: (signOut: () => void) => ReactNode }): ReactNode {
  const [state, setState] = useState<State>({ stage: sessionStorage.getItem(STORED) ? 'restoring' : 'out' });

  function signOut(error?: Error): void {
    sessionStorage.removeItem(STORED);
    setState({ stage: 'out', error });
  }

  async function signIn(token: string): Promise<void> {
    // No token has other characters, and a header could not carry them.
    if (!/^[!-~]+$/.test(token)) return signOut(new ApiError(401));
    try {
      const caller = await new Api(token).get('me', {});
      sessionStorage.setItem(STORED, token);
      const api = new Api(token, () => signOut(new ApiError(401)));
      // The book may be on this very machine, so the browser's idea of being offline says nothing.
      const always = { retry: false, networkMode: 'always' } as const;
      const queries = { ...always, staleTime: 10_000, refetchOnWindowFocus: 'always' } as const;
      const client = new QueryClient({ defaultOptions: { queries, mutations: always } });
      setState({ stage: 'in', user: { ...caller, api }, client });
    } catch (error) {
      signOut(error as Error);
    }
  }

  useEffect(() => {
    const token = sessionStorage.getItem(STORED);
    if (token) void signIn(token);
  }, []);

  if (state.stage === 'restoring') return <Loading />;
  if (state.stage === 'out') return <SignInForm error={state.error} onToken={(token) => void signIn(token)} />;
  return (
    <QueryClientProvider client={state.client}>
      <UserContext value={state.user}>{children(() => signOut())}</UserContext>
    </QueryClientProvider>
  );
}
