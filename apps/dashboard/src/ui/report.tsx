import type { AnswerOf, Page } from '@ajuste/server';
import { useMutation } from '@tanstack/react-query';
import { useState, type ReactNode } from 'react';
import type { Query } from '../api/client';
import { useRead, useUser } from '../api/hooks';
import { useText } from '../text/language';
import { Answered, Empty, Failure } from './states';
import { Pager, Table, type Columns } from './table';

type Downloadable = 'positions' | 'ledger' | 'statement' | 'margin' | 'alerts';
type Paged = Downloadable | 'facts' | 'history' | 'trail';
type RowOf<N extends Paged> = AnswerOf<N>['items'][number];

interface ReportProps<N extends Paged> {
  readonly route: N;
  readonly query: Query<N>;
  readonly label: string;
  readonly empty: string;
  readonly size?: number;
  readonly columns: (rows: readonly RowOf<N>[]) => Columns<RowOf<N>>;
}

function Pages<N extends Paged>({ route, query, label, empty, size = 25, columns }: ReportProps<N>): ReactNode {
  // A cursor only leads on, so those of the pages before are kept for the way back.
  const [cursors, setCursors] = useState<readonly string[]>([]);
  const read = useRead(route, { ...query, limit: size, cursor: cursors.at(-1) }, { keepPrevious: true });
  return (
    <Answered query={read}>
      {(answer) => {
        const { items, next_cursor } = answer as Page<RowOf<N>>;
        const turn = (page: number): void => {
          if (!read.isPlaceholderData) setCursors([...cursors, next_cursor ?? ''].slice(0, page));
        };
        return (
          <div className="stack" aria-busy={read.isPlaceholderData}>
            {items.length > 0 ? <Table label={label} rows={items} columns={columns(items)} /> : <Empty>{empty}</Empty>}
            <Pager page={cursors.length} hasNext={next_cursor !== null} onPage={turn} />
          </div>
        );
      }}
    </Answered>
  );
}

/** A report of the server's, a page at a time. New filters start it again. */
export function Report<N extends Paged>(props: ReportProps<N>): ReactNode {
  return <Pages key={JSON.stringify(props.query)} {...props} />;
}

/** Every row of a report, as a file. In Portuguese the CSV has semicolons and decimal commas, as Excel expects. */
export function Downloads<N extends Downloadable>({ route, query }: { route: N; query: Query<N> }): ReactNode {
  const { t, format } = useText();
  const { api } = useUser();
  const download = useMutation({
    mutationFn: async (extension: 'csv' | 'xlsx') => {
      const brazilian = extension === 'csv' && format.language === 'pt-BR';
      const response = await api.open(route, { ...query, format: brazilian ? 'csv-br' : extension });
      const link = document.createElement('a');
      link.href = URL.createObjectURL(await response.blob());
      link.download = `${route}.${extension}`;
      link.click();
      // A busy browser may not have begun to read the file yet.
      setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
    },
  });
  return (
    <div className="actions">
      {download.isError && <Failure error={download.error} />}
      <span className="muted" role="status">
        {download.isPending && t('Preparing the file…')}
      </span>
      {(['csv', 'xlsx'] as const).map((extension) => (
        <button
          key={extension}
          type="button"
          className="quiet"
          aria-label={t('Download {format}', { format: extension.toUpperCase() })}
          aria-disabled={download.isPending}
          onClick={() => !download.isPending && download.mutate(extension)}
        >
          ↓ {extension.toUpperCase()}
        </button>
      ))}
    </div>
  );
}
