import type { FactRecord } from '@ajuste/server';
import { useState, type ReactNode } from 'react';
import { jsonBody } from '../../api/client';
import { usePreview, useWrite } from '../../api/hooks';
import { Effects } from '../../facts/effects';
import { FactView } from '../../facts/fact-view';
import { editableText, revised, type Edits } from '../../facts/revision';
import { FIELDS, isFactType, TYPES, type Field } from '../../facts/vocabulary';
import { useText } from '../../text/language';
import { Confirm } from '../../ui/confirm';
import { Dialog } from '../../ui/dialog';
import { Checkbox, EXAMPLE_DAY, Input } from '../../ui/fields';
import { Notice } from '../../ui/layout';
import { Answered, Remarks } from '../../ui/states';

export interface Amendment {
  readonly action: 'revise' | 'cancel';
  readonly record: FactRecord;
}

export type OnAmend = (amendment: Amendment) => void;

export function AmendButtons({ record, onAmend }: { record: FactRecord; onAmend: OnAmend }): ReactNode {
  const { t } = useText();
  return (['revise', 'cancel'] as const).map((action) => (
    <button key={action} type="button" className="quiet" onClick={() => onAmend({ action, record })}>
      {t(action === 'revise' ? 'Revise…' : 'Cancel…')}
    </button>
  ));
}

interface EditorProps {
  readonly field: Field;
  readonly text: string;
  readonly unreadable: boolean;
  readonly onChange: (text: string) => void;
}

function Editor({ field, text, unreadable, onChange }: EditorProps): ReactNode {
  const { t, format } = useText();
  const [name, kind] = FIELDS[field];
  if (kind === 'flag') {
    return <Checkbox label={t(name)} checked={text === 'true'} onChange={(checked) => onChange(String(checked))} />;
  }
  const example = kind === 'date' ? format.date(EXAMPLE_DAY) : format.editable('1234.5');
  const hint = kind === 'structure' ? t('Not JSON') : t('Write it like {example}', { example });
  return <Input label={t(name)} value={text} error={unreadable ? hint : undefined} onChange={onChange} />;
}

export function AmendDialog({ action, record, onClose }: Amendment & { onClose: () => void }): ReactNode {
  const { t, format } = useText();
  const [edits, setEdits] = useState<Edits>({});
  const [reason, setReason] = useState('');
  const [shown, setShown] = useState<string>();
  const [, ...fields] = action === 'revise' && isFactType(record.type) ? TYPES[record.type] : [];
  const { fact: values, unreadable } = revised(record.fact, edits, format);
  const fact = {
    ...values,
    type: record.type,
    reason,
    ...(action === 'revise' ? { revise: true } : { status: 'cancelled' }),
  };
  // Any edit takes the preview away, and with it the way to confirm.
  const previewing = unreadable.length === 0 && shown === JSON.stringify(fact);
  const preview = usePreview(shown, (api) => api.post('preview', {}, jsonBody([fact])), previewing);
  const send = useWrite((api) => api.post('submit', {}, jsonBody([fact])));
  const changes = previewing && preview.data?.files.some((file) => file.new > 0);
  const outcome = send.data?.items[0];
  return (
    <Dialog title={t(action === 'revise' ? 'Revise a fact' : 'Cancel a fact')} busy={send.isPending} onClose={onClose}>
      <FactView record={record} />
      {outcome ? (
        <>
          <Notice tone={outcome.result === 'new' ? 'good' : 'bad'}>
            {t(outcome.result === 'new' ? 'Recorded. The next close books any correction.' : 'Nothing was recorded.')}
          </Notice>
          <Remarks label={t('Warning')} remarks={outcome.problems} />
        </>
      ) : (
        <form
          onSubmit={(event) => {
            event.preventDefault();
            setShown(JSON.stringify(fact));
          }}
        >
          <fieldset className="stack" disabled={send.isPending}>
            {fields.length > 0 && (
              <div className="fields">
                {fields.map((field) => (
                  <Editor
                    key={field}
                    field={field}
                    text={edits[field] ?? editableText(field, record.fact[field], format)}
                    unreadable={unreadable.includes(field)}
                    onChange={(text) => setEdits({ ...edits, [field]: text })}
                  />
                ))}
              </div>
            )}
            <Input label={t('Reason, for the audit trail')} required value={reason} onChange={setReason} />
            <div className="actions">
              <button>{t('Show what it moves')}</button>
            </div>
            {previewing && (
              <Answered query={preview} waiting={t('Working out the effects…')}>
                {(report) => (changes ? <Effects report={report} /> : <p>{t('The book already says this.')}</p>)}
              </Answered>
            )}
          </fieldset>
        </form>
      )}
      <Confirm
        label={t(action === 'revise' ? 'Confirm the revision' : 'Confirm the cancellation')}
        write={send}
        ready={changes === true}
        onClose={onClose}
      />
    </Dialog>
  );
}
