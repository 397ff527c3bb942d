import { getSystemErrorMap } from 'node:util';
import { describeProblem, Refusal } from '@ajuste/calendar';
import { CommanderError } from 'commander';
import { indented, tell } from './terminal';

/** The exit status of a command that was refused, or that found differences. */
export const FAILED = 1;
const WRONG_USAGE = 2;

export function isSystemError(error: unknown): error is NodeJS.ErrnoException {
  return error instanceof Error && 'syscall' in error;
}

/** `no space left on device` */
export function describeSystemError(error: NodeJS.ErrnoException): string {
  return getSystemErrorMap().get(error.errno ?? 0)?.[1] ?? error.message;
}

/** Tells the user what went wrong, and gives the exit status. Only a fault in Ajuste itself shows a stack. */
export function reportFailure(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : WRONG_USAGE;
  if (error instanceof Refusal) {
    tell(error.message.split('\n'), indented(error.problems.map(describeProblem)));
  } else if (isSystemError(error)) {
    tell(error.message);
  } else {
    const detail = (error instanceof Error && error.stack) || String(error);
    tell('Ajuste met a fault of its own. Please report it with these lines:', detail.split('\n'));
  }
  return FAILED;
}
