import type { ReactNode } from 'react';
import { useUser } from '../api/hooks';
import { signOf } from '../text/format';
import { useText } from '../text/language';
import type { Columns } from './table';

/** Reais with their sign: a plus is a credit to the account. */
export function Amount({ value }: { value: string }): ReactNode {
  const { format } = useText();
  return <span className={['debit', undefined, 'credit'][signOf(value) + 1]}>{format.signed(value, 2)}</span>;
}

/** Its start is shown, and a click selects all of it. */
export function Digest({ value }: { value: string }): ReactNode {
  return (
    <code className="digest" title={value}>
      {value}
    </code>
  );
}

/** Member and account. A member has no use for a column of its own name. */
export function useHolderColumns(): Columns<{ readonly member: string | null; readonly account?: string | null }> {
  const { t } = useText();
  const { role } = useUser();
  return [
    role !== 'member' && { header: t('Member'), cell: ({ member }) => member },
    { header: t('Account'), cell: ({ account }) => account },
  ];
}
