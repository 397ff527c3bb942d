import type { Period } from '@ajuste/book';
import { Option, type Command } from 'commander';
import { day, text } from './options';

/** Names are kept as they were sent, but for the spaces around them. */
const name = (value: string): string => text(value).trim();
export const upperCased = (value: string): string => name(value).toUpperCase();

export const memberOption = (): Option => new Option('--member <member>', 'one clearing member').argParser(name);
export const accountOption = (): Option => new Option('--account <account>', 'one account').argParser(name);
export const tickerOption = (): Option =>
  new Option('--ticker <ticker>', 'one series, such as DI1F27').argParser(upperCased);

export function withHolder(command: Command): Command {
  return command.addOption(memberOption()).addOption(accountOption());
}

export function withHolderAndTicker(command: Command): Command {
  return withHolder(command).addOption(tickerOption());
}

/** `what` is the date that the options select by. */
export function withPeriod(command: Command, what: string): Command {
  return command
    .addOption(new Option('--date <date>', `only this ${what}`).argParser(day).conflicts(['from', 'to']))
    .option('--from <date>', `from this ${what} on`, day)
    .option('--to <date>', `up to this ${what}, included`, day)
    .hook('preAction', () => {
      const { from, to } = command.opts<Period>();
      if (from && to && from > to) command.error(`error: --from ${from} is after --to ${to}`);
    });
}
