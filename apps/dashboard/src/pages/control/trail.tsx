import type { Verification } from '@ajuste/server';
import { useMutation } from '@tanstack/react-query';
import { useState, type ReactNode } from 'react';
import { useUser } from '../../api/hooks';
import { typeName } from '../../facts/vocabulary';
import { useText } from '../../text/language';
import { Input } from '../../ui/fields';
import { Digest } from '../../ui/figures';
import { Card, Notice, Pairs } from '../../ui/layout';
import { Report } from '../../ui/report';
import { Failure, Loading, Verbatim } from '../../ui/states';

function Verdict({ verification }: { verification: Verification }): ReactNode {
  const { t, format } = useText();
  const { ok, facts, sessions, entries, digest, difference } = verification;
  return (
    <Notice tone={ok ? 'good' : 'bad'}>
      <p>
        <strong>{t(ok ? 'The replay agrees with the book.' : 'The replay differs from the book.')}</strong>{' '}
        <Verbatim>{difference?.cause}</Verbatim>
      </p>
      <Pairs
        pairs={
          difference
            ? [
                [t('Session'), difference.session && format.date(difference.session)],
                [t('Record'), difference.record],
              ]
            : [
                [t('Facts'), format.number(facts)],
                [t('Sessions'), format.number(sessions)],
                [t('Entries'), format.number(entries)],
                [t('Digest'), digest && <code>{digest}</code>],
              ]
        }
      />
    </Notice>
  );
}

function Verify(): ReactNode {
  const { t } = useText();
  const { api } = useUser();
  const [digest, setDigest] = useState('');
  const verify = useMutation({ mutationFn: () => api.get('verify', { digest: digest.trim().toLowerCase() }) });
  return (
    <>
      <form
        className="fields"
        onSubmit={(event) => {
          event.preventDefault();
          if (!verify.isPending) verify.mutate();
        }}
      >
        <div className="wide">
          <Input
            label={t('A digest kept elsewhere (optional)')}
            value={digest}
            onChange={(typed) => {
              setDigest(typed);
              verify.reset();
            }}
          />
        </div>
        <button className="primary" aria-disabled={verify.isPending}>
          {t('Verify the book')}
        </button>
      </form>
      {verify.isPending && <Loading>{t('Replaying the whole log…')}</Loading>}
      {verify.isError && <Failure error={verify.error} />}
      {verify.isSuccess && <Verdict verification={verify.data} />}
    </>
  );
}

export function Trail(): ReactNode {
  const text = useText();
  const { t, format } = text;
  return (
    <Card title={t('Audit trail')} note={t("Newest first. Each record's digest covers all before it.")}>
      <Verify />
      <Report
        route="trail"
        query={{}}
        size={10}
        label={t('Audit trail')}
        empty={t('The book is empty.')}
        columns={() => [
          { header: t('Record'), kind: 'figure', cell: ({ position }) => position },
          { header: t('When (São Paulo)'), cell: ({ at }) => format.instant(at) },
          { header: t('By'), cell: ({ by }) => by },
          { header: t('Type'), cell: ({ type }) => typeName(type, text) },
          { header: t('Facts'), kind: 'figure', cell: ({ count }) => format.number(count) },
          { header: t('File'), cell: ({ file }) => file },
          { header: t('Reason'), kind: 'prose', cell: ({ reason }) => reason },
          { header: t('Digest'), cell: ({ digest }) => <Digest value={digest} /> },
        ]}
      />
    </Card>
  );
}
