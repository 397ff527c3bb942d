import type { ImportReport } from '@ajuste/server';
import { useState, type ReactNode } from 'react';
import { ApiError, filesBody } from '../../api/client';
import { usePreview, useWrite } from '../../api/hooks';
import { Effects } from '../../facts/effects';
import { ReadingOptions, type Reading } from '../../facts/reading-options';
import { useText, type Phrase } from '../../text/language';
import { Confirm } from '../../ui/confirm';
import { Dialog } from '../../ui/dialog';
import { DropZone } from '../../ui/drop-zone';
import { SearchInput } from '../../ui/fields';
import { Card, Notice } from '../../ui/layout';
import { Answered } from '../../ui/states';
import { LongTable } from '../../ui/table';

type FileReport = ImportReport['files'][number];

const COUNTS: readonly (readonly [Exclude<keyof FileReport, 'file'>, Phrase])[] = [
  ['new', 'New'],
  ['revised', 'Of which revisions'],
  ['cancelled', 'Of which cancellations'],
  ['repeats', 'Repeats'],
  ['skipped', 'Passed over'],
];

function Counts({ files }: { files: readonly FileReport[] }): ReactNode {
  const { t, format } = useText();
  return (
    <LongTable
      label={t('Files')}
      rows={files}
      columns={[
        { header: t('File'), cell: ({ file }) => file },
        ...COUNTS.map(([count, header]) => ({
          header: t(header),
          kind: 'figure' as const,
          cell: (file: FileReport) => format.number(file[count]),
        })),
      ]}
    />
  );
}

function ImportDialog({ files, onClose }: { files: readonly File[]; onClose: () => void }): ReactNode {
  const { t } = useText();
  const [reading, setReading] = useState<Reading>({});
  const [reason, setReason] = useState<string>();
  const query = { ...reading, ...(reason && { revise: true, reason }) };
  const preview = usePreview(query, (api) => api.post('import', { ...query, dry_run: true }, filesBody(files)));
  const record = useWrite((api) => api.post('import', query, filesBody(files)));
  const conflicts = preview.error instanceof ApiError && preview.error.problem?.code === 'conflict';
  const hasNew = preview.data?.files.some((file) => file.new > 0) ?? false;
  return (
    <Dialog title={t('Import files')} busy={record.isPending} onClose={onClose}>
      {record.isSuccess ? (
        <>
          <Notice tone="good">{t('The files are in the book.')}</Notice>
          <Counts files={record.data.files} />
        </>
      ) : (
        <fieldset className="stack" disabled={record.isPending}>
          <p>{t('This is a preview. The files go in whole or not at all.')}</p>
          <Answered query={preview} waiting={t('Reading the files…')}>
            {(report) => (
              <>
                <Counts files={report.files} />
                {!hasNew && <Notice tone="good">{t('These files have nothing that the book lacks.')}</Notice>}
                <Effects report={report} />
              </>
            )}
          </Answered>
          {(conflicts || reason !== undefined) && (
            <SearchInput
              label={t('To replace the values in the book, give a reason and press Enter')}
              value={reason}
              onChange={setReason}
            />
          )}
          <ReadingOptions importing reading={reading} onChange={setReading} />
        </fieldset>
      )}
      <Confirm label={t('Import')} write={record} ready={hasNew} onClose={onClose} />
    </Dialog>
  );
}

export function Upload(): ReactNode {
  const { t } = useText();
  const [files, setFiles] = useState<readonly File[]>();
  return (
    <Card title={t('Files')} note={t('You see the errors and the effects before anything is kept.')}>
      <DropZone
        multiple
        label={t('Drop files here, or choose them')}
        hint={t('Trades, prices and rates: your own, or as B3, the central bank and IBGE issue them.')}
        onFiles={setFiles}
      />
      {files && <ImportDialog files={files} onClose={() => setFiles(undefined)} />}
    </Card>
  );
}
