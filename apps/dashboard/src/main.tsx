import { StrictMode } from 'react';
import { createRoot } from 'react-dom/client';
import { Shell } from './shell';
import { SignedIn } from './sign-in';
import { LanguageProvider } from './text/language';

createRoot(document.getElementById('root') as HTMLElement).render(
  <StrictMode>
    <LanguageProvider>
      <SignedIn>{(signOut) => <Shell onSignOut={signOut} />}</SignedIn>
    </LanguageProvider>
  </StrictMode>,
);
