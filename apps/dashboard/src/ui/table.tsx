import { useState, type ReactNode } from 'react';
import { useText } from '../text/language';

export interface Column<Row> {
  readonly header: string;
  readonly cell: (row: Row) => ReactNode;
  /** A figure stands on the right, a last one that is pinned stays in view as the rest scrolls, and prose may wrap. */
  readonly kind?: 'figure' | 'figure pinned' | 'prose';
}

/** A column that does not apply may be left as `false`. */
export type Columns<Row> = readonly (Column<Row> | false)[];

interface TableProps<Row> {
  readonly label: string;
  readonly columns: Columns<Row>;
  readonly rows: readonly Row[];
}

export function Table<Row>({ label, columns, rows }: TableProps<Row>): ReactNode {
  const shown = columns.filter((column) => column !== false);
  return (
    // It takes the focus so that a keyboard can scroll it on a narrow screen.
    <div className="scrolls" role="group" aria-label={label} tabIndex={0}>
      <table aria-label={label}>
        <thead>
          <tr>
            {shown.map(({ header, kind }) => (
              <th key={header} scope="col" className={kind}>
                {header}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.map((row, index) => (
            <tr key={index}>
              {shown.map(({ header, kind, cell }) => (
                <td key={header} className={kind}>
                  {cell(row)}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}

interface PagerProps {
  /** From 0. */
  readonly page: number;
  readonly hasNext: boolean;
  readonly onPage: (page: number) => void;
}

export function Pager({ page, hasNext, onPage }: PagerProps): ReactNode {
  const { t } = useText();
  if (page === 0 && !hasNext) return null;
  // A disabled button would drop the keyboard's focus on reaching the last page.
  const step = (label: string, to: number, possible: boolean): ReactNode => (
    <button type="button" aria-disabled={!possible} onClick={() => possible && onPage(to)}>
      {label}
    </button>
  );
  return (
    <div className="pager">
      <span aria-live="polite">{t('Page {page}', { page: page + 1 })}</span>
      {step(t('Previous'), page - 1, page > 0)}
      {step(t('Next'), page + 1, hasNext)}
    </div>
  );
}

/** For rows that are all at hand, and may be too many to draw at once. */
export function LongTable<Row>({ rows, size = 10, ...table }: TableProps<Row> & { size?: number }): ReactNode {
  const [asked, setPage] = useState(0);
  const page = asked * size < rows.length ? asked : 0;
  return (
    <>
      <Table {...table} rows={rows.slice(page * size, (page + 1) * size)} />
      <Pager page={page} hasNext={(page + 1) * size < rows.length} onPage={setPage} />
    </>
  );
}
