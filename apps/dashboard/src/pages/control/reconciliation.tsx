import type { Check } from '@ajuste/server';
import { useState, type ReactNode } from 'react';
import { filesBody } from '../../api/client';
import { usePreview } from '../../api/hooks';
import { ReadingOptions, type Reading } from '../../facts/reading-options';
import { useText, type Phrase } from '../../text/language';
import { DropZone } from '../../ui/drop-zone';
import { Checkbox } from '../../ui/fields';
import { Badge, Card, Notice, type Tone } from '../../ui/layout';
import { Answered, Verbatim } from '../../ui/states';
import { LongTable } from '../../ui/table';

const STATUSES: Record<Check['status'], readonly [Phrase, Tone]> = {
  match: ['Matches', 'good'],
  differs: ['Differs', 'bad'],
  unchecked: ['Unchecked', 'warning'],
};

function Checks({ checks }: { checks: readonly Check[] }): ReactNode {
  const { t, format } = useText();
  const ofPositions = checks.some(({ account }) => account !== undefined);
  return (
    <LongTable
      label={t('Reconciliation')}
      rows={checks}
      columns={[
        { header: t('Session'), cell: ({ date }) => format.date(date) },
        ofPositions && { header: t('Member'), cell: ({ member }) => member },
        ofPositions && { header: t('Account'), cell: ({ account }) => account },
        { header: t('Ticker'), cell: ({ ticker }) => ticker },
        { header: t('Field'), cell: ({ field }) => <code>{field}</code> },
        { header: 'B3', kind: 'figure', cell: ({ published }) => published && format.number(published) },
        { header: t('Book'), kind: 'figure', cell: ({ computed }) => computed && format.number(computed) },
        {
          header: t('Result'),
          kind: 'prose',
          cell: ({ status, note }) => (
            <>
              <Badge tone={STATUSES[status][1]}>{t(STATUSES[status][0])}</Badge> <Verbatim>{note}</Verbatim>
            </>
          ),
        },
      ]}
    />
  );
}

function Findings({ files }: { files: readonly File[] }): ReactNode {
  const { t } = useText();
  const [reading, setReading] = useState<Reading>({});
  const [all, setAll] = useState(false);
  const query = { ...reading, all };
  const read = usePreview(query, (api) => api.post('reconcile', query, filesBody(files)));
  return (
    <>
      <div className="heading">
        <h3>{files.map(({ name }) => name).join(', ')}</h3>
        <Checkbox label={t('List every figure')} checked={all} onChange={setAll} />
      </div>
      <Answered query={read} waiting={t('Reading the files…')}>
        {({ items, match, differs, unchecked }) => (
          <>
            <Notice tone={differs > 0 ? 'bad' : unchecked > 0 || match === 0 ? 'warning' : 'good'}>
              {t('Breaks: {differs}. Matching: {match}. Unchecked: {unchecked}.', { differs, match, unchecked })}
            </Notice>
            {items.length > 0 && <Checks checks={items} />}
          </>
        )}
      </Answered>
      <ReadingOptions reading={reading} onChange={setReading} />
    </>
  );
}

export function Reconciliation(): ReactNode {
  const { t } = useText();
  const [dropped, setDropped] = useState<{ files: readonly File[]; turn: number }>();
  return (
    <Card title={t('Reconciliation')}>
      <DropZone
        multiple
        label={t("Drop B3's price or position files here, or choose them")}
        hint={t('Each figure is worked out again from the book. Nothing is kept.')}
        onFiles={(files) => setDropped({ files, turn: (dropped?.turn ?? 0) + 1 })}
      />
      {dropped && <Findings key={dropped.turn} files={dropped.files} />}
    </Card>
  );
}
