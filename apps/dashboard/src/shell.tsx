import { useEffect, useRef, type ReactNode } from 'react';
import { useRead, useUser } from './api/hooks';
import { useLiveBook } from './api/live';
import { ControlPage } from './pages/control/control-page';
import { ExplanationDialog } from './pages/ledger/explanation';
import { LedgerPage } from './pages/ledger/ledger-page';
import { MarketPage } from './pages/market/market-page';
import { PositionsPage } from './pages/positions/positions-page';
import { TodayPage } from './pages/today/today-page';
import { href, setParams, useRoute } from './route';
import { LanguageSwitch, useText } from './text/language';
import { ROLES } from './text/names';
import { Notice } from './ui/layout';
import { Answered, Boundary, Empty } from './ui/states';

const PAGES = [
  { path: 'today', title: 'Today', Page: TodayPage },
  { path: 'positions', title: 'Positions', Page: PositionsPage },
  { path: 'ledger', title: 'Ledger and cash', Page: LedgerPage },
  { path: 'market', title: 'Market', Page: MarketPage },
  { path: 'control', title: 'Control', Page: ControlPage },
] as const;

export function Shell({ onSignOut }: { onSignOut: () => void }): ReactNode {
  const { t } = useText();
  const user = useUser();
  const { page, params } = useRoute();
  const live = useLiveBook();
  const lastClose = useRead('sessions', { last: 1 });
  const current = PAGES.find(({ path }) => path === (page || 'today'));
  const title = t(current?.title ?? 'No such page');

  const heading = useRef<HTMLHeadingElement>(null);
  useEffect(() => heading.current?.focus(), [page]);

  return (
    <>
      <title>{`${title} · Ajuste`}</title>
      <header className="bar">
        <span className="brand">
          <img src="./icon.svg" alt="" width={24} height={24} /> Ajuste
        </span>
        <nav>
          {PAGES.map((each) => (
            <a key={each.path} href={href(each.path)} aria-current={each === current ? 'page' : undefined}>
              {t(each.title)}
            </a>
          ))}
        </nav>
        <div className="actions">
          <span className="muted" title={user.name}>
            {t(ROLES[user.role])} {user.member}
          </span>
          <LanguageSwitch />
          <button type="button" className="quiet" onClick={onSignOut}>
            {t('Sign out')}
          </button>
        </div>
      </header>
      <main>
        <h1 ref={heading} tabIndex={-1}>
          {title}
        </h1>
        {!live && <Notice tone="warning">{t('The server is out of reach, so figures may be out of date.')}</Notice>}
        <Boundary key={page}>
          {!current && <Empty>{t('Choose a page above.')}</Empty>}
          {current && (lastClose.data ? <current.Page /> : <Answered query={lastClose}>{() => null}</Answered>)}
          {params.entry && <ExplanationDialog id={params.entry} onClose={() => setParams({ entry: undefined })} />}
        </Boundary>
      </main>
    </>
  );
}
