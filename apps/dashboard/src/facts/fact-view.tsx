import type { FactRecord } from '@ajuste/server';
import type { ReactNode } from 'react';
import { useText } from '../text/language';
import { Badge, Pairs } from '../ui/layout';
import { FIELDS, fieldsOf, showField, typeName } from './vocabulary';

/** Where a fact came from: its file and line, who sent it and when. A member is told only when. */
export function Origin({ record }: { record: FactRecord }): ReactNode {
  const { t, format } = useText();
  const { file, line, by, at, reason } = record;
  const place = file !== null && line !== null ? t('{file}, line {line}', { file, line: String(line) }) : file;
  return (
    <span className="muted">
      {[place, by, format.instant(at), reason && `“${reason}”`].filter(Boolean).join(' · ')}
    </span>
  );
}

export function FactName({ record }: { record: FactRecord }): ReactNode {
  const text = useText();
  const cancelled = record.fact.status === 'cancelled';
  return (
    <>
      {typeName(record.type, text)}{' '}
      {(cancelled || record.replaces !== null) && (
        <Badge tone="warning">{text.t(cancelled ? 'Cancellation' : 'Revision')}</Badge>
      )}
    </>
  );
}

export function FactView({ record }: { record: FactRecord }): ReactNode {
  const text = useText();
  const { fact } = record;
  return (
    <div className="fact">
      <p>
        <strong>
          <FactName record={record} />
        </strong>{' '}
        <Origin record={record} />
      </p>
      <Pairs pairs={fieldsOf([fact]).map((field) => [text.t(FIELDS[field][0]), showField(field, fact, text)])} />
    </div>
  );
}
