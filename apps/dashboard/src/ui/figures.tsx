import type { ReactNode } from 'react';
import { useUser } from '../api/hooks';
import { signOf } from '../text/format';
import { useText } from '../text/language';
import type { Columns } from './table';

const DIGEST_SHOWN = 12;

/** Reais with their sign: a plus is a credit to the account. */
export function Amount({ value }: { value: string }): ReactNode {
  const { format } = useText();
  return <span className={['debit', undefined, 'credit'][signOf(value) + 1]}>{format.signed(value, 2)}</span>;
}

export function Digest({ value }: { value: string }): ReactNode {
  return <code title={value}>{value.slice(0, DIGEST_SHOWN)}…</code>;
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
