import { useId, useState, type InputHTMLAttributes, type ReactNode } from 'react';

interface FieldProps {
  readonly label: string;
  readonly value: string | undefined;
  readonly onChange: (value: string) => void;
}

type InputProps = FieldProps & Omit<InputHTMLAttributes<HTMLInputElement>, keyof FieldProps>;

export function Input({ label, value = '', onChange, error, ...input }: InputProps & { error?: string }): ReactNode {
  const id = useId();
  return (
    <div className="field">
      <label htmlFor={id}>{label}</label>
      <input
        id={id}
        autoComplete="off"
        spellCheck={false}
        aria-invalid={error !== undefined}
        aria-describedby={error && `${id}-error`}
        value={value}
        onChange={(event) => onChange(event.target.value)}
        {...input}
      />
      {error && <small id={`${id}-error`}>{error}</small>}
    </div>
  );
}

/** What is being typed, until the value that it stands for changes. */
function useDraft(value: string): [string, (draft: string) => void] {
  const [state, setState] = useState({ value, draft: value });
  if (state.value !== value) setState({ value, draft: value });
  return [state.draft, (draft) => setState({ value, draft })];
}

/** Tells of a change on Enter or on leaving, so that half a name is never asked for. */
export function SearchInput({ value = '', onChange, ...input }: InputProps): ReactNode {
  const [draft, setDraft] = useDraft(value);
  const commit = (): void => {
    if (draft.trim() !== value) onChange(draft.trim());
  };
  return (
    <Input
      {...input}
      value={draft}
      onChange={setDraft}
      onBlur={commit}
      onKeyDown={(event) => event.key === 'Enter' && commit()}
    />
  );
}

/** A year that is being typed reads 0002, 0020, 0202, and a date with one part erased reads as none. */
export function DateInput({ value = '', onChange, ...input }: InputProps): ReactNode {
  const [draft, setDraft] = useDraft(value);
  return (
    <Input
      {...input}
      type="date"
      max="9999-12-31"
      value={draft}
      onChange={(date) => {
        setDraft(date);
        if (date >= '1000') onChange(date);
      }}
      onBlur={() => (draft === '' && value !== '' ? onChange('') : setDraft(value))}
    />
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
