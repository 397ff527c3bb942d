import type { ReadOptions } from '@ajuste/formats';
import { InvalidArgumentError, Option, type Command } from 'commander';
import { upperCased } from './filter-options';
import { day, text } from './options';

type Columns = NonNullable<ReadOptions['columns']>;

export type FileOptions = Omit<ReadOptions, 'columns' | 'name'> & { readonly column?: Columns };

const GROUP = 'For files that leave something unsaid:';

function addColumn(pair: string, columns: Columns = {}): Columns {
  const [, ours, theirs = ''] = /^\s*(\w+)\s*=\s*(.*)$/.exec(pair) ?? [];
  if (!ours) throw new InvalidArgumentError('Give OURS=THEIRS, as in quantity=Lote.');
  if (Object.hasOwn(columns, ours)) throw new InvalidArgumentError(`${ours} is given twice.`);
  return { ...columns, [ours]: theirs };
}

function withOptions(command: Command, options: readonly Option[]): Command {
  for (const option of options) command.addOption(option.helpGroup(GROUP));
  return command;
}

/** How to read any file. */
export function withFileOptions(command: Command): Command {
  return withOptions(command, [
    new Option('--date <date>', 'the date of a file that has none inside or in its name').argParser(day),
    new Option('--member <member>', 'the member, for a file that names none').argParser(text),
    new Option('--account <account>', 'the account, for a file that names none').argParser(text),
    new Option('--only-member <member>', "keep only this member's rows of a B3 file").argParser(text),
    new Option('--provisional', 'take a provisional file as final'),
    new Option('--decimal <mark>', 'the decimal mark, where a file allows both').choices(['comma', 'point']),
    new Option('--date-order <order>', 'day or month first, where a file allows both').choices(['dmy', 'mdy']),
    new Option(
      '--column <ours=theirs>',
      "a table's own header for a column, or nothing if it has none; may be repeated",
    ).argParser(addColumn),
    new Option('--encoding <name>', 'the text encoding, such as windows-1252').argParser(text),
  ]);
}

/** How to read a file of facts. */
export function withFactFileOptions(command: Command): Command {
  return withOptions(withFileOptions(command), [
    new Option('--index <name>', 'the index of a series that does not name itself, such as DI').argParser(upperCased),
    new Option('--accept-holidays', "record the new dates of ANBIMA's holiday sheet"),
  ]);
}

export function readOptionsOf(options: FileOptions): ReadOptions {
  const { date, index, member, account, onlyMember, provisional, decimal, dateOrder, encoding, acceptHolidays } =
    options;
  const columns = options.column;
  return {
    date,
    index,
    member,
    account,
    onlyMember,
    provisional,
    decimal,
    dateOrder,
    columns,
    encoding,
    acceptHolidays,
  };
}
