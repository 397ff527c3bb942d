import { userInfo } from 'node:os';
import { FIRST_DAY, isDay, LAST_DAY, type Day } from '@ajuste/calendar';
import { REPORT_FORMATS, type ReportFormat } from '@ajuste/formats';
import { InvalidArgumentError, Option, type Command } from 'commander';

/** Where the book is. Every command takes these; read them with `command.optsWithGlobals()`. */
export interface BookOptions {
  readonly data: string;
  readonly logUrl?: string;
  readonly projectionsUrl?: string;
  /** In seconds. */
  readonly wait: number;
}

export interface ReportOptions {
  readonly format?: ReportFormat;
  readonly output?: string;
}

export const DEFAULT_DATA = './ajuste-data';
const DEFAULT_WAIT_SECONDS = 60;
const MAX_WAIT_SECONDS = 86_400;

export function day(text: string): Day {
  if (isDay(text) && text >= FIRST_DAY && text <= LAST_DAY) return text;
  throw new InvalidArgumentError(`Give a date from ${FIRST_DAY} to ${LAST_DAY} in the form YYYY-MM-DD.`);
}

/** An unset shell variable gives an empty value, which must not pass for "no filter" or "this folder". */
export function text(value: string): string {
  if (value.trim() === '') throw new InvalidArgumentError('It is empty.');
  return value;
}

export function wholeNumber(min: number, max: number): (text: string) => number {
  return (digits) => {
    if (/^\d+$/.test(digits) && Number(digits) >= min && Number(digits) <= max) return Number(digits);
    throw new InvalidArgumentError(`Give a whole number from ${min} to ${max}.`);
  };
}

/** A variable that is set but empty counts as unset. */
export function fromEnvironment(option: Option, variable: string): Option {
  return process.env[variable] === '' ? option : option.env(variable);
}

export function addBookOptions(program: Command): void {
  const stores = {
    AJUSTE_DATA: new Option('--data <dir>', "the book's folder, made at the first write").default(DEFAULT_DATA),
    AJUSTE_LOG_URL: new Option('--log-url <url>', 'keep the log in EventStoreDB (esdb://...)'),
    AJUSTE_PROJECTIONS_URL: new Option('--projections-url <url>', 'keep projections in PostgreSQL (postgres://...)'),
  };
  for (const [variable, option] of Object.entries(stores)) {
    program.addOption(fromEnvironment(option.argParser(text), variable));
  }
  program.option(
    '--wait <seconds>',
    'how long to wait for another writer',
    wholeNumber(0, MAX_WAIT_SECONDS),
    DEFAULT_WAIT_SECONDS,
  );
}

/** Adds `--format` and `--output`, for `printReport`. */
export function withReportOptions(command: Command): Command {
  return command
    .addOption(new Option('--format <format>', "table by default, or as --output's name ends").choices(REPORT_FORMATS))
    .option('--output <file>', 'write to a file instead of standard output', text)
    .hook('preAction', () => {
      const { format, output } = command.opts<ReportOptions>();
      if (format === 'xlsx' && output === undefined) command.error('error: --format xlsx needs --output FILE');
    });
}

function loginName(): string {
  try {
    return userInfo().username;
  } catch {
    // A container may run under a uid that has no name.
    return `uid ${process.getuid?.() ?? 'unknown'}`;
  }
}

/** `--by`: who answers for what a command writes to the log. */
export function byOption(): Option {
  return new Option('--by <name>', 'who is recorded as the sender').argParser(text).default(loginName(), 'your login');
}

/** For `addHelpText('after', ...)`. */
export function examples(...lines: readonly string[]): string {
  return `\n${lines.length > 1 ? 'Examples' : 'Example'}:\n${lines.map((line) => `  ${line}`).join('\n')}`;
}
