import type { Format } from '../text/format';
import { FIELDS, type Field, type Values } from './vocabulary';

/** The text of each field that a person has touched. */
export type Edits = Readonly<Partial<Record<Field, string>>>;

export function editableText(field: Field, value: unknown, format: Format): string {
  if (value === undefined) return '';
  if (typeof value === 'object') return JSON.stringify(value);
  if (FIELDS[field][1] === 'date') return format.date(String(value));
  return FIELDS[field][1] === 'figure' ? format.editable(String(value)) : String(value);
}

function valueOf(field: Field, typed: string, format: Format): unknown {
  const kind = FIELDS[field][1];
  if (kind === 'figure') return format.parse(typed);
  if (kind === 'date') return format.parseDay(typed);
  if (kind === 'flag') return typed === 'true';
  if (kind !== 'structure' || !typed.startsWith('[')) return typed;
  try {
    return JSON.parse(typed);
  } catch {
    return undefined;
  }
}

/** The fact with the edits in it, and the fields that could not be read. A field that was emptied is left out. */
export function revised(fact: Values, edits: Edits, format: Format): { fact: Values; unreadable: Field[] } {
  const values = { ...fact };
  const unreadable: Field[] = [];
  for (const [field, text] of Object.entries(edits) as [Field, string][]) {
    const typed = text.trim();
    values[field] = typed === '' ? undefined : valueOf(field, typed, format);
    if (typed !== '' && values[field] === undefined) unreadable.push(field);
  }
  return { fact: values, unreadable };
}
