import type { Day } from '@ajuste/calendar';
import type { z } from 'zod';

export interface FieldProblem {
  readonly field?: string;
  readonly cause: string;
}

type Values<Shape extends z.ZodRawShape> = z.output<z.ZodObject<Shape>>;

/** All that is particular to one type of fact. */
export interface FactDefinition<Shape extends z.ZodRawShape = z.ZodRawShape> {
  readonly summary: string;
  readonly fields: Shape;
  /** The natural key. Two facts with one key are a repeat, a conflict or a revision. */
  readonly key: readonly (keyof Shape & string)[];
  /** Fields that one source gives and another leaves out. Their absence is no disagreement. */
  readonly descriptive?: readonly (keyof Shape & string)[];
  /** Whether it is a row of users' own tables, whose unknown columns are ignored. Elsewhere one is a slip. */
  readonly tabular?: true;
  /** Splits a type's facts into streams that are read one at a time. It may use the key alone. */
  bucket?(fact: Values<Shape>): string;
  /** No entry of an earlier session depends on the fact. Left out where no entry ever does. */
  countsFrom?(fact: Values<Shape>): Day;
  /** What is wrong across its fields. */
  check?(fact: Values<Shape>): FieldProblem | undefined;
}

export function define<Shape extends z.ZodRawShape>(definition: FactDefinition<Shape>): FactDefinition<Shape> {
  return definition;
}

export function problemIn(field: string, cause: string | undefined | false): FieldProblem | undefined {
  return cause ? { field, cause } : undefined;
}

export const itsDate = (fact: { readonly date: Day }): Day => fact.date;
export const itsStart = (fact: { readonly from: Day }): Day => fact.from;
