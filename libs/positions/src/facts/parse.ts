import type { z } from 'zod';
import type { FieldProblem } from './definition';
import { definitionOf, ENVELOPE, FACT_TYPES, isFactType, type Fact, type FactType } from './fact';
import { shown } from './fields';

export type Parsed = { readonly fact: Fact; readonly problems?: undefined } | { readonly problems: FieldProblem[] };

const MAX_REMEMBERED = 200_000;
/** Identifiers never repeat, so remembering them would only cost. */
const NEVER_REPEATS = /_id$|^reason$|^time$/;

/** One field's schema. It remembers what it accepted, as a file says the same dates, tickers and accounts many times. */
class FieldReader {
  readonly optional: boolean;
  readonly #accepted: Map<unknown, unknown> | undefined;

  constructor(
    readonly name: string,
    private readonly schema: z.ZodType,
    readonly inKey: boolean,
  ) {
    this.optional = schema.safeParse(undefined).success;
    this.#accepted = NEVER_REPEATS.test(name) ? undefined : new Map();
  }

  read(raw: unknown, problems: FieldProblem[]): unknown {
    const known = this.#accepted?.get(raw);
    if (known !== undefined) return known;
    const result = this.schema.safeParse(raw);
    if (!result.success) {
      problems.push({ field: this.name, cause: result.error.issues[0]?.message ?? 'is not valid' });
      return undefined;
    }
    if (this.#accepted && typeof raw !== 'object') {
      if (this.#accepted.size >= MAX_REMEMBERED) this.#accepted.clear();
      this.#accepted.set(raw, result.data);
    }
    return result.data;
  }
}

function readersOf(fields: z.ZodRawShape, key: readonly string[]): FieldReader[] {
  return Object.entries(fields).map(([name, schema]) => new FieldReader(name, schema as z.ZodType, key.includes(name)));
}

const envelopeReaders = readersOf(ENVELOPE, []);
const fieldReaders = new Map<FactType, FieldReader[]>();

const isAbsent = (raw: unknown): boolean => raw === undefined || raw === null || raw === '';

function unknownFields(type: FactType, raw: object): FieldProblem[] {
  const { fields } = definitionOf(type);
  const cause = `is not a field of ${type}, which has ${Object.keys(fields).join(', ')}`;
  return Object.keys(raw)
    .filter((name) => name !== 'type' && !Object.hasOwn(fields, name) && !Object.hasOwn(ENVELOPE, name))
    .map((name) => ({ field: name.slice(0, 40), cause }));
}

function readEnvelope(raw: Readonly<Record<string, unknown>>, problems: FieldProblem[]): Record<string, unknown> {
  const [status, reason, revise] = envelopeReaders.map((reader) =>
    isAbsent(raw[reader.name]) ? undefined : reader.read(raw[reader.name], problems),
  );
  if (revise && isAbsent(raw.reason)) problems.push({ field: 'reason', cause: 'is needed to revise a fact' });
  return {
    ...(status === 'cancelled' && { status }),
    ...(reason !== undefined && { reason }),
    ...(revise === true && { revise }),
  };
}

/**
 * Validates the fields of a fact whose type is known, and gives each value its one spelling.
 * An empty text or a null is an absent value. A withdrawal needs only the key.
 */
export function parseFields(type: FactType, raw: Readonly<Record<string, unknown>>): Parsed {
  const definition = definitionOf(type);
  let readers = fieldReaders.get(type);
  if (!readers) fieldReaders.set(type, (readers = readersOf(definition.fields, definition.key)));

  const problems = definition.tabular ? [] : unknownFields(type, raw);
  const plain = isAbsent(raw.status) && isAbsent(raw.reason) && isAbsent(raw.revise);
  const envelope = plain ? undefined : readEnvelope(raw, problems);
  const withdrawn = envelope?.status !== undefined;

  const fact: Record<string, unknown> = { type };
  for (const reader of readers) {
    const given = raw[reader.name];
    if (!isAbsent(given)) fact[reader.name] = reader.read(given, problems);
    else if (!reader.optional && (reader.inKey || !withdrawn))
      problems.push({ field: reader.name, cause: 'is missing' });
  }
  if (problems.length > 0) return { problems };

  const problem = withdrawn ? undefined : definition.check?.(fact);
  return problem ? { problems: [problem] } : { fact: Object.assign(fact, envelope) as unknown as Fact };
}

/** Validates a fact as it comes in JSON Lines, over HTTP or over Kafka. */
export function parseFact(raw: unknown): Parsed {
  if (typeof raw !== 'object' || raw === null || Array.isArray(raw)) {
    return { problems: [{ cause: 'a fact is a JSON object with a type and its fields' }] };
  }
  const values = raw as Record<string, unknown>;
  if (isFactType(values.type)) return parseFields(values.type, values);
  const given = isAbsent(values.type) ? 'is missing' : `${shown(values.type)} is not known`;
  return { problems: [{ field: 'type', cause: `${given}: it must be one of ${FACT_TYPES.join(', ')}` }] };
}
