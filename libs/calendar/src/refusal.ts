/** One thing wrong with an input, and where it is. */
export interface Problem {
  readonly file?: string;
  readonly line?: number;
  readonly field?: string;
  readonly cause: string;
}

export type RefusalCode =
  /** The input is malformed or impossible. */
  | 'invalid'
  /** The input contradicts a fact in the book. */
  | 'conflict'
  | 'not_found'
  /** Another writer holds the book. */
  | 'busy'
  /** A store does not hold what was written to it. */
  | 'damaged'
  /** A store or a broker cannot be reached or written. */
  | 'unavailable'
  /** A store belongs to another book or to a newer release. */
  | 'incompatible';

/** An error that the user can act on. Its message is shown as it is, with no stack trace. */
export class Refusal extends Error {
  override readonly name = 'Refusal';

  constructor(
    message: string,
    readonly code: RefusalCode = 'invalid',
    readonly problems: readonly Problem[] = [],
  ) {
    super(message);
  }
}

/** `trades.csv, line 7, quantity: must be a positive whole number` */
export function describeProblem({ file, line, field, cause }: Problem): string {
  const place = [file, line === undefined ? undefined : `line ${line}`, field].filter(Boolean).join(', ');
  return place ? `${place}: ${cause}` : cause;
}
