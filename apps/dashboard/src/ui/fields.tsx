import { useId, useState, type InputHTMLAttributes, type ReactNode } from 'react';
import { useText } from '../text/language';

interface FieldProps {
  readonly label: string;
  readonly value: string | undefined;
  readonly onChange: (value: string) => void;
}

type InputProps = FieldProps &
  Omit<InputHTMLAttributes<HTMLInputElement>, keyof FieldProps> & { readonly error?: string };

export const EXAMPLE_DAY = '2025-01-31';

export function Input({ label, value = '', onChange, error, children, ...input }: InputProps): ReactNode {
  const id = useId();
  return (
    <div className="field">
      <label htmlFor={id}>{label}</label>
      <input
        // So that a form is not sent while one of its fields cannot be read.
        ref={(element) => element?.setCustomValidity(error ?? '')}
        id={id}
        autoComplete="off"
        spellCheck={false}
        aria-invalid={error !== undefined}
        aria-describedby={error && `${id}-error`}
        value={value}
        onChange={(event) => onChange(event.target.value)}
        {...input}
      />
      {children}
      {error && <small id={`${id}-error`}>{error}</small>}
    </div>
  );
}

/** Tells of a change on Enter or on leaving, so that half a name is never asked for. */
export function SearchInput({ value = '', onChange, ...input }: InputProps): ReactNode {
  const [typed, setTyped] = useState({ over: value, draft: value });
  if (typed.over !== value) setTyped({ over: value, draft: value });
  const commit = (): void => {
    if (typed.draft.trim() !== value) onChange(typed.draft.trim());
    setTyped({ over: value, draft: value });
  };
  return (
    <Input
      {...input}
      value={typed.draft}
      onChange={(draft) => setTyped({ over: value, draft })}
      onBlur={commit}
      onKeyDown={(event) => event.key === 'Enter' && commit()}
    />
  );
}

/**
 * A day, written in the page's language. The browser's own field follows the browser's language instead, and would
 * put 02/03 for the 3rd of February beside a table that says 03/02. Only its calendar is used.
 */
export function DateInput({ value = '', onChange, ...input }: InputProps): ReactNode {
  const { t, format } = useText();
  const [misread, setMisread] = useState<{ over: string; text: string }>();
  const wrong = misread?.over === value ? misread.text : undefined;
  const take = (text: string): void => {
    const day = text && format.parseDay(text);
    setMisread(day === undefined ? { over: value, text } : undefined);
    if (day !== undefined) onChange(day);
  };
  return (
    <SearchInput
      {...input}
      value={wrong ?? format.date(value)}
      error={wrong && t('Write it like {example}', { example: format.date(EXAMPLE_DAY) })}
      onChange={take}
    >
      <input
        type="date"
        className="calendar"
        aria-label={t('Calendar')}
        tabIndex={-1}
        value={value}
        onClick={(event) => event.currentTarget.showPicker()}
        onChange={(event) => take(event.target.value)}
      />
    </SearchInput>
  );
}

export type Option = readonly [value: string, label: string];

export function Select({
  label,
  value = '',
  onChange,
  options,
}: FieldProps & { options: readonly Option[] }): ReactNode {
  const id = useId();
  // A link may name a value that is not on offer. The field must still say what is being shown.
  const all = options.some(([option]) => option === value) ? options : [...options, [value, value] as const];
  return (
    <div className="field">
      <label htmlFor={id}>{label}</label>
      <select id={id} value={value} onChange={(event) => onChange(event.target.value)}>
        {all.map(([option, text]) => (
          <option key={option} value={option}>
            {text}
          </option>
        ))}
      </select>
    </div>
  );
}

/** A few choices, all in view. */
export function Choice({ label, value, onChange, options }: FieldProps & { options: readonly Option[] }): ReactNode {
  return (
    <div className="choice" role="group" aria-label={label}>
      {options.map(([option, text]) => (
        <button key={option} type="button" aria-pressed={option === value} onClick={() => onChange(option)}>
          {text}
        </button>
      ))}
    </div>
  );
}

export function Checkbox(props: { label: string; checked: boolean; onChange: (checked: boolean) => void }): ReactNode {
  return (
    <label className="checkbox">
      <input type="checkbox" checked={props.checked} onChange={(event) => props.onChange(event.target.checked)} />
      {props.label}
    </label>
  );
}
