import { decimal, round, type Decimal, type Rounding } from './decimal';

/** A published value. `ref` leads back to the fact that gave it. */
export interface Figure {
  readonly value: string;
  readonly ref: number;
}

export interface Input {
  readonly name: string;
  readonly value: string;
  readonly ref?: number;
}

export interface Step {
  readonly name: string;
  readonly formula: string;
  readonly exact: Decimal;
  readonly rounding?: Rounding;
  readonly value: Decimal;
}

/** An input that a calculation asked for and did not find. */
export interface Need {
  readonly input: 'DI' | 'PTAX' | 'IPCA' | 'IPCA_PROJECTION' | 'price' | 'underlying';
  /** A day, or a month for IPCA. */
  readonly date: string;
  readonly ticker?: string;
  readonly advice?: string;
}

const UNKNOWN = decimal('NaN');

/**
 * The record of one calculation: what it read, each step with its rounding, and what it lacked.
 * A missing input reads as NaN and the calculation goes on, so that one pass finds all that is missing.
 */
export class Worksheet {
  readonly inputs = new Map<string, Input>();
  readonly steps = new Map<string, Step>();
  readonly needs: Need[] = [];

  take(name: string, figure: Figure | undefined, need: Need): Decimal {
    if (figure) return this.given(name, figure.value, figure.ref);
    this.needs.push(need);
    return UNKNOWN;
  }

  given(name: string, value: string, ref?: number): Decimal {
    this.note(name, value, ref);
    return decimal(value);
  }

  /** An input that is not a number, such as a notice. */
  note(name: string, value: string, ref?: number): void {
    this.inputs.set(name, { name, value, ref });
  }

  step(name: string, formula: string, exact: Decimal, rounding?: Rounding): Decimal {
    const value = rounding ? round(exact, rounding) : exact;
    this.steps.set(name, { name, formula, exact, rounding, value });
    return value;
  }
}
