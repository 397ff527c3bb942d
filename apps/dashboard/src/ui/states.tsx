import type { Remark } from '@ajuste/server';
import type { UseQueryResult } from '@tanstack/react-query';
import { Component, type ReactNode } from 'react';
import { ApiError } from '../api/client';
import { useText } from '../text/language';
import { Notice } from './layout';
import { LongTable } from './table';

export function Loading({ children }: { children?: string }): ReactNode {
  const { t } = useText();
  return (
    <p className="state loading" role="status">
      {children ?? t('Loading…')}
    </p>
  );
}

export function Empty({ children }: { children: string }): ReactNode {
  return <p className="state">{children}</p>;
}

/** The book's own messages and formulas, which are in English whatever the page's language. */
export function Verbatim({ children }: { children: ReactNode }): ReactNode {
  return <span lang="en">{children}</span>;
}

export function Remarks({ label, remarks }: { label: string; remarks: readonly Remark[] }): ReactNode {
  const { t } = useText();
  const has = (part: keyof Remark): boolean => remarks.some((remark) => remark[part] !== undefined);
  if (remarks.length === 0) return null;
  return (
    <LongTable
      label={label}
      rows={remarks}
      columns={[
        has('file') && { header: t('File'), cell: ({ file }) => file },
        has('line') && { header: t('Line'), kind: 'figure', cell: ({ line }) => line },
        has('field') && { header: t('Field'), cell: ({ field }) => field },
        { header: label, kind: 'prose', cell: ({ cause }) => <Verbatim>{cause}</Verbatim> },
      ]}
    />
  );
}

export function Failure({ error, onRetry }: { error: Error; onRetry?: () => void }): ReactNode {
  const { t } = useText();
  const problem = error instanceof ApiError ? error.problem : undefined;
  const unanswered = error instanceof ApiError && !problem;
  const problems = problem?.problems.filter(({ cause }) => !problem.detail.includes(cause)) ?? [];
  const inFiles = problems.some(({ file }) => file !== undefined);
  const mayPass = !problem || problem.status >= 429 || problem.code === 'busy';
  return (
    <>
      <Notice tone="bad">
        {unanswered ? t('The server did not answer.') : <Verbatim>{error.message}</Verbatim>}{' '}
        {problem && problem.status >= 500 && <code>{problem.request_id}</code>}{' '}
        {!inFiles &&
          problems.map(({ field, cause }, index) => (
            <p key={index} lang="en">
              {field ? `${field}: ${cause}` : cause}
            </p>
          ))}
        {onRetry && mayPass && (
          <button type="button" onClick={onRetry}>
            {t('Try again')}
          </button>
        )}
      </Notice>
      {inFiles && <Remarks label={t('Error')} remarks={problems} />}
    </>
  );
}

interface AnsweredProps<Answer> {
  readonly query: UseQueryResult<Answer>;
  /** What to say meanwhile. */
  readonly waiting?: string;
  readonly children: (answer: Answer) => ReactNode;
}

/** An answer, or why there is none. Figures that could not be read again are taken down, not left to go stale. */
export function Answered<Answer>({ query, waiting, children }: AnsweredProps<Answer>): ReactNode {
  if (query.isError) return <Failure error={query.error} onRetry={() => void query.refetch()} />;
  return query.isPending ? <Loading>{waiting}</Loading> : children(query.data);
}

/** Keeps a fault in one page from blanking the whole dashboard. */
export class Boundary extends Component<{ children: ReactNode }, { error?: Error }> {
  override state: { error?: Error } = {};

  static getDerivedStateFromError(error: Error): { error: Error } {
    return { error };
  }

  override render(): ReactNode {
    const { error } = this.state;
    return error ? <Failure error={error} onRetry={() => location.reload()} /> : this.props.children;
  }
}
