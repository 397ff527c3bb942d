import type { ReactNode } from 'react';
import { useLastClose, useUser } from '../../api/hooks';
import { Margin } from './margin';
import { Reconciliation } from './reconciliation';
import { Trail } from './trail';

export function ControlPage(): ReactNode {
  const { role } = useUser();
  const lastClose = useLastClose()?.date;
  return (
    <>
      <Reconciliation />
      {lastClose && <Margin lastClose={lastClose} />}
      {role !== 'member' && <Trail />}
    </>
  );
}
